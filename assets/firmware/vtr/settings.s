; The values that the menu changes: their ranges, their names, and what a change brings about.

        .include "vtr.inc"

WORD_LENGTH     = 3

        .zeropage
settings:       .res SETTING::COUNT
is_speed_new:   .res 1          ; Whether the deck has yet to be told

        .rodata
; Each table is in the order of SETTING.
defaults:       .byte 12, 0, 12, 0, 1, 1, 0, 1, 0
minima:         .byte 0, 0, 0, 0, 1, LINE_INPUT, 0, 0, 0
maxima:         .byte 23, 59, 23, 59, 240, LAST_CHANNEL, 2, 1, 1
labels:         .addr hour, minute, start_hour, start_minute, length, channel, speed, display, timer
reactions:      .addr set_hour, set_minute, chose_start, chose_start, nothing, nothing, new_speed, nothing, arm
; From SETTING::SPEED on.
first_words:    .byte speeds - words, off_on - words, off_on - words

hour:           osd_string "HOUR"
minute:         osd_string "MINUTE"
start_hour:     osd_string "START HOUR"
start_minute:   osd_string "START MIN"
length:         osd_string "MINUTES"
channel:        osd_string "FROM"
speed:          osd_string "SPEED"
display:        osd_string "DISPLAY"
timer:          osd_string "TIMER"

words:
speeds:         osd_codes " SP LP EP"
off_on:         osd_codes "OFF ON"

        .code

; Clobbers A and X.
.proc   settings_init
        ldx     #SETTING::COUNT - 1
:       lda     defaults,x
        sta     settings,x
        dex
        bpl     :-
        rts
.endproc

; Steps setting X up, and round from its end to its start. Clobbers A, X and Y.
.proc   setting_up
        lda     settings,x
        cmp     maxima,x
        inc
        bcc     store
        lda     minima,x
        bra     store
.endproc

; Steps setting X down, and round from its start to its end. Clobbers A, X and Y.
.proc   setting_down
        lda     settings,x
        cmp     minima,x
        bne     :+
        lda     maxima,x
        inc
:       dec
        ; Falls through.
.endproc

; Gives setting X the value A, and runs its reaction. Clobbers A, X and Y.
.proc   store
        sta     settings,x
        txa
        asl
        tax
        jmp     (reactions,x)
.endproc

; This and the routines down to `arm` are the reactions. Only `arm` clobbers any register.
.proc   set_minute
        stz     second
        ; Falls through.
.endproc

.proc   set_hour
        smb0    is_clock_set
        ; Falls through.
.endproc

.proc   nothing
        rts
.endproc

.proc   chose_start
        smb0    is_start_chosen
        rts
.endproc

.proc   new_speed
        smb0    is_speed_new
        rts
.endproc

; The timer cannot wait for a time until the clock is set, so the viewer is taken to the clock's page.
.proc   arm
        lda     is_clock_set
        bne     :+
        stz     settings+SETTING::TIMER
        lda     #PAGE::CLOCK
        jmp     menu_open_page
:       rts
.endproc

; Tells the deck a speed that the viewer has just chosen. At any other time, the setting follows the deck. Call after
; each poll. Clobbers A and X.
.proc   follow_speed
        lda     is_speed_new
        bne     tell
        lda     deck_status+DECK_SPEED_BYTE
        sta     settings+SETTING::SPEED
done:   rts
tell:   lda     deck_order      ; An order for the transport must not be lost
        bne     done
        stz     is_speed_new
        lda     settings+SETTING::SPEED
        jmp     deck_set_speed
.endproc

; Prints setting A's name at the cursor, and its value so that it ends before column X. Clobbers A, X and Y.
.proc   print_setting
        pha
        phx
        asl
        tay
        lda     labels,y
        ldx     labels+1,y
        jsr     osd_print
        pla
        plx
        sec
        sbc     #WORD_LENGTH
        cpx     #SETTING::TIMER_CHANNEL
        bne     :+
        sbc     #5 - WORD_LENGTH
        jsr     move_to
        lda     settings,x
        bra     print_channel
:       jsr     move_to
        lda     settings,x
        cpx     #SETTING::SPEED
        bcs     as_word

        ldx     #0
:       cmp     #100
        bcc     :+
        sbc     #100
        inx
        bra     :-
:       pha
        txa
        bne     :+
        lda     #GLYPH::BLANK
:       jsr     osd_put
        pla
        jmp     osd_number

as_word:
        asl
        adc     settings,x
        adc     first_words - SETTING::SPEED,x
        tax
        ldy     #WORD_LENGTH
:       lda     words,x
        jsr     osd_put
        inx
        dey
        bne     :-
        rts
.endproc

; Prints the name of channel A, in five characters. Clobbers A, X and Y.
.proc   print_channel
        cmp     #LINE_INPUT
        bne     :+
        osd_write " LINE"
        rts
:       pha
        osd_write "CH "
        pla
        jmp     osd_number
.endproc

; Moves the cursor to column A of its line. Clobbers A.
.proc   move_to
        pha
        lda     #OSD_COLUMNS - 1
        trb     osd_cursor
        pla
        tsb     osd_cursor
        rts
.endproc
