; The pointer into the tables, and 16-bit arithmetic.

        .include "shared.inc"

        .zeropage
record:         .res 2          ; The part of the tables that is being read
number:         .res 2
operand:        .res 2
scratch:        .res 2

        .code

; Points `record` at the offset in A (low) and X (high). Clobbers A.
.proc   point
        clc
        adc     #<design
        sta     record
        txa
        adc     #>design
        sta     record+1
        rts
.endproc

; Moves `record` on by A bytes. Clobbers A.
.proc   skip
        clc
        adc     record
        sta     record
        bcc     done
        inc     record+1
done:   rts
.endproc

; Multiplies `number` by Y, and adds A. Clobbers A and Y.
.proc   multiply_add
        sty     operand
        ldy     number
        sty     scratch
        ldy     number+1
        sty     scratch+1
        sta     number
        stz     number+1
next:   lsr     operand
        bcc     double
        clc
        lda     number
        adc     scratch
        sta     number
        lda     number+1
        adc     scratch+1
        sta     number+1
double: asl     scratch
        rol     scratch+1
        lda     operand
        bne     next
        rts
.endproc

; Divides `number` by `operand`, and returns the remainder in A (low) and Y (high). Keeps X.
.proc   divide
        phx
        stz     scratch
        stz     scratch+1
        ldx     #16
next:   asl     number
        rol     number+1
        rol     scratch
        rol     scratch+1
        sec
        lda     scratch
        sbc     operand
        tay
        lda     scratch+1
        sbc     operand+1
        bcc     :+
        sty     scratch
        sta     scratch+1
        inc     number
:       dex
        bne     next
        lda     scratch
        ldy     scratch+1
        plx
        rts
.endproc
