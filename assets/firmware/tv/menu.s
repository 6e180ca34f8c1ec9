; The menus. Each is a title and up to five items, and an item is a setting, another menu or an action.

        .include "tv.inc"

ITEMS           = OSD_LINES - 1
SUBMENU         = $80           ; + a menu
NO_ITEM         = $FF
IDLE_FIELDS     = 30 * 60       ; A menu that is left alone closes

        .zeropage
menu:           .res 1
selected:       .res 1
main_selected:  .res 1          ; Where Back returns to
row:            .res 1
idle_timer:     .res 2

        .rodata
; All four tables start at MENU::MAIN.
items:
        .byte   SUBMENU + MENU::PICTURE, SUBMENU + MENU::CLOCK, SUBMENU + MENU::DISPLAY
        .byte   SETTING::SLEEP, SUBMENU + MENU::SIGNAL
        .byte   SETTING::BRIGHTNESS, SETTING::CONTRAST, SETTING::COLOUR, SETTING::TINT, SETTING::COMB
        .byte   SETTING::HOUR, SETTING::MINUTE, NO_ITEM, NO_ITEM, NO_ITEM
        .byte   SETTING::SIZE, SETTING::BACKGROUND, SETTING::BLINK, SETTING::SMOOTHING, NO_ITEM
        .byte   SETTING::INPUT, SETTING::MOTION, SETTING::BLUE_SCREEN, NO_ITEM, NO_ITEM
        .byte   SUBMENU + MENU::CANCEL, SUBMENU + MENU::FACTORY, NO_ITEM, NO_ITEM, NO_ITEM
last_rows:
        .byte   4, 4, 1, 3, 2, 1
title_columns:
        .byte   4, 2, 3, 2, 3, 3
titles:
        .addr   main_title, picture_title, clock_title, display_title, signal_title
        .addr   reset_title, cancel_title, factory_title

main_title:     osd_string "MENU"
picture_title:  osd_string "PICTURE"
clock_title:    osd_string "CLOCK"
display_title:  osd_string "DISPLAY"
signal_title:   osd_string "SIGNAL"
reset_title:    osd_string "RESET"
cancel_title:   osd_string "CANCEL"
factory_title:  osd_string "TO FACTORY"
blank_line:     osd_string "            "

; In order of key code, from KEY::UP to KEY::MENU.
handlers:
        .addr   up, down, left, right, right, back, close

; The display page's sample has diagonals and curves for smoothing to work on.
sample:         osd_codes "A8Z SAMPLE?!"
sample_lengths: .byte WIDTH, WIDTH / 2, WIDTH / 3, WIDTH / 4
sample_colours: .byte YELLOW, CYAN, GREEN, WHITE, WHITE, YELLOW, CYAN, GREEN, MAGENTA, RED, BLUE, BLACK

        .code

; Clobbers A.
.proc   menu_open
        lda     #MENU::MAIN
        ; Falls through.
.endproc

; Opens menu A. Clobbers A.
.proc   menu_open_page
        sta     menu
        stz     selected
        ; Falls through.
.endproc

.proc   wake
        stz     foot_timer
        stz     channel_timer
        lda     #<IDLE_FIELDS
        sta     idle_timer
        lda     #>IDLE_FIELDS + 1
        sta     idle_timer+1
        rts
.endproc

; Call once a field.
.proc   menu_tick
        dec     idle_timer
        bne     :+
        dec     idle_timer+1
        beq     close
:       rts
.endproc

.proc   close
        stz     menu
        smb0    is_stale
        rts
.endproc

; Acts on the key in A, from KEY::UP to KEY::MENU. Clobbers A, X and Y.
.proc   menu_key
        asl
        tax
        jsr     wake
        jmp     (handlers - 2 * KEY::UP,x)
.endproc

.proc   up
        dec     selected
        bpl     :+
        ldx     menu
        lda     last_rows - MENU::MAIN,x
        sta     selected
:       rts
.endproc

.proc   down
        inc     selected
        ldx     menu
        lda     last_rows - MENU::MAIN,x
        cmp     selected
        bcs     :+
        stz     selected
:       rts
.endproc

