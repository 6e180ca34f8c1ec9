; Controls a tape deck on channel B, and says what it is doing.
;
; One request is out at a time. A reply that is missing or damaged is simply not believed, and an order is sent again
; until it is acknowledged.

        .include "board.inc"
        .include "deck.inc"
        .include "duart.inc"
        .include "osd.inc"
        .include "remote.inc"
        .include "uart.inc"

LOST_AFTER      = 15            ; Requests with no good reply
TEST_BYTES      = 7             ; In each row of `tests`
SEARCH_SPEED    = 86            ; Five times normal
PRESET          = $41           ; The first byte of the order that sets the speed,
SPEED           = $7E           ; and the second
SENSE           = $60           ; The first byte of the question about the tape that is left,
REMAINING       = $2B           ; and the second, which its answer has too

        .zeropage
deck_status:    .res STATUS_BYTES
deck_time:      .res 4          ; Frames, seconds, minutes and hours, in BCD
deck_remaining: .res 4          ; The same, for the tape that was left when deck_ask_remaining last asked
deck_order:     .res 3          ; A frame to send, unless its first byte is 0
sent_order:     .res 1          ; The command byte of the order that is out
deck_silence:   .res 1
turn:           .res 1

        .rodata
; The command for each key from KEY::PLAY to KEY::EJECT.
commands:       .byte $01, $00, $02, $20, $10, $13, $0F
status_request: .byte $61, $20, STATUS_BYTES
time_request:   .byte $61, $0C, $01

        .code

; Clobbers A, X and Y.
.proc   deck_init
        ldx     #CHANNEL_B
        ldy     #DUART_CRYSTAL_HZ / 16 / 38400
        lda     #LCR_8O1
        jmp     duart_init
.endproc

; Takes the last reply and sends the next request. Call every other field. Clobbers A, X and Y.
.proc   deck_poll
        jsr     deck_is_lost
        bcc     :+
        stz     deck_order      ; It would come as a surprise when the cable went back in
        bra     :++
:       inc     deck_silence
:       ldx     #CHANNEL_B
        jsr     nine_pin_read
        bcc     ask
        jsr     take_reply

ask:    ldx     #2
next:   lda     deck_order
        bne     order
        lda     status_request,x
        bbs0    turn, store
        lda     time_request,x
        bra     store
order:  lda     deck_order,x
store:  sta     packet,x
        dex
        bpl     next
        lda     packet+1
        sta     sent_order
        inc     turn
        ldx     #CHANNEL_B
        jmp     nine_pin_write
.endproc

.proc   take_reply
        lda     packet
        cmp     #$10
        beq     ack
        cmp     #$74
        beq     time
        cmp     #$70 + STATUS_BYTES
        bne     done
        ldx     #STATUS_BYTES - 1
:       lda     packet+2,x
        sta     deck_status,x
        dex
        bpl     :-
        lda     deck_order      ; This status is older than a speed that has yet to be acknowledged
        cmp     #PRESET
        bne     heard
        lda     deck_order+2
        sta     deck_status+DECK_SPEED_BYTE
        bra     heard
time:   ldx     #3
        lda     packet+1
        cmp     #REMAINING
        beq     remaining
:       lda     packet+2,x
        sta     deck_time,x
        dex
        bpl     :-
        bra     heard
remaining:
        lda     packet+2,x
        sta     deck_remaining,x
        dex
        bpl     remaining
ack:    lda     sent_order
        cmp     deck_order+1
        bne     heard           ; A newer order is waiting
        stz     deck_order
heard:  stz     deck_silence
done:   rts
.endproc

; Orders the speed in A: 0 for SP, 1 for LP or 2 for EP. deck_status has it at once. Clobbers A.
.proc   deck_set_speed
        sta     deck_order+2
        sta     deck_status+DECK_SPEED_BYTE
        lda     #SPEED
        sta     deck_order+1
        lda     #PRESET
        sta     deck_order
        rts
.endproc

; Makes the next deck_poll ask for deck_remaining, unless an order is waiting. Clobbers A.
.proc   deck_ask_remaining
        lda     deck_order
        bne     done
        lda     #REMAINING
        sta     deck_order+1
        lda     #SENSE
        sta     deck_order
done:   rts
.endproc

; Returns with carry set if the deck has stopped answering. Clobbers A.
.proc   deck_is_lost
        lda     deck_silence
        cmp     #LOST_AFTER
        rts
.endproc

