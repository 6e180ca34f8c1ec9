; Starts a program in C, and serves the interrupts that the remote needs. A design's project defines WITH_PLAYER.

        .include "remote.inc"
        .include "uart.inc"

        .export __STARTUP__: absolute = 1
        .export _wait_for_field
        .import _main, copydata, zerobss, __RAM_START__, __RAM_SIZE__

        ; The compiler's stack pointer has had two names. It is the first thing in the runtime's zero page.
        .importzp sreg
c_stack = sreg - 2

        .zeropage
fields: .res 1

        .code

.proc   reset
        ldx     #$FF
        txs
:       stz     $00,x
        dex
        bne     :-
        stz     $00
        lda     #<(__RAM_START__ + __RAM_SIZE__)
        sta     c_stack
        lda     #>(__RAM_START__ + __RAM_SIZE__)
        sta     c_stack+1
        jsr     zerobss
        jsr     copydata
        jsr     remote_init
        cli
        jsr     _main
:       bra     :-
.endproc

.proc   _wait_for_field
        lda     fields
:       cmp     fields
        beq     :-
        rts
.endproc

.proc   nmi
        pha
        inc     fields
.ifdef WITH_PLAYER
        .import player_tick
        jsr     player_tick
.else
        jsr     remote_tick
.endif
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
