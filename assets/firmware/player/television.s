; The tuner, the picture's levels and the sound.

        .include "shared.inc"

CHANNELS        = 5
HIGHEST_LEVEL   = 24
MIDDLE_LEVEL    = HIGHEST_LEVEL / 2

        .zeropage
is_off:         .res 1

        .rodata
; Two of RANGE.
channels:
        .byte   SOURCE::CHANNEL
        .word   1, CHANNELS, 1, 1, CHANNELS
volumes:
        .byte   SOURCE::VOLUME
        .word   0, HIGHEST_LEVEL, 1, HIGHEST_LEVEL, 0

keys:   .byte   KEY::CHANNEL_UP, KEY::UP, KEY::CHANNEL_DOWN, KEY::DOWN
        .byte   KEY::VOLUME_UP, KEY::RIGHT, KEY::VOLUME_DOWN, KEY::LEFT, KEY::MUTE
KEYS = * - keys
handlers:
        .addr   channel_up, channel_up, channel_down, channel_down
        .addr   volume_up, volume_up, volume_down, volume_down, mute

        .code

; Clobbers A, X and Y.
.proc   television_init
        lda     TUNER
        sta     values_low+SOURCE::CHANNEL
        lda     #MIDDLE_LEVEL
        sta     values_low+SOURCE::VOLUME
        ldx     #SOURCE::TINT - SOURCE::BRIGHTNESS
:       sta     values_low+SOURCE::BRIGHTNESS,x
        dex
        bpl     :-
        ; Falls through.
.endproc

; Writes the values to the hardware. Clobbers A, X and Y.
.proc   television_apply
        ldx     #SOURCE::TINT - SOURCE::BRIGHTNESS
:       lda     values_low+SOURCE::BRIGHTNESS,x
        jsr     times_ten
        clc
        adc     #128 - 10 * MIDDLE_LEVEL
        sta     DECODER_LEVELS,x
        dex
        bpl     :-
        lda     values_low+SOURCE::VOLUME
        jsr     times_ten
        sta     SPEAKER_VOLUME
        lda     values_low+SOURCE::MUTE
        ora     is_off
        sta     SPEAKER_MUTE
        lda     is_off
        eor     #1
        sta     TUBE_POWER
        lda     values_low+SOURCE::CHANNEL
        sta     TUNER
        rts
.endproc

; Multiplies A, up to 25. Clobbers Y and `number`.
.proc   times_ten
        sta     number
        lda     #0
        ldy     #10
        jsr     multiply_add
        lda     number
        rts
.endproc

; Returns with carry set if the key in A is the television's. Otherwise keeps Y and `operand`. Clobbers A and X.
.proc   television_key
        cmp     #KEY::POWER
        beq     power
        ldx     is_off
        bne     taken
        cmp     #KEY::DIGIT_0 + 1
        bcc     no
        cmp     #KEY::DIGIT_0 + CHANNELS + 1
        bcc     digit
        ldx     #KEYS - 1
:       cmp     keys,x
        beq     found
        dex
        bpl     :-
no:     clc
        rts

found:  txa
        asl
        tax
        jsr     dispatch
        bra     taken
power:  lda     is_off
        eor     #1
        sta     is_off
        bra     apply
digit:  ldx     #SOURCE::CHANNEL
        jsr     store_byte
apply:  jsr     television_apply
taken:  sec
        rts

dispatch:
        jmp     (handlers,x)
.endproc

.proc   channel_up
        jsr     choose_channel
        jmp     step_up
.endproc

.proc   channel_down
        jsr     choose_channel
        jmp     step_down
.endproc

.proc   volume_up
        jsr     choose_volume
        jmp     step_up
.endproc

.proc   volume_down
        jsr     choose_volume
        jmp     step_down
.endproc

.proc   mute
        lda     values_low+SOURCE::MUTE
        eor     #1
        ldx     #SOURCE::MUTE
        jsr     store_byte
        jmp     television_apply
.endproc

; Points `record` at the channel's range. Clobbers A.
.proc   choose_channel
        lda     #<channels
        sta     record
        lda     #>channels
        sta     record+1
        rts
.endproc

; Points `record` at the volume's range, and brings the sound back if it was muted. Clobbers A and X.
.proc   choose_volume
        lda     #<volumes
        sta     record
        lda     #>volumes
        sta     record+1
        lda     #0
        ldx     #SOURCE::MUTE
        jmp     store_byte
.endproc