; Reads a frame from channel X into `packet`. Returns with carry set if it is whole and sound. Clobbers A and Y.
.proc   nine_pin_read
        jsr     duart_read
        bcc     bad
        jsr     checksum
        iny
        cpy     packet_length
        bne     bad
        cmp     packet-1,y
        beq     done
bad:    clc
done:   rts
.endproc

; Sends the frame in `packet` on channel X, with its checksum. Clobbers A and Y.
.proc   nine_pin_write
        jsr     checksum
        sta     packet,y
        iny
        sty     packet_length
        jmp     duart_write
.endproc

; Returns the sum of the frame in `packet` in A, and the place for it in Y.
.proc   checksum
        lda     packet
        and     #$0F
        tay
        iny
        iny
        phy
        lda     #0
:       clc
        adc     packet-1,y
        dey
        bne     :-
        ply
        rts
.endproc

; Orders what the key in A asks for, if it is a transport key. Clobbers A and X.
.proc   deck_key
        sec
        sbc     #KEY::PLAY
        cmp     #KEY::EJECT - KEY::PLAY + 1
        bcs     done
        tax
        lda     commands,x
        sta     deck_order+1
        stz     deck_order+2
        cpx     #KEY::PAUSE - KEY::PLAY
        beq     pause
        and     #$30
        beq     plain

        ; With a picture on the screen, winding becomes searching.
        jsr     is_showing
        beq     plain
        lda     #$03
        tsb     deck_order+1
        lda     #SEARCH_SPEED
        sta     deck_order+2
        bra     shuttle

pause:  jsr     is_showing
        bne     shuttle
        stz     deck_order+1    ; A recording pauses by stopping
plain:  lda     #$20
        bra     :+
shuttle:
        lda     #$21
:       sta     deck_order
done:   rts
.endproc

; Clears Z if the deck is playing or searching.
.proc   is_showing
        lda     deck_status+2
        and     #DECK_SEARCH
        bne     :+
        lda     deck_status+1
        and     #DECK_PLAY | DECK_RECORD
        cmp     #DECK_PLAY
        beq     yes
        lda     #0
:       rts
yes:    lda     #1
        rts
.endproc

; Prints what the deck is doing, in five characters at most. If it is stopped, prints nothing and returns with carry
; set. Clobbers A, X and Y.
.proc   deck_print_state
        ldx     #0
next:   ldy     tests,x
        bmi     stopped
        lda     deck_status,y
        and     tests+1,x
        cmp     tests+1,x
        beq     found
        txa
        clc
        adc     #TEST_BYTES
        tax
        bra     next
found:  ldy     #TEST_BYTES - 2
:       lda     tests+2,x
        jsr     osd_put
        inx
        dey
        bne     :-
        clc
        rts
stopped:
        sec
        rts
.endproc

; Prints the time code as H:MM:SS. Clobbers A.
.proc   deck_print_counter
        lda     deck_time+3
        and     #$0F
        jsr     osd_put
        lda     deck_time+2
        jsr     :+
        lda     deck_time+1
:       pha
        lda     #GLYPH::COLON
        jsr     osd_put
        pla
        jmp     osd_bcd
.endproc

; Prints what is wrong with the deck, in eight characters at most, and returns with carry set if anything is.
; Clobbers A, X and Y.
.proc   deck_print_trouble
        jsr     deck_is_lost
        bcc     :+
        osd_write "NO DECK"
        bra     yes
:       lda     deck_status
        and     #DECK_NO_TAPE
        beq     :+
        osd_write "NO TAPE"
        bra     yes
:       lda     deck_status+8
        and     #DECK_NEAR_END | DECK_AT_END
        clc
        beq     done
        osd_write "TAPE END"
yes:    sec
done:   rts
.endproc

        .rodata
; A status byte, bits that must all be set in it, and five characters. The first that fits is used.
tests:  .byte   1, DECK_RECORD, GLYPH::DOT
        osd_codes "REC "
        .byte   1, DECK_PLAY, GLYPH::RIGHT
        osd_codes "PLAY"
        .byte   1, DECK_FORWARD, GLYPH::RIGHT, GLYPH::RIGHT
        osd_codes "FF "
        .byte   1, DECK_REWIND, GLYPH::LEFT, GLYPH::LEFT
        osd_codes "REW"
        .byte   1, DECK_EJECT
        osd_codes "EJECT"
        .byte   2, DECK_STILL
        osd_codes "PAUSE"
        .byte   2, DECK_REVERSE, GLYPH::LEFT, GLYPH::LEFT
        osd_codes "REV"
        .byte   2, $20, GLYPH::RIGHT, GLYPH::RIGHT
        osd_codes "CUE"
        .byte   $FF
