; The value of each source, now and when the triggers last looked, and the conditions that test them.

        .include "shared.inc"

        .bss
values_low:     .res 2 * BEFORE
values_high:    .res 2 * BEFORE

        .code

; Gives the variables their first values, and everything else 0. Clobbers A, X and Y.
.proc   values_init
        ldx     #0
:       stz     values_low,x
        stz     values_high,x
        inx
        bne     :-
        ldy     #0
next:   cpx     design+HEADER::variable_count
        beq     done
        lda     design+HEADER::variables,y
        sta     values_low+SOURCE::VARIABLES,x
        lda     design+HEADER::variables+1,y
        sta     values_high+SOURCE::VARIABLES,x
        iny
        iny
        inx
        bra     next
done:   rts
.endproc

; Copies source X into `number`. Clobbers A.
.proc   load_value
        lda     values_low,x
        sta     number
        lda     values_high,x
        sta     number+1
        rts
.endproc

; Gives source X the value in A. Clobbers A and `number`.
.proc   store_byte
        sta     number
        stz     number+1
        ; Falls through.
.endproc

; Gives source X the value in `number`. Clobbers A.
.proc   store_number
        lda     number
        cmp     values_low,x
        bne     new
        lda     number+1
        cmp     values_high,x
        beq     done
new:    lda     number
        sta     values_low,x
        lda     number+1
        sta     values_high,x
        smb0    is_stale
done:   rts
.endproc

; Clobbers A and X.
.proc   remember_values
        ldx     #BEFORE - 1
:       lda     values_low,x
        sta     values_low+BEFORE,x
        lda     values_high,x
        sta     values_high+BEFORE,x
        dex
        bpl     :-
        rts
.endproc

; Returns with carry set if the condition that is Y bytes into `record` was true when the triggers last looked.
; Clobbers A, X and Y.
.proc   was_true
        lda     #BEFORE
        bra     test
.endproc

; The same, for now.
.proc   is_true
        lda     #0
        ; Falls through.
.endproc

.proc   test
        ora     (record),y
        tax
        iny
        lda     values_low,x
        cmp     (record),y
        iny
        lda     values_high,x
        sbc     (record),y
        iny
        bcc     too_low
        lda     (record),y
        cmp     values_low,x
        iny
        lda     (record),y
        sbc     values_high,x
        bra     invert
too_low:
        iny
invert: iny
        lda     #0
        rol
        eor     (record),y
        lsr
        rts
.endproc
