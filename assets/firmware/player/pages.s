; Which page is shown, and the triggers that change that.
;
; The open pages are a stack, whose top is shown. No page is in it twice: to open one again is to go back to it.

        .include "shared.inc"

        .zeropage
player_page:    .res 1
depth:          .res 1          ; The index of the top of the stack
origin:         .res 1          ; The page from which the state triggers start in this round
state:          .res 1          ; The number of a state trigger

        .bss
open_pages:     .res MOST_PAGES
open_states:    .res MOST_PAGES ; The state trigger that keeps each open, or NO_STATE
open_rows:      .res MOST_PAGES ; The row that has each one's cursor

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
        jsr     find_open
        bcs     show
        ldy     #NO_STATE
        ; Falls through.
.endproc

; Puts page A on the stack, for as long as state trigger Y holds. Clobbers A and X.
.proc   push_page
        ldx     depth
        inx
        sta     open_pages,x
        stz     open_rows,x
        tya
        sta     open_states,x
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
; is none. `state` counts those that are passed. Clobbers A and Y.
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
        inc     state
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
        cmp     player_page
        bne     open
        ; The key that opens a menu also closes it.
        jsr     is_menu
        lda     player_page
        bcc     open
        jsr     go_back
        sec
        rts
open:   jsr     player_open
        sec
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

; The new page takes the place of the one whose time is up.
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
        bcs     :+
        ldx     depth
        sta     open_pages,x
        stz     open_rows,x
:       jmp     show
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
        stz     state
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
        bcs     next
open:   lda     (record)
        ldy     state
        jsr     find_open
        bcs     again
        jsr     push_page
        bra     next
again:  tya
        sta     open_states,x
        jsr     show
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

; Returns with carry set if the condition of state trigger A is true. Clobbers A, X and Y.
.proc   state_holds
        sta     number
        stz     number+1
        lda     #0
        ldy     #.sizeof(TRIGGER)
        jsr     multiply_add
        clc
        lda     number
        adc     design+HEADER::state_triggers
        pha
        lda     number+1
        adc     design+HEADER::state_triggers+1
        tax
        pla
        jsr     point
        ldy     #TRIGGER::condition
        jmp     is_true
.endproc

; Takes the page at place X out of the stack. Clobbers A and X.
.proc   close
        cpx     depth
        bne     lower
        dex
        jmp     show
lower:  lda     open_pages+1,x
        sta     open_pages,x
        lda     open_states+1,x
        sta     open_states,x
        lda     open_rows+1,x
        sta     open_rows,x
        inx
        cpx     depth
        bne     lower
        dec     depth
        rts
.endproc
