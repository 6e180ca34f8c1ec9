; Shows the date and time.

        .include "camcorder.inc"

        .rodata
; What follows each part of the calendar, in the order of CALENDAR.
separators:     .byte GLYPH::BLANK, GLYPH::BLANK, GLYPH::BLANK, GLYPH::COLON, GLYPH::NOTHING
months:         osd_codes "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC"

        .code

; Prints "JUL 14 89 16:06" at the cursor. Clobbers A, X and Y.
.proc   print_date
        ldx     #CALENDAR::MONTH
        lda     #EDIT::DATE
        jsr     choose_pen
        lda     calendar+CALENDAR::MONTH
        asl
        adc     calendar+CALENDAR::MONTH
        tay
        .repeat 3, letter
        lda     months - 3 + letter,y
        jsr     osd_put
        .endrepeat
        bra     separate

next:   lda     #EDIT::DATE
        jsr     choose_pen
        lda     calendar,x
        jsr     osd_number
separate:
        lda     #OSD_ATTRIBUTE + INK_WHITE
        sta     osd_pen
        lda     separators,x
        jsr     osd_put
        inx
        cpx     #CALENDAR::COUNT
        bne     next
        rts
.endproc
