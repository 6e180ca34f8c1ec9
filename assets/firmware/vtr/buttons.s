; Reads the buttons on the front. They are scanned once a field, which is slow enough to miss any bounce.

        .include "vtr.inc"

PORTS           = 2
REPEAT_DELAY    = 30            ; In fields
REPEAT_PERIOD   = 6

        .zeropage
held:           .res PORTS
; A bit for each button that has yet to be acted on.
presses:        .res PORTS
repeats:        .res PORTS
repeat_timer:   .res 1

        .rodata
; The key that each button stands for, from the first port's bit 0 on.
keys:   .byte   KEY::POWER, KEY::EJECT, KEY::REWIND, KEY::PLAY, KEY::FAST_FORWARD, KEY::STOP, KEY::PAUSE, KEY::RECORD
        .byte   KEY::CHANNEL_DOWN, KEY::CHANNEL_UP, KEY::MENU, KEY::OK, KEY_SPEED, KEY_TIMER
KEYS    = * - keys
masks:  .byte   $01, $02, $04, $08, $10, $20, $40, $80

        .code

; Call once a field, from the NMI handler. Clobbers A and X.
.proc   buttons_scan
        ldx     #PORTS - 1
next:   lda     BUTTONS,x
        pha
        ora     held,x
        eor     #$FF            ; Down now, and not before
        beq     :+
        ora     presses,x
        sta     presses,x
        lda     #REPEAT_DELAY
        sta     repeat_timer
:       pla
        eor     #$FF
        sta     held,x
        dex
        bpl     next

        dec     repeat_timer
        bne     done
        lda     #REPEAT_PERIOD
        sta     repeat_timer
        lda     held
        sta     repeats
        lda     held+1
        sta     repeats+1
done:   rts
.endproc

; Returns with carry set and a key in A, or with carry clear. Y is 0 for a new press, and 1 for a repeat of a button
; that is held. Clobbers X.
.proc   buttons_get
        lda     presses
        ora     presses+1
        ora     repeats
        ora     repeats+1
        beq     none
        ldx     #0
next:   txa
        and     #7
        tay
        lda     masks,y
        ldy     #0
        ; TRB tests and clears in one instruction, so the NMI handler cannot come between the two.
        cpx     #8
        bcs     second_port
        trb     presses
        bne     found
        trb     repeats
        bra     :+
second_port:
        trb     presses+1
        bne     found
        trb     repeats+1
:       bne     repeated
        inx
        cpx     #KEYS
        bne     next
none:   clc
        rts
repeated:
        iny
found:  lda     keys,x
        sec
        rts
.endproc
