; A menu's cursor, and what its rows do.

        .include "shared.inc"

        .zeropage
row_count:      .res 1
tries:          .res 1
direction:      .res 1

        .rodata
; In the order of the keys from KEY::UP, and of ACTION.
keys:           .addr up, down, left, right, ok
actions:        .addr nothing, open, go_back, press, change

        .code

; Returns with carry set if the page has rows, and with `record` at the page. Clobbers A, X and Y.
.proc   is_menu
        jsr     find_page
        ldy     #PAGE::row_count
        lda     (record),y
        sta     row_count
        cmp     #1
        rts
.endproc

; Points `record` at the cursor's row, after moving the cursor down from a row that is hidden. Returns with carry
; clear if no row shows. Clobbers A, X and Y.
.proc   find_row
        lda     #1
        sta     direction
        jsr     is_menu
        bcc     done
        lda     row_count
        sta     tries
        bra     settle
done:   rts
.endproc

; Moves the cursor by `direction` to the next row that shows, going round the ends. Returns as find_row does.
.proc   move
        ldx     depth
        lda     open_rows,x
        clc
        adc     direction
        bpl     :+
        lda     row_count
        dec
:       cmp     row_count
        bcc     :+
        lda     #0
:       sta     open_rows,x
        ; Falls through.
.endproc

.proc   settle
        jsr     find_page
        lda     #.sizeof(PAGE)
        ldx     depth
        ldy     open_rows,x
:       jsr     skip
        lda     #.sizeof(ROW)
        dey
        bpl     :-
        ldy     #ROW::condition
        jsr     is_true
        bcs     done
        dec     tries
        bpl     move
done:   rts
.endproc

; Acts on the key in A, which is from KEY::UP to KEY::OK. Clobbers A, X and Y.
.proc   menu_key
        pha
        jsr     find_row
        pla
        bcc     nothing
        smb0    is_stale
        asl
        tax
        jmp     (keys - 2 * KEY::UP,x)
.endproc

.proc   up
        lda     #<-1
        sta     direction
        ; Falls through.
.endproc

.proc   down
        lda     row_count
        sta     tries
        bra     move
.endproc

.proc   left
        lda     (record)
        bpl     step_down
        rts
.endproc

.proc   right
        lda     (record)
        bpl     step_up
        ; Falls through.
.endproc

.proc   nothing
        rts
.endproc

.proc   ok
        ldy     #ROW::action
        lda     (record),y
        tax
        ldy     #ROW::target
        lda     (record),y
        jmp     (actions,x)
.endproc

.proc   open
        jmp     player_open
.endproc

.proc   press
        ldy     #0
        sec
        jmp     appliance_key
.endproc

.proc   change
        tax
        ldy     #ROW::value
        ; Falls through.
.endproc

; Gives source X the word that is Y bytes into `record`.
.proc   change_to_entry
        lda     (record),y
        sta     number
        iny
        lda     (record),y
        sta     number+1
        jmp     change_value
.endproc

; Adds a step to the value whose RANGE is at `record`. Clobbers A, X and Y.
.proc   step_up
        lda     (record)
        tax
        cpx     #SOURCE::DAY
        beq     next_day
        ldy     #RANGE::step
        clc
        lda     values_low,x
        adc     (record),y
        sta     number
        iny
        lda     values_high,x
        adc     (record),y
        sta     number+1
        bcs     past
        ldy     #RANGE::highest
        lda     (record),y
        cmp     number
        iny
        lda     (record),y
        sbc     number+1
        bcc     past
        jmp     change_value
past:   ldy     #RANGE::past_highest
        bra     change_to_entry

        ; Only the calendar knows where a short month ends.
next_day:
        ldx     #CALENDAR::DAY
        lda     #1
        jmp     calendar_step
.endproc

; Takes a step from it. Clobbers A, X and Y.
.proc   step_down
        lda     (record)
        tax
        ldy     #RANGE::step
        sec
        lda     values_low,x
        sbc     (record),y
        sta     number
        iny
        lda     values_high,x
        sbc     (record),y
        sta     number+1
        bcc     past
        ldy     #RANGE::lowest
        lda     number
        cmp     (record),y
        iny
        lda     number+1
        sbc     (record),y
        bcc     past
        jmp     change_value
past:   ldy     #RANGE::past_lowest
        jmp     change_to_entry
.endproc
