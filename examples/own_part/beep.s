; Plays three rising beeps of 100 cycles each. It counts the cycles on the buzzer's own pin.
; beep.hex is this program, assembled.

PITCH   = $8000                 ; In hundreds of hertz
CONTROL = $8001                 ; Bit 0 switches the tone on
PORT    = $8010                 ; Bit 7 is wired to the buzzer's output

        .code

.proc   reset
        ldx     #$FF
        txs
        lda     #5
        jsr     beep
        lda     #10
        jsr     beep
        lda     #20
        jsr     beep
:       bra     :-
.endproc

; Plays the pitch in A for 100 cycles of the tone. Clobbers A and X.
.proc   beep
        sta     PITCH
        lda     #1
        sta     CONTROL
        ldx     #100
low:    bit     PORT
        bmi     low
high:   bit     PORT
        bpl     high
        dex
        bne     low
        stz     CONTROL
        rts
.endproc

        .segment "VECTORS"
        .addr   reset, reset, reset
