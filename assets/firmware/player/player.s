; The player's round of work: a key, the appliance, the triggers, and then the page if anything has changed.

        .include "shared.inc"

; The deck and the camera have said how they stand after this many rounds.
STARTING_ROUNDS = 4

        .zeropage
is_running:     .res 1
is_busy:        .res 1          ; The tables may be replaced only while this is 0
is_stale:       .res 1          ; Bit 0: the page must be drawn again. Bit 1: the state triggers are new
is_starting:    .res 1          ; Counts the rounds down to the one that first draws
fields:         .res 1          ; Counted by NMI
fields_seen:    .res 1
fields_timed:   .res 1

        .code

.proc   player_init
        inc     is_busy
        inc     is_running
        lda     #STARTING_ROUNDS
        sta     is_starting
        jsr     values_init
        jsr     pages_init
        jsr     appliance_init
        jsr     osd_init
        bra     end_round
.endproc

.proc   player_poll
        lda     fields
        cmp     fields_seen
        bne     round
        rts

round:  inc     is_busy
        jsr     count_fields
        lda     is_starting
        bne     start
        jsr     handle_key
        jsr     appliance_poll
        jsr     follow_triggers
        lda     is_stale
        bne     draw
        bra     end_round

start:  jsr     appliance_poll
        lda     is_starting
        cmp     #1
        beq     first
        dec     is_starting
        bra     end_round
first:  jsr     remember_values
        jsr     restart_timer
        jsr     follow_triggers
        stz     is_starting

draw:   stz     is_stale
        jsr     remember_values
        jsr     draw_page
        ; Falls through.
.endproc

; The next round waits for the start of a field, so that the deck and the camera have had time to answer.
.proc   end_round
        lda     fields
        sta     fields_seen
        stz     is_busy
        rts
.endproc

; Adds the fields since the last round to SOURCE::FIELDS_SHOWN, which stops at its highest. Clobbers A and X.
.proc   count_fields
        ldx     fields
        txa
        sec
        sbc     fields_timed
        stx     fields_timed
        clc
        adc     values_low+SOURCE::FIELDS_SHOWN
        sta     values_low+SOURCE::FIELDS_SHOWN
        bcc     done
        inc     values_high+SOURCE::FIELDS_SHOWN
        bne     done
        dec     values_high+SOURCE::FIELDS_SHOWN
done:   rts
.endproc

.proc   player_tick
        inc     fields
        jsr     remote_tick
        lda     is_running
        beq     done
        phx
        phy
        jsr     take_key
        ply
        plx
done:   rts
.endproc

.proc   player_value
        tay
        lda     values_low,y
        ldx     values_high,y
        rts
.endproc

.proc   player_change
        sta     number
        stx     number+1
        phy
        plx
        jmp     change_value
.endproc
