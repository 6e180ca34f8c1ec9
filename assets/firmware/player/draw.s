; Draws the page that is shown, by carrying out its instructions.

        .include "shared.inc"

        .zeropage
count:          .res 1
glyph:          .res 1

        .rodata
; In the order of DRAW.
instructions:
        .addr   finish, move, only_if, load, add, quotient, remainder, digits, choice, gauge

        .code

; Clobbers A, X and Y.
.proc   draw_page
        jsr     osd_clear
        jsr     find_page
        jsr     copy_settings
        ldy     #PAGE::row_count
        lda     (record),y
        tay
        lda     #.sizeof(PAGE)
:       jsr     skip
        lda     #.sizeof(ROW)
        dey
        bpl     :-
        jsr     interpret
        jsr     draw_cursor
        jmp     osd_flush
.endproc

.proc   copy_settings
        lda     (record)
        sta     osd_horizontal
        ldy     #PAGE::vertical
        lda     (record),y
        sta     osd_vertical
        ldy     #PAGE::sizes
:       lda     (record),y
        sta     osd_sizes-PAGE::sizes,y
        iny
        cpy     #PAGE::background
        bne     :-
        lda     (record),y
        sta     osd_background
        ldy     #PAGE::control
        lda     (record),y
        sta     osd_control
        ldy     #PAGE::display
        lda     (record),y
        sta     osd_display
        rts
.endproc

.proc   draw_cursor
        jsr     find_row
        bcc     done
        ldy     #ROW::cell
        lda     (record),y
        sta     osd_cursor
        jsr     find_page
        ldy     #PAGE::cursor_pen
        lda     (record),y
        sta     osd_pen
        ldy     #PAGE::cursor_code
        lda     (record),y
        jmp     osd_put
done:   rts
.endproc

; Returns the byte at `record` in A, and moves on. Keeps X, Y and the carry.
.proc   fetch
        lda     (record)
        inc     record
        bne     done
        inc     record+1
done:   rts
.endproc

; The same for a word, which goes to `operand`. Clobbers A.
.proc   fetch_operand
        jsr     fetch
        sta     operand
        jsr     fetch
        sta     operand+1
        rts
.endproc

; Each instruction ends by jumping back here, except the last.
.proc   interpret
        jsr     fetch
        cmp     #OSD_ATTRIBUTE
        bcs     pen
        cmp     #DRAW::FINISH
        bcs     instruction
        jsr     osd_put
        bra     interpret
pen:    sta     osd_pen
        bra     interpret
instruction:
        tax
        jmp     (instructions - DRAW::FINISH,x)
.endproc

.proc   finish
        rts
.endproc

.proc   move
        jsr     fetch
        sta     osd_cursor
        bra     interpret
.endproc

.proc   only_if
        ldy     #0
        jsr     is_true
        php
        lda     #.sizeof(CONDITION)
        jsr     skip
        jsr     fetch_operand
        plp
        bcs     interpret
        lda     operand
        jsr     skip
        lda     record+1
        clc
        adc     operand+1
        sta     record+1
        bra     interpret
.endproc

.proc   load
        jsr     fetch
        tax
        jsr     load_value
        bra     interpret
.endproc

.proc   add
        clc
        jsr     fetch
        adc     number
        sta     number
        jsr     fetch
        adc     number+1
        sta     number+1
        bra     interpret
.endproc

.proc   quotient
        jsr     fetch_operand
        jsr     divide
        bra     interpret
.endproc

.proc   remainder
        jsr     fetch_operand
        jsr     divide
        sta     number
        sty     number+1
        bra     interpret
.endproc

; The digits come out lowest first, so their codes wait on the stack.
.proc   digits
        jsr     fetch
        sta     count
        tax
        jsr     fetch
        sta     glyph
        lda     #10
        sta     operand
        stz     operand+1
digit:  jsr     divide
        tay
        lda     design+HEADER::digits,y
keep:   pha
        dex
        beq     put
        lda     number
        ora     number+1
        bne     digit
        lda     glyph
        bra     keep
put:    pla
        jsr     osd_put
        dec     count
        bne     put
        jmp     interpret
.endproc

; Beyond the last word, it shows that.
.proc   choice
        jsr     fetch
        sta     count
        jsr     fetch
        tax                     ; The words that are left
        ldy     number+1
        bne     too_high
        cpx     number
        beq     too_high
        bcs     next
too_high:
        dec
        sta     number
next:   lda     number
        bne     pass
        ldy     #0
:       lda     (record),y
        jsr     osd_put
        iny
        cpy     count
        bne     :-
pass:   dec     number
        lda     count
        jsr     skip
        dex
        bne     next
        jmp     interpret
.endproc

; One cell of a bar or of a battery.
.proc   gauge
        jsr     fetch
        sta     glyph
        jsr     fetch
        tax
next:   jsr     fetch_operand
        lda     number
        cmp     operand
        lda     number+1
        sbc     operand+1
        jsr     fetch
        bcc     :+
        sta     glyph
:       dex
        bne     next
        lda     glyph
        jsr     osd_put
        jmp     interpret
.endproc
