; Lets a camcorder use the deck through the VTR's own 9-pin port. Its questions are answered from what the deck last
; said, and its orders are passed on.

        .include "vtr.inc"
        .include "duart.inc"
        .include "uart.inc"

PORT            = DUART + CHANNEL_A
TIME_BYTES      = 4

        .zeropage
; While this is set, the port is empty and will interrupt when a byte comes. Otherwise it has to be polled.
is_listening:   .res 1

        .code

; Clobbers A, X and Y.
.proc   camcorder_init
        ldx     #CHANNEL_A
        ldy     #DUART_CRYSTAL_HZ / 16 / 38400
        lda     #LCR_8O1
        jmp     duart_init
.endproc

; Lets the next byte interrupt, if the board has a front. On any other, the interrupt is not wired. Clobbers A.
.proc   camcorder_listen
        lda     has_front
        beq     :+
        sei
        sta     is_listening
        lda     #MCR_OP2        ; It enables the interrupt pin
        sta     PORT+UART_MCR
        lda     #IER_RECEIVE
        sta     PORT+UART_IER
        cli
:       rts
.endproc

; Call from the IRQ handler. It leaves the frame in the FIFO for camcorder_serve. Clobbers A.
.proc   camcorder_irq
        lda     is_listening
        beq     :+
        lda     PORT+UART_ISR
        lsr                     ; Set if nothing is pending
        bcs     :+
        stz     PORT+UART_IER
        stz     is_listening
:       rts
.endproc

; Answers a frame, if one has come. Clobbers A, X and Y.
.proc   camcorder_serve
        lda     is_listening
        bne     :+
        jsr     answer
        bra     camcorder_listen
:       rts
.endproc

; Reads the camcorder's frame, if there is one, and replies to it. Clobbers A, X and Y.
.proc   answer
        lda     PORT+UART_LSR
        lsr                     ; Data ready
        bcc     done
        ldx     #0              ; The rest of a short frame comes within 1.2 ms
:       nop
        nop
        dex
        bne     :-
        ldx     #CHANNEL_A
        jsr     nine_pin_read
        bcc     done
        jsr     deck_is_lost
        bcs     done

        lda     packet
        cmp     #NINE_PIN_SENSE + 1
        beq     question
        and     #<~1            ; An order has one data byte or none
        cmp     #NINE_PIN_TRANSPORT
        bne     done
        ldx     #2
:       lda     packet,x
        sta     deck_order,x
        dex
        bpl     :-
        jsr     make_way
        lda     #NINE_PIN_SYSTEM_REPLY
        ldy     #NINE_PIN_ACK
        bra     reply

question:
        ldy     packet+1
        cpy     #NINE_PIN_STATUS
        beq     status
        ldx     #TIME_BYTES - 1
:       lda     deck_time,x
        sta     packet+2,x
        dex
        bpl     :-
        lda     #NINE_PIN_SENSE_REPLY + TIME_BYTES
        ldy     #NINE_PIN_TIME_CODE
        bra     reply
status: ldx     #STATUS_BYTES - 1
:       lda     deck_status,x
        sta     packet+2,x
        dex
        bpl     :-
        jsr     is_recording_station
        bcc     :+
        lda     packet+2+1      ; To the camcorder, a deck that is not taking its picture is standing by
        and     #<~(DECK_PLAY | DECK_RECORD)
        ora     #DECK_STOP
        sta     packet+2+1
:       lda     #NINE_PIN_SENSE_REPLY + STATUS_BYTES
reply:  sta     packet
        sty     packet+1
        ldx     #CHANNEL_A
        jmp     nine_pin_write
done:   rts
.endproc

; An order from the camcorder wakes the VTR, and what the camcorder records is its own picture. Clobbers A, X and Y.
.proc   make_way
        lda     has_front
        beq     done
        sta     is_on
        lda     deck_order+1
        cmp     #NINE_PIN_RECORD
        beq     record
        stz     recording
        jmp     timer_cancel

record: jsr     is_recording_station
        bcc     :+
        jsr     television_show_vtr ; The tape runs on, so television_follow sees nothing start
:       jsr     timer_cancel
        lda     #LINE_INPUT
        sta     TUNER
        lda     #RECORDING::CAMCORDER
        jmp     expect_recording
done:   rts
.endproc

; Returns with carry set if the deck is recording anything but the camcorder's picture. Clobbers A.
.proc   is_recording_station
        lda     has_front
        beq     no
        lda     deck_status+1
        and     #DECK_RECORD
        beq     no
        lda     TUNER
        cmp     #LINE_INPUT
        beq     no
        sec
        rts
no:     clc
        rts
.endproc
