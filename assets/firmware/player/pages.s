; Which page is shown, and the triggers that change that.
;
; The open pages are a stack, whose top is shown. To open one again is to go back to it, so that the stack stays short.

        .include "shared.inc"

; A page is in the stack once at most, except that the bottom one may have a copy higher up.
PLACES  = MOST_PAGES + 1

        .zeropage
player_page:    .res 1
depth:          .res 1          ; The index of the top of the stack
origin:         .res 1          ; The page from which the state triggers start in this round
new_page:       .res 1
new_state:      .res 1
old_place:      .res 1

        .bss
open_pages:     .res PLACES
open_states:    .res PLACES     ; The page whose state triggers keep each open, or NO_STATE
open_rows:      .res PLACES     ; The row that has each one's cursor

        .code

; Clobbers A.
.proc   pages_init
        stz     open_pages
        stz     open_rows
        lda     #NO_STATE
        sta     open_states
        rts
.endproc

; Points `record` at the page that is shown. Clobbers A, X and Y.
.proc   find_page
        point_at pages
        lda     player_page
        asl
        tay
        iny
        lda     (record),y
        tax
        dey
        lda     (record),y
        jmp     point
.endproc

; Returns with carry set and page A's place in the stack in X, or with carry clear if it is not open. Keeps A and Y.
.proc   find_open
        ldx     depth
:       cmp     open_pages,x
        beq     done
        dex
        bpl     :-
        clc
done:   rts
.endproc

.proc   player_open
        ldy     #NO_STATE
        ; Falls through.
.endproc

; Shows page A, for as long as a state trigger to page Y holds. Clobbers A, X and Y.
.proc   open_page
        sta     new_page
        sty     new_state
        ldy     #0
        jsr     find_open
        bcc     push_page

        jsr     close_above
        ldy     open_rows,x
        txa
        beq     bottom
        lda     new_state
        cmp     #NO_STATE
        bne     :+
        lda     open_states,x
        sta     new_state
:       jsr     remove
        bra     push_page
bottom: lda     depth           ; It never leaves the bottom, so that there is always a page to go back to
        beq     show
        ; Falls through.
.endproc

; Puts `new_page` on the stack with `new_state`, and its cursor on row Y. Clobbers A and X.
.proc   push_page
        ldx     depth
        inx
        lda     new_page
        sta     open_pages,x
        lda     new_state
        sta     open_states,x
        tya
        sta     open_rows,x
        ; Falls through.
.endproc

; Shows the page at place X in the stack, and closes those above it. Clobbers A.
.proc   show
        stx     depth
        lda     open_pages,x
        sta     player_page
        smb0    is_stale
        ; Falls through.
.endproc

; Keeps A, X and Y.
.proc   restart_timer
        stz     values_low+SOURCE::FIELDS_SHOWN
        stz     values_high+SOURCE::FIELDS_SHOWN
        rts
.endproc

; Closes the page, unless it is the last or a state keeps it open. Clobbers A and X.
.proc   go_back
        ldx     depth
        beq     done
        lda     open_states,x
        cmp     #NO_STATE
        bne     done
        dex
        bra     show
done:   rts
.endproc

; Moves `record` to the first trigger from there on that starts from page `origin`. Returns with carry clear if there
; is none. Clobbers A and Y.
.proc   first_trigger
        lda     (record)
        cmp     #NONE
        beq     no
        ldy     #TRIGGER::from
        lda     (record),y
        cmp     origin
        beq     done
        cmp     #NONE
        bne     next_trigger
done:   rts
no:     clc
        rts
.endproc

; The same, after the trigger at `record`.
.proc   next_trigger
        lda     #.sizeof(TRIGGER)
        jsr     skip
        bra     first_trigger
.endproc

; Follows the trigger for SOURCE::LAST_KEY, and returns with carry set if there is one. With carry set on entry, only
; a trigger from this very page will do. Clobbers A, X and Y.
.proc   key_trigger
        php
        lda     player_page
        sta     origin
        point_at key_triggers
        jsr     first_trigger
test:   bcc     none
        ldy     #TRIGGER::condition
        jsr     is_true
        bcs     found
        jsr     next_trigger
        bra     test
none:   plp
no:     clc
        rts

        ; A page's own triggers come first in the list.
found:  plp
        bcc     follow
        ldy     #TRIGGER::from
        lda     (record),y
        cmp     #NONE
        beq     no
follow: lda     (record)
        sta     new_page
        jsr     find_menu_to_close
        bcs     shut
        lda     new_page
        jsr     player_open
        ldx     depth
        stz     open_rows,x
        sec
        rts
shut:   jsr     close_above
        jsr     remove
        ldx     depth
        jsr     show
        sec
        rts
.endproc

