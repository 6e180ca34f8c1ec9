; The time of day, which counts the board's 1 Hz input. Until it is set, it stands at 12:00 and blinks.

        .include "vtr.inc"

; The part of each second in which a blinking clock is dark, in calls of clock_poll.
DARK_FROM       = 17
DARK_UNTIL      = 28

        .zeropage
second:         .res 1
is_clock_set:   .res 1
is_blink_dark:  .res 1
polls:          .res 1          ; Since this second began
was_high:       .res 1

        .code

; Call every other field. Clobbers A, X and Y.
.proc   clock_poll
        inc     polls
        stz     is_blink_dark
        lda     polls
        cmp     #DARK_FROM
        bcc     :+
        cmp     #DARK_UNTIL
        bcs     :+
        inc     is_blink_dark

:       ldx     was_high
        lda     SYNC_PORT
        and     #ONE_HZ
        sta     was_high
        bne     done
        txa
        beq     done
        stz     polls
        jsr     menu_each_second
        lda     is_clock_set
        beq     done
        jsr     count_second
        jmp     timer_each_second
done:   rts
.endproc

; Moves the clock on by a second. Clobbers A, X and Y.
.proc   count_second
        inc     second
        lda     second
        cmp     #60
        bcc     done
        ldx     #SETTING::MINUTE
        jsr     setting_up      ; That starts the seconds again
        lda     settings+SETTING::MINUTE
        bne     :+
        ldx     #SETTING::HOUR
        jsr     setting_up
:       jmp     timer_each_minute
done:   rts
.endproc

; Prints the hour and the minute at the cursor, blinking if the clock is not set. Clobbers A and Y.
.proc   print_clock
        lda     is_clock_set
        bne     :+
        lda     #OSD_BLINK
        tsb     osd_pen
:       lda     settings+SETTING::HOUR
        jsr     osd_number
        lda     #GLYPH::COLON
        jsr     osd_put
        lda     settings+SETTING::MINUTE
        jmp     osd_number
.endproc
