; What each key does outside the menus.

        .include "tv.inc"

; A held key acts on every repeat after a pause, on every fourth, or never again.
.enum REPEAT
        NEVER
        SLOWLY
        QUICKLY
.endenum
PAUSE_REPEATS = 3
RESET_REPEATS = 18              ; Of the Back key, which take about two seconds

        .segment "LATE_BSS"
is_back_taken:  .res 1          ; Not 0 if this press of Back went to a menu, the television's or the VTR's

        .rodata
; Both tables are in order of key code, from KEY::UP to KEY::SLEEP.
handlers:
        .addr   channel_up, channel_down, volume_down, volume_up
        .addr   info, hide, menu_open, info
        .addr   channel_up, channel_down, volume_up, volume_down
        .addr   mute, sleep
repeat_rules:
        .byte   REPEAT::SLOWLY, REPEAT::SLOWLY, REPEAT::QUICKLY, REPEAT::QUICKLY
        .byte   REPEAT::NEVER, REPEAT::NEVER, REPEAT::NEVER, REPEAT::NEVER
        .byte   REPEAT::SLOWLY, REPEAT::SLOWLY, REPEAT::QUICKLY, REPEAT::QUICKLY
        .byte   REPEAT::NEVER, REPEAT::NEVER
HANDLERS = * - repeat_rules

        .code

; Acts on the key in A, which has repeated Y times. Clobbers A, X and Y.
.proc   handle_key
        cmp     #KEY::BACK
        bne     :+
        jsr     follow_back
        lda     #KEY::BACK
:       jsr     is_obeyed
        bcc     ignore
        smb0    is_stale
        cmp     #KEY::POWER
        beq     power
        ldx     is_on
        beq     ignore
        cmp     #KEY::DIGIT_9 + 1
        bcc     digit
        cmp     #KEY::UP
        bcc     ignore
        cmp     #KEY::UP + HANDLERS
        bcs     ignore
        cmp     #KEY::MENU + 1
        bcs     :+
        ldx     borrow_timer
        bne     ignore
:       stz     digit_timer
        ldx     menu
        beq     :+
        cmp     #KEY::MENU + 1
        bcs     leave_menu
        jmp     menu_key
leave_menu:
        stz     menu
:       asl
        tax
        jmp     (handlers - 2 * KEY::UP,x)
power:  lda     is_on
        eor     #1
        jmp     set_power
ignore: rts
.endproc

; Offers the factory settings if Back, which has repeated Y times, has been held outside any menu. Clobbers A.
.proc   follow_back
        cpy     #0
        bne     held
        lda     menu
        ora     borrow_timer
        sta     is_back_taken
        rts
held:   cpy     #RESET_REPEATS
        bne     done
        lda     is_back_taken
        bne     done
        lda     is_on
        beq     done
        smb0    is_stale
        lda     #MENU::RESET
        jmp     menu_open_page
done:   rts
.endproc

; Returns with carry set if the key in A, on its Yth repeat, should act. Clobbers X and Y.
.proc   is_obeyed
        cpy     #0
        beq     done
        cmp     #KEY::UP
        bcc     done
        cmp     #KEY::UP + HANDLERS
        bcs     no
        cpy     #PAUSE_REPEATS
        bcc     done
        pha
        tax
        lda     repeat_rules - KEY::UP,x
        cmp     #REPEAT::SLOWLY
        bne     :+
        tya
        eor     #3
        and     #3
        cmp     #3
:       pla
done:   rts
no:     clc
        rts
.endproc

; A first digit tunes at once, unless it is 0. A second that follows soon makes it the tens.
.proc   digit
        stz     menu
        ldx     digit_timer
        bne     units
        sta     first_digit
        ldx     #DIGIT_TIME
        stx     digit_timer
        tax
        beq     show_channel
        bra     tune
units:  stz     digit_timer
        ldx     first_digit
        beq     tune
        clc
:       adc     #10
        dex
        bne     :-
        bra     tune
.endproc

.proc   channel_up
        lda     TUNER
        cmp     #CHANNELS
        bcc     :+
        lda     #0
:       inc
        bra     tune
.endproc

.proc   channel_down
        lda     TUNER
        dec
        beq     :+
        cmp     #CHANNELS
        bcc     tune
:       lda     #CHANNELS
        ; Falls through.
.endproc

; Tunes to channel A, and shows it. Channel 0 is the video input. Clobbers A.
.proc   tune
        sta     TUNER
        stz     settings+SETTING::INPUT
        ; Falls through.
.endproc

.proc   show_channel
        lda     #BANNER_TIME
        sta     channel_timer
        rts
.endproc

.proc   info
        lda     #FOOT_INFO
        jsr     show_foot
        bra     show_channel
.endproc

.proc   hide
        stz     channel_timer
        stz     foot_timer
        rts
.endproc

.proc   volume_up
        ldx     #SETTING::VOLUME
        jsr     setting_up
        bra     show_volume
.endproc

.proc   volume_down
        ldx     #SETTING::VOLUME
        jsr     setting_down
        ; Falls through.
.endproc

.proc   show_volume
        stz     is_muted
        lda     #SETTING::VOLUME
        jmp     show_foot
.endproc

.proc   mute
        stz     foot_timer
        lda     is_muted
        eor     #1
        sta     is_muted
        rts
.endproc

.proc   sleep
        ldx     #SETTING::SLEEP
        jsr     setting_up
        lda     #SETTING::SLEEP
        jmp     show_foot
.endproc
