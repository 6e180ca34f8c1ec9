; Works whichever of a camera, a deck and a television the design's appliance has.

        .include "shared.inc"

REMAINING_TURNS = 5             ; One question in so many to the deck is about the tape that is left
; What the camera calls manual focus, and a fader that is off. One less is the opposite of each.
MANUAL_FOCUS    = 3
FADER_OFF       = 3

        .zeropage
rounds:         .res 1
deck_turns:     .res 1

        .rodata
; The index into `calendar` for each source from SOURCE::MONTH.
calendar_places:
        .byte   CALENDAR::MONTH, CALENDAR::DAY, CALENDAR::HOUR, CALENDAR::MINUTE

        .code

; Clobbers A, X and Y.
.proc   appliance_init
        ldx     #CALENDAR::COUNT - 1
:       lda     design+HEADER::calendar,x
        sta     calendar,x
        dex
        bpl     :-
        lda     design+HEADER::second
        sta     calendar_second
        lda     design+HEADER::century
        sta     calendar_century

        unless_has HAS_CAMERA, :+
        jsr     camera_init
:       unless_has HAS_DECK, :+
        jsr     deck_init
:       unless_has HAS_TUNER, :+
        jsr     television_init
:       rts
.endproc

; Talks to the camera and the deck in every other round, and brings the values up to date. Clobbers A, X and Y.
.proc   appliance_poll
        jsr     calendar_poll
        inc     rounds
        bbs0    rounds, camera
        lda     is_starting     ; The first page waits for three of the deck's answers
        bne     deck
        bra     done
camera: unless_has HAS_CAMERA, deck
        jsr     camera_poll
deck:   unless_has HAS_DECK, done
        dec     deck_turns
        bpl     :+
        lda     #REMAINING_TURNS - 1
        sta     deck_turns
        jsr     deck_ask_remaining
:       jsr     deck_poll
done:   jmp     measure
.endproc

; Does what the appliance does for the key in A, on its Yth repeat. Carry is set if that counts as a step.
; Clobbers A, X and Y.
.proc   appliance_key
        sta     operand
        bcc     camera
        unless_has HAS_TUNER, camera
        lda     operand
        jsr     television_key
        bcs     done
camera: unless_has HAS_CAMERA, deck
        lda     operand
        jsr     camera_key
        bcs     done
        ; A camcorder has one key to start and stop.
        cmp     #KEY::RECORD
        bne     deck
        bbr1    deck_status+1, deck     ; DECK_RECORD
        lda     #KEY::STOP
        sta     operand
deck:   cpy     #0
        bne     done
        unless_has HAS_DECK, done
        lda     operand
        jmp     deck_key
done:   rts
.endproc

; Gives source X the value in `number`, in the appliance if it is the appliance's. Clobbers A, X and Y.
.proc   change_value
        cpx     #SOURCE::VARIABLES
        bcs     variable
        lda     number
        cpx     #SOURCE::YEAR
        beq     change_year
        bcs     change_date
        cpx     #SOURCE::CHANNEL
        bcs     television
        cpx     #SOURCE::FOCUS_MODE
        bcs     change_camera
        jmp     deck_set_speed
television:
        jsr     store_number
        jmp     television_apply
variable:
        jmp     store_number
.endproc

; The camera's answer is taken for granted, so that a second step soon after starts from the right value.
.proc   change_camera
        ldy     #0
        cpx     #SOURCE::WHITE_BALANCE
        beq     white_balance
        bcs     fade

        ; The key for each of these orders the opposite of what the camera last said.
        eor     #MANUAL_FOCUS
        sta     focus_mode
        lda     #KEY::OK
        jsr     camera_key
        lda     camera_order+1
        sta     focus_mode
        rts
fade:   eor     #FADER_OFF - 1
        sta     fader
        lda     #KEY::MUTE
        jsr     camera_key
        lda     camera_order+1
        sta     fader
        rts

white_balance:
        sta     balance
        inc                     ; Keys 1 to 3 choose it
        jmp     camera_key
.endproc

.proc   change_year
        lda     #100
        sta     operand
        stz     operand+1
        jsr     divide
        sta     calendar+CALENDAR::YEAR
        lda     number
        sta     calendar_century
        bra     fit_day
.endproc

.proc   change_date
        ldy     calendar_places-SOURCE::MONTH,x
        sta     calendar,y
        ; Falls through.
.endproc

.proc   fit_day
        lda     #0
        ldx     #CALENDAR::MINUTE
        jmp     calendar_step
.endproc