.proc   back
        lda     menu
        cmp     #MENU::MAIN
        beq     close
        cmp     #MENU::RESET
        beq     close
        lda     #MENU::MAIN
        sta     menu
        lda     main_selected
        sta     selected
        rts
.endproc

.proc   left
        lda     selected
        jsr     item_at
        bmi     :+
        pha
        tax
        jsr     setting_down
        bra     adjusted
:       rts
.endproc

.proc   right
        lda     selected
        jsr     item_at
        bmi     enter
        pha
        tax
        jsr     setting_up
        bra     adjusted
enter:  and     #<~SUBMENU
        cmp     #MENU::CANCEL
        beq     back
        cmp     #MENU::FACTORY
        bne     :+
        jmp     factory_reset
:       sta     menu
        lda     selected
        sta     main_selected
        stz     selected
        rts
.endproc

; The setting's index is on the stack.
adjusted:
        pla
        cmp     #SETTING::VOLUME
        bcs     :+
        jmp     show_foot
:       rts

; Returns the open menu's item at row A, with N set if it is not a setting. Clobbers X.
.proc   item_at
        ldx     menu
        clc
:       adc     #ITEMS
        dex
        bne     :-
        tax
        lda     items - ITEMS,x
        rts
.endproc

; Clobbers A, X and Y.
.proc   menu_draw
        lda     #OSD_VERTICAL + 9
        sta     osd_vertical
        lda     #OSD_BACKGROUND + OSD_SQUARE + BLUE
        sta     osd_background
        osd_at  0, 0, CYAN
        jsr     clear_line
        ldx     menu
        lda     title_columns - MENU::MAIN,x
        sta     osd_cursor
        txa
        jsr     print_title

        stz     row
:       jsr     draw_row
        inc     row
        lda     row
        cmp     #ITEMS
        bne     :-

        lda     menu
        cmp     #MENU::DISPLAY
        beq     draw_sample
        cmp     #MENU::CLOCK
        bne     :+
        osd_at  4, 2, GREEN
        jmp     print_time
:       rts
.endproc

; The display page is drawn as its own settings say, with a blinking sample as its last line.
.proc   draw_sample
        lda     #OSD_VERTICAL + 6
        sta     osd_vertical
        lda     settings+SETTING::BACKGROUND
        asl
        asl
        asl
        ora     #OSD_BACKGROUND + BLUE
        sta     osd_background
        lda     settings+SETTING::SIZE
        tay
        asl
        asl
        asl
        asl
        ora     #OSD_SIZE
        sta     osd_sizes+ITEMS

        osd_at  ITEMS, 0, WHITE
        ldx     #0
next:   lda     sample_colours,x
        cpx     #2
        bne     :+
        ora     #OSD_BLINK
:       ora     #OSD_ATTRIBUTE
        sta     osd_pen
        lda     sample,x
        jsr     osd_put
        inx
        txa
        cmp     sample_lengths,y
        bne     next
        lda     #GLYPH::NOTHING
:       cpx     #WIDTH
        beq     :+
        jsr     osd_put
        inx
        bra     :-
:       rts
.endproc

.proc   draw_row
        lda     row
        inc
        asl
        asl
        asl
        asl
        sta     osd_cursor
        jsr     clear_line
        ldx     #OSD_ATTRIBUTE + WHITE
        lda     #GLYPH::BLANK
        ldy     row
        cpy     selected
        bne     :+
        ldx     #OSD_ATTRIBUTE + YELLOW
        lda     #GLYPH::RIGHT
:       stx     osd_pen
        jsr     osd_put

        lda     row
        jsr     item_at
        bmi     :+
        jmp     print_setting
:       cmp     #NO_ITEM
        bne     print_title
        rts
.endproc

; Prints the title of menu A, ignoring SUBMENU. Clobbers A, X and Y.
.proc   print_title
        asl
        tay
        lda     titles - 2 * MENU::MAIN,y
        ldx     titles - 2 * MENU::MAIN + 1,y
        jmp     osd_print
.endproc

; Gives a line its square background from the cursor on, and leaves the cursor where it was. Clobbers A, X and Y.
.proc   clear_line
        lda     osd_cursor
        pha
        lda     #<blank_line
        ldx     #>blank_line
        jsr     osd_print
        pla
        sta     osd_cursor
        rts
.endproc
