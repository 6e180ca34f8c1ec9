; The on-screen menu. A page is a title and up to five rows, and a row is a setting or another page.

        .include "vtr.inc"

ROWS            = OSD_LINES - 1
OPENS           = $80           ; + a page
IDLE_SECONDS    = 30            ; A menu that is left alone closes
RIGHT_EDGE      = 15            ; The column after the last that a tube is sure to show
HINT_COLOUR     = MAGENTA       ; The keyer makes it a darker grey than the rows

        .zeropage
page:           .res 1
selected:       .res 1
row:            .res 1
idle_timer:     .res 1
is_front_used:  .res 1          ; Whether the last key came from the front's buttons, and not from the remote

        .rodata
; All three tables start at PAGE::MAIN.
rows:
        .byte   OPENS + PAGE::CLOCK, OPENS + PAGE::TIMER, SETTING::SPEED, SETTING::DISPLAY, 0
        .byte   SETTING::HOUR, SETTING::MINUTE, 0, 0, 0
        .byte   SETTING::TIMER_CHANNEL, SETTING::START_HOUR, SETTING::START_MINUTE, SETTING::LENGTH, SETTING::TIMER
row_counts:
        .byte   4, 2, 5
titles:
        .addr   main_title, clock_title, timer_title

main_title:     osd_string "VTR MENU"
clock_title:    osd_string "CLOCK"
timer_title:    osd_string "TIMER"

; In order of key code, from KEY::UP to KEY::MENU.
handlers:
        .addr   up, down, left, right, ok, back, menu_close

        .code

; Clobbers A, X and Y.
.proc   menu_open
        lda     #PAGE::MAIN
        ; Falls through.
.endproc

; Opens page A, with the television showing it and leaving it the remote's keys. Clobbers A, X and Y.
.proc   menu_open_page
        ldx     page
        sta     page
        stz     selected
        lda     #IDLE_SECONDS
        sta     idle_timer
        smb0    is_on
        txa
        bne     :+
        jsr     television_borrow_keys
        jmp     television_show_vtr
:       rts
.endproc

; Clobbers A, X and Y.
.proc   menu_close
        lda     page
        beq     :+
        stz     page
        jmp     television_return_keys
:       rts
.endproc

; Clobbers A, X and Y.
.proc   menu_each_second
        lda     page
        beq     :+
        dec     idle_timer
        beq     menu_close
        jmp     television_borrow_keys
:       rts
.endproc

; Acts on the key in A, from KEY::UP to KEY::MENU. Clobbers A, X and Y.
.proc   menu_key
        asl
        tax
        lda     #IDLE_SECONDS
        sta     idle_timer
        jmp     (handlers - 2 * KEY::UP,x)
.endproc

; Chooses the row above, or from the first the last. Clobbers A and X.
.proc   up
        lda     selected
        bne     :+
        ldx     page
        lda     row_counts - PAGE::MAIN,x
:       dec
        sta     selected
        rts
.endproc

; Chooses the row below, or from the last the first. Clobbers A and X.
.proc   down
        lda     selected
        inc
        ldx     page
        cmp     row_counts - PAGE::MAIN,x
        bcc     :+
        lda     #0
:       sta     selected
        rts
.endproc

; Steps the chosen row's setting down. Clobbers A, X and Y.
.proc   left
        lda     selected
        jsr     row_at
        bmi     :+
        tax
        jmp     setting_down
:       rts
.endproc

; Steps the chosen row's setting up, or opens its page. Clobbers A, X and Y.
.proc   right
        lda     selected
        jsr     row_at
        bmi     enter
        tax
        jmp     setting_up
enter:  pha
        jsr     timer_suggest
        pla
        and     #<~OPENS
        bra     menu_open_page
.endproc

; On the clock's page, this accepts the time that is shown, even if it is 12:00. Clobbers A, X and Y.
.proc   ok
        lda     page
        cmp     #PAGE::CLOCK
        bne     right
        smb0    is_clock_set
        ; Falls through.
.endproc

; Returns to the main page, or from there closes the menu. Clobbers A, X and Y.
.proc   back
        lda     page
        cmp     #PAGE::MAIN
        beq     menu_close
        sbc     #PAGE::CLOCK    ; The main page lists the others first, and in their order
        sta     selected
        lda     #PAGE::MAIN
        sta     page
        rts
.endproc

; Returns row A of the open page, with N set if it opens another. Clobbers X.
.proc   row_at
        ldx     page
        clc
:       adc     #ROWS
        dex
        bne     :-
        tax
        lda     rows - ROWS,x
        rts
.endproc

; Clobbers A, X and Y.
.proc   menu_draw
        lda     #OSD_BACKGROUND + OSD_SOLID + BLUE
        sta     osd_background
        osd_at  0, 1, CYAN
        lda     page
        jsr     print_title
        osd_at  0, RIGHT_EDGE - 5, CYAN
        jsr     print_clock

        stz     row
:       jsr     draw_row
        inc     row
        lda     row
        ldx     page
        cmp     row_counts - PAGE::MAIN,x
        bne     :-

        ; Falls through.
.endproc

; Says how to work the page, on the lines that its rows leave free. The remote's arrows need no explaining.
; Clobbers A, X and Y.
.proc   draw_hints
        lda     page
        cmp     #PAGE::CLOCK
        beq     clock
        cmp     #PAGE::MAIN
        bne     done
        lda     is_front_used
        beq     done
        osd_at  5, 1, HINT_COLOUR
        bra     choose

clock:  osd_at  5, 1, HINT_COLOUR
        osd_write "THEN PRESS OK"
        lda     is_front_used
        beq     done
        osd_at  4, 1, HINT_COLOUR
        osd_write "REW/FF CHANGE"
        osd_at  3, 1, HINT_COLOUR
choose: osd_write "CH -/+ CHOOSE"
done:   rts
.endproc

; Draws the row of the open page whose number is in `row`. Clobbers A, X and Y.
.proc   draw_row
        lda     row
        inc
        asl
        asl
        asl
        asl
        sta     osd_cursor
        ldx     #OSD_ATTRIBUTE + CYAN
        lda     #GLYPH::BLANK
        ldy     row
        cpy     selected
        bne     :+
        ldx     #OSD_ATTRIBUTE + WHITE
        lda     #GLYPH::RIGHT
:       stx     osd_pen
        jsr     osd_put

        lda     row
        jsr     row_at
        bmi     print_title
        ldx     #RIGHT_EDGE
        jmp     print_setting
.endproc

; Prints the title of page A, ignoring OPENS. Clobbers A, X and Y.
.proc   print_title
        asl
        tay
        lda     titles - 2 * PAGE::MAIN,y
        ldx     titles - 2 * PAGE::MAIN + 1,y
        jmp     osd_print
.endproc
