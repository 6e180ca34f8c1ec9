; The date and time, counted from the board's 1 Hz input. The years go from 1900 to 2099.
;
; board.inc gives SYNC_PORT with ONE_HZ.

        .include "board.inc"
        .include "calendar.inc"

        .zeropage
calendar:               .res CALENDAR::COUNT
calendar_second:        .res 1
calendar_century:       .res 1  ; 19 or 20
was_low:                .res 1

        .rodata
; Each table is in the order of CALENDAR.
start:          .byte 7, 14, 89, 16, 6
lowest:         .byte 1, 1, 0, 0, 0
highest:        .byte 12, 31, 99, 23, 59
carries_into:   .byte CALENDAR::YEAR, CALENDAR::MONTH, $FF, CALENDAR::DAY, CALENDAR::HOUR

days:           .byte 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31

        .code

; The zero page must have been cleared. Clobbers A and X.
.proc   calendar_init
        ldx     #CALENDAR::COUNT - 1
:       lda     start,x
        sta     calendar,x
        dex
        bpl     :-
        lda     #19
        sta     calendar_century
        rts
.endproc

; Call at least twice a second. Clobbers A, X and Y.
.proc   calendar_poll
        ldx     was_low
        lda     SYNC_PORT
        and     #ONE_HZ
        eor     #ONE_HZ
        sta     was_low
        bne     done
        txa
        beq     done
        inc     calendar_second
        lda     calendar_second
        cmp     #60
        bcc     done

        ldx     #CALENDAR::MINUTE
carry:  lda     #1
        jsr     calendar_step
        lda     calendar,x
        cmp     lowest,x
        bne     done
        lda     carries_into,x
        tax
        bpl     carry
done:   rts
.endproc

; Adds A, which is 1, 0 or -1, to field X, going round within its range. The minute starts again, and the day is kept
; within its month. Clobbers A and Y.
.proc   calendar_step
        stz     calendar_second
        clc
        adc     calendar,x
        sta     calendar,x
        bmi     too_low
        cmp     lowest,x
        bcc     too_low
        jsr     limit
        cmp     calendar,x
        bcs     fit_day
        lda     lowest,x
        bra     store
too_low:
        jsr     limit
store:  sta     calendar,x
        cpx     #CALENDAR::YEAR
        bne     fit_day
        lda     calendar_century
        eor     #19 ^ 20
        sta     calendar_century

fit_day:
        phx
        ldx     #CALENDAR::DAY
        jsr     limit
        cmp     calendar,x
        bcs     :+
        sta     calendar,x
:       plx
        rts
.endproc

; Returns field X's highest value in A. Clobbers Y.
.proc   limit
        lda     highest,x
        cpx     #CALENDAR::DAY
        bne     done
        ldy     calendar+CALENDAR::MONTH
        cpy     #2
        bne     usual
        lda     calendar+CALENDAR::YEAR
        bne     :+
        lda     calendar_century        ; 2000 was a leap year, and 1900 was not
:       and     #3
        bne     usual
        lda     #29
        rts
usual:  lda     days-1,y
done:   rts
.endproc
