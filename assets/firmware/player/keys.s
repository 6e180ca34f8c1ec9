; Decides whether a key is for the design, for the appliance or for both.

        .include "shared.inc"

QUEUE_LENGTH    = 8             ; A power of two
; A held key comes again every 108 ms, so this repeat is the first that is later than 400 ms.
FIRST_REPEAT    = 4

        .zeropage
head:           .res 1          ; Moved only by the interrupt
tail:           .res 1          ; Moved only by handle_key
repeats:        .res 1
is_taken:       .res 1          ; The design has taken the key that is held

        .bss
queued_keys:    .res QUEUE_LENGTH
queued_repeats: .res QUEUE_LENGTH

        .rodata
; The keys that act again and again while they are held.
repeating:
        .byte   KEY::UP, KEY::DOWN, KEY::LEFT, KEY::RIGHT
        .byte   KEY::CHANNEL_UP, KEY::CHANNEL_DOWN, KEY::VOLUME_UP, KEY::VOLUME_DOWN
REPEATING = * - repeating

        .code

; Queues a key if one has come. This runs in the interrupt, because only the time between two keys tells a second
; press from a repeat, and a new page takes several fields to send. Clobbers A, X and Y.
.proc   take_key
        jsr     remote_get
        bcc     done
        ldx     head
        sta     queued_keys,x
        tya
        sta     queued_repeats,x
        txa
        inc
        and     #QUEUE_LENGTH - 1
        cmp     tail
        beq     done
        sta     head
done:   rts
.endproc

; Acts on the oldest key in the queue. Clobbers A, X and Y.
.proc   handle_key
        ldx     tail
        cpx     head
        beq     done
        lda     queued_repeats,x
        sta     repeats
        ldy     queued_keys,x
        sty     values_low+SOURCE::LAST_KEY
        txa
        inc
        and     #QUEUE_LENGTH - 1
        sta     tail

        lda     is_off
        bne     appliance
        cpy     #KEY::UP
        bcc     both
        cpy     #KEY::INFO + 1
        bcs     both

        ; The keys that find the way through pages go to the appliance only if the design has no use for them.
        lda     repeats
        bne     held
        jsr     design_key
        stz     is_taken
        bcc     appliance
        inc     is_taken
done:   rts
held:   lda     is_taken
        beq     appliance
        jsr     is_step
        bcs     design_key
        rts

both:   jsr     is_step
        bcc     appliance
        jsr     design_key
appliance:
        jsr     is_step
        lda     values_low+SOURCE::LAST_KEY
        ldy     repeats
        jmp     appliance_key
.endproc

; Returns with carry set if the key is a new press, or has been held for long enough to act again. Clobbers A and X.
.proc   is_step
        sec
        lda     repeats
        beq     done
        cmp     #FIRST_REPEAT
        bcc     done
        lda     values_low+SOURCE::LAST_KEY
        ldx     #REPEATING - 1
:       cmp     repeating,x
        beq     done
        dex
        bpl     :-
        clc
done:   rts
.endproc

; Returns with carry set if the design has a use for the key. Clobbers A, X and Y.
.proc   design_key
        jsr     is_menu
        bcc     other
        jsr     restart_timer
        lda     values_low+SOURCE::LAST_KEY
        cmp     #KEY::UP
        bcc     other
        cmp     #KEY::OK + 1
        bcs     other
        sec
        jsr     key_trigger
        bcs     done
        lda     values_low+SOURCE::LAST_KEY
        jsr     menu_key
        sec
done:   rts

other:  clc
        jsr     key_trigger
        bcs     done
        lda     values_low+SOURCE::LAST_KEY
        cmp     #KEY::BACK
        clc
        bne     done
        jsr     go_back
        sec
        rts
.endproc
