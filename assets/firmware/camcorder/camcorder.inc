; What the camcorder firmware's files share.

        .include "board.inc"
        .include "calendar.inc"
        .include "camera.inc"
        .include "deck.inc"
        .include "duart.inc"
        .include "osd.inc"
        .include "remote.inc"
        .include "uart.inc"

; The two colour bits of a mask-pulse chip, as the board's keyers colour them.
INK_GREY        = 1
INK_YELLOW      = 2
INK_WHITE       = 3

; The text lines. Those from TITLE_LINE down are recorded.
STATUS_LINE     = 0
LENS_LINE       = 1
WARNING_LINE    = 2
TITLE_LINE      = 3
SPACER_LINE     = 4
DATE_LINE       = 5

TITLE_LENGTH    = 8

.enum EDIT
        NOTHING
        TITLE
        DATE
.endenum

; date.s
        .global print_date
; editor.s
        .globalzp editing, cursor, title
        .global editor_init, editor_key, choose_pen
; viewfinder.s
        .globalzp hides_date, refusal_timer
        .global viewfinder_draw
