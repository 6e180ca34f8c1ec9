; Starts the player, and serves its interrupts. Code of your own can go in the loop.

        .include "player.inc"
        .include "remote.inc"
        .include "uart.inc"

        .code

.proc   reset
        ldx     #$FF
        txs
        jsr     remote_init     ; First, so that no key is missed
:       stz     $00,x
        dex
        bne     :-
        stz     $00
        cli
        jsr     player_init
loop:   jsr     player_poll
        bra     loop
.endproc

.proc   nmi
        pha
        jsr     player_tick
        pla
        rti
.endproc

.proc   irq
        pha
        phx
        jsr     uart_irq
        plx
        pla
        rti
.endproc

        .segment "VECTORS"
        .addr   nmi, reset, irq
