; What the player's files share.

        .include "board.inc"
        .include "calendar.inc"
        .include "camera.inc"
        .include "deck.inc"
        .include "osd.inc"
        .include "player.inc"
        .include "remote.inc"
        .include "tables.inc"

; Added to a source's number, this gives its value when the triggers last looked.
BEFORE          = $80
; In place of the page whose state triggers keep a page open: the page stays until something takes it away.
NO_STATE        = $FF

; Points `record` at the offset that the header has in that field. Clobbers A and X.
.macro  point_at field
        lda     design+HEADER::field
        ldx     design+HEADER::field+1
        jsr     point
.endmacro

; Branches unless the appliance has that part. Clobbers A.
.macro  unless_has part, label
        lda     design+HEADER::appliance
        and     #part
        beq     label
.endmacro

; appliance.s
        .global appliance_init, appliance_poll, appliance_key, change_value
; draw.s
        .global draw_page
; keys.s
        .global take_key, handle_key
; measure.s
        .global measure
; menu.s
        .global is_menu, menu_key, find_row, step_up, step_down
; numbers.s
        .globalzp record, number, operand
        .global point, skip, multiply_add, divide
; pages.s
        .globalzp depth
        .global open_pages, open_states, open_rows
        .global pages_init, find_page, go_back, restart_timer, key_trigger, follow_triggers
; player.s
        .globalzp is_busy, is_stale, is_starting
; television.s
        .globalzp is_off
        .global television_init, television_key, television_apply
; values.s
        .global values_low, values_high
        .global values_init, load_value, store_byte, store_number, remember_values, is_true, was_true
