; The VTR's firmware: start-up, interrupts and the main loop.
;
; Fields take turns. In one the on-screen display is drawn, and in the next the deck is asked what it is doing and the
; front panel is lit. In between, the loop touches nothing but RAM until an interrupt brings some work.

        .include "vtr.inc"
        .include "console.inc"
        .include "uart.inc"

        .zeropage
fields:         .res 1
fields_seen:    .res 1
has_front:      .res 1          ; Whether the board has buttons, a panel, a tuner and a clock
is_on:          .res 1

        .code

.proc   reset
        ldx     #$FF
        txs
        jsr     remote_init
:       stz     $00,x
        dex
        bne     :-
        stz     $00
        jsr     console_init
        cli
        jsr     deck_init
        jsr     camcorder_init
        jsr     settings_init
        inc     is_on
        jsr     find_front
        jsr     osd_init

loop:   jsr     console_get     ; The television's echo is of no interest
        jsr     camcorder_serve
        jsr     remote_get
        bcc     :+
        jsr     handle_remote
:       lda     fields
        cmp     fields_seen
        beq     loop
        sta     fields_seen
        lsr
        bcs     talk
        jsr     screen_draw
        bra     loop
talk:   jsr     deck_poll
        jsr     television_follow
        jsr     find_front
        lda     has_front
        beq     loop
        jsr     serve_front
        bra     loop
.endproc

; Notes that the board has a front, if its clock is seen to be low. Clobbers A.
.proc   find_front
        lda     has_front
        bne     done
        lda     #ONE_HZ
        bit     SYNC_PORT
        bne     done
        inc     has_front
        jmp     camcorder_listen
done:   rts
.endproc

; Works the buttons, the clock and the panel. Call after each poll of the deck. Clobbers A, X and Y.
.proc   serve_front
        jsr     buttons_get
        bcc     :+
        jsr     handle_button
:       jsr     clock_poll
        jsr     watch_recording
        jsr     follow_speed
        jmp     panel_update
.endproc

.proc   nmi
        pha
        inc     fields
        jsr     remote_tick
        lda     has_front
        beq     :+
        phx
        jsr     buttons_scan
        plx
:       pla
        rti
.endproc

.proc   irq
        pha
        phx
        jsr     uart_irq
        jsr     console_irq
        jsr     camcorder_irq
        plx
        pla
        rti
.endproc

        .segment "VECTORS"
        .addr   nmi, reset, irq
