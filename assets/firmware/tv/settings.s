; The viewer's settings: their ranges, their names, and the registers that they set.

        .include "tv.inc"

WORD_LENGTH = 4

        .zeropage
settings:       .res SETTING::COUNT
scratch:        .res 1

        .rodata
; Each table is in the order of SETTING.
defaults:
        .byte   12, 12, 12, 12, 12
        .byte   12, 0
        .byte   1, 1, 0, 0, 1, 3, 1, 0, 0
maxima:
        .res    5, LEVEL_MAX
        .byte   23, 59
        .byte   2, 1, 5, 3, 3, 3, 1, 2, 1
labels:
        .addr   brightness, contrast, colour, tint, volume
        .addr   hour, minute
        .addr   comb, blue, sleep, size, background, blink, smoothing, input, motion
; From SETTING::COMB on.
first_words:
        .byte   delays - words, off_on - words, minutes - words, sizes - words
        .byte   backgrounds - words, ratios - words, off_on - words, inputs - words, off_on - words

brightness:     osd_string "BRIGHT"
contrast:       osd_string "CONTRAST"
colour:         osd_string "COLOUR"
tint:           osd_string "TINT"
volume:         osd_string "VOLUME"
hour:           osd_string "HOUR"
minute:         osd_string "MINUTE"
comb:           osd_string "COMB"
blue:           osd_string "BLUE"
sleep:          osd_string "SLEEP"
size:           osd_string "SIZE"
background:     osd_string "BACK"
blink:          osd_string "BLINK"
smoothing:      osd_string "SMOOTH"
input:          osd_string "INPUT"
motion:         osd_string "MOTION"

words:
delays:         osd_codes " OFF  1H  2H"
inputs:         osd_codes "  TV Y/C RGB"
off_on:         osd_codes " OFF  ON"
minutes:        osd_codes " OFF   1  15  30  60  90"
sizes:          osd_codes "   1   2   3   4"
backgrounds:    osd_codes "NONEEDGE BOXFULL"
ratios:         osd_codes " OFF 1:3 3:1 1:1"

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

; Writes the settings to the hardware. Clobbers A and X.
.proc   settings_apply
        ldx     #SETTING::TINT
:       lda     settings,x
        jsr     times_ten
        adc     #128 - 10 * LEVEL_MAX / 2
        sta     DECODER_LEVELS,x
        dex
        bpl     :-
        lda     settings+SETTING::COMB
        sta     DECODER_COMB
        lda     settings+SETTING::INPUT
        ldx     is_borrowed     ; The VTR's menu comes through the tuner
        beq     :+
        lda     #0
:       sta     TUNER_INPUT
        sta     DECODER_INPUT
        lda     settings+SETTING::MOTION
        sta     DOUBLER_MOTION
        lda     settings+SETTING::VOLUME
        jsr     times_ten
        sta     SPEAKER_VOLUME

        lda     is_on
        sta     TUBE_POWER
        jsr     is_blue
        lda     is_on
        eor     #1
        ora     is_muted
        bcc     :+
        lda     #1
:       sta     SPEAKER_MUTE
        rts
.endproc

; Multiplies A, up to 25, and clears carry.
.proc   times_ten
        asl
        sta     scratch
        asl
        asl
        adc     scratch
        rts
.endproc

; Steps setting X up. Clobbers A, X and Y.
.proc   setting_up
        lda     settings,x
        cmp     maxima,x
        inc
        bcc     store
        lda     #0
        bra     wrap
.endproc

; Steps setting X down. Clobbers A, X and Y.
.proc   setting_down
        lda     settings,x
        dec
        bpl     store
        lda     maxima,x
        ; Falls through.
.endproc

wrap:   cpx     #SETTING::HOUR
        bcc     done
store:  sta     settings,x
        cpx     #SETTING::MINUTE
        bne     :+
        stz     second
:       cpx     #SETTING::SLEEP
        bne     done
        jmp     sleep_start
done:   rts

; Prints setting A's name at the cursor, and its value at the end of the line. Clobbers A, X and Y.
.proc   print_setting
        pha
        asl
        tay
        lda     labels,y
        ldx     labels+1,y
        jsr     osd_print
        plx
        cpx     #SETTING::COMB
        bcs     as_word
        lda     #WIDTH - 2
        jsr     pad
        lda     settings,x
        jmp     osd_number

as_word:
        lda     #WIDTH - WORD_LENGTH
        jsr     pad
        lda     settings,x
        asl
        asl
        adc     first_words - SETTING::COMB,x
        tax
        ldy     #WORD_LENGTH
:       lda     words,x
        jsr     osd_put
        inx
        dey
        bne     :-
        rts
.endproc

; Prints blanks as far as column A. Clobbers A.
.proc   pad
        sta     scratch
:       lda     osd_cursor
        and     #OSD_COLUMNS - 1
        cmp     scratch
        bcs     :+
        lda     #GLYPH::BLANK
        jsr     osd_put
        bra     :-
:       rts
.endproc