; The key that opens a menu also closes it, from that menu or from one that it has led to. Returns with carry set and
; the menu's place in X if the trigger at `record`, to `new_page`, is such a key. Clobbers A and Y.
.proc   find_menu_to_close
        lda     new_page
        cmp     player_page
        beq     :+
        ldy     #TRIGGER::from
        lda     (record),y
        cmp     #NONE
        bne     no
:       jsr     is_menu
        bcc     no
        lda     player_page
        pha
        lda     new_page
        sta     player_page
        jsr     is_menu
        pla
        sta     player_page
        bcc     no
        lda     new_page
        jsr     find_open
        bcc     no
        txa
        beq     no
        lda     open_states,x
        cmp     #NO_STATE
        rts
no:     clc
        rts
.endproc

; Follows every trigger but the keys'. Clobbers A, X and Y.
.proc   follow_triggers
        lda     is_stale
        ora     is_starting
        beq     time_trigger
        jsr     close_ended_states
        jsr     change_trigger
        jsr     state_triggers
        ; Falls through.
.endproc

; The new page takes the place of the one whose time is up. If it is open already, it stays under any page that a
; state keeps open.
.proc   time_trigger
        lda     player_page
        sta     origin
        point_at time_triggers
        jsr     first_trigger
test:   bcc     done
        lda     (record)
        cmp     player_page
        beq     next
        ldy     #TRIGGER::condition
        jsr     is_true
        bcs     found
next:   jsr     next_trigger
        bra     test
found:  lda     (record)
        jsr     find_open
        bcs     go_back_to
        ldx     depth
        sta     open_pages,x
        stz     open_rows,x
        jmp     show
go_back_to:
        dec     depth
        jsr     close_above
        ldx     depth
        jmp     show
done:   rts
.endproc

.proc   change_trigger
        jsr     is_menu
        bcs     done
        lda     player_page
        sta     origin
        point_at change_triggers
        jsr     first_trigger
test:   bcc     done
        ldy     #TRIGGER::condition + CONDITION::source
        lda     (record),y
        tax
        lda     values_low,x
        cmp     values_low+BEFORE,x
        bne     found
        lda     values_high,x
        cmp     values_high+BEFORE,x
        bne     found
        jsr     next_trigger
        bra     test
found:  lda     (record)
        jmp     player_open
done:   rts
.endproc

; Opens the page of each state that has begun. The last in the list ends up on top.
.proc   state_triggers
        lda     player_page
        sta     origin
        point_at state_triggers
        jsr     first_trigger
test:   bcc     done
        ldy     #TRIGGER::condition
        jsr     is_true
        bcc     next
        lda     is_starting
        bne     open
        ldy     #TRIGGER::condition
        jsr     was_true
        bcc     open
        bbr1    is_stale, next
        lda     (record)
        jsr     find_open
        bcs     next
open:   lda     (record)
        tay
        jsr     open_page
next:   jsr     next_trigger
        bra     test
done:   rts
.endproc

; Takes out of the stack each page whose state has ended. The bottom one always stays.
.proc   close_ended_states
        ldx     depth
        beq     done
next:   phx
        lda     open_states,x
        cmp     #NO_STATE
        beq     keep
        jsr     state_holds
        bcs     keep
        plx
        phx
        jsr     close
keep:   plx
        dex
        bne     next
done:   rts
.endproc

; Returns with carry set if any state trigger to page A holds. Clobbers A, X and Y.
.proc   state_holds
        sta     new_page
        point_at state_triggers
test:   lda     (record)
        cmp     #NONE
        beq     no
        cmp     new_page
        bne     next
        ldy     #TRIGGER::condition
        jsr     is_true
        bcs     done
next:   lda     #.sizeof(TRIGGER)
        jsr     skip
        bra     test
no:     clc
done:   rts
.endproc

; Takes the pages above place X out of the stack, except those that a state keeps open. Keeps X. Clobbers A.
.proc   close_above
        stx     old_place
        ldx     depth
next:   cpx     old_place
        beq     done
        lda     open_states,x
        cmp     #NO_STATE
        bne     :+
        phx
        jsr     remove
        plx
:       dex
        bra     next
done:   rts
.endproc

; Closes the page at place X. Clobbers A and X.
.proc   close
        cpx     depth
        bne     remove
        dex
        jmp     show
.endproc

; Takes place X out of the stack, and leaves `player_page` as it is. Clobbers A and X.
.proc   remove
next:   cpx     depth
        beq     done
        lda     open_pages+1,x
        sta     open_pages,x
        lda     open_states+1,x
        sta     open_states,x
        lda     open_rows+1,x
        sta     open_rows,x
        inx
        bra     next
done:   dec     depth
        rts
.endproc
