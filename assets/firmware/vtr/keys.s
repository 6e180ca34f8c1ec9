; What the remote's keys and the front's buttons do.

        .include "vtr.inc"

MENU_HOLD       = 8             ; Repeats of the remote's Menu key, which take about a second
PAUSE_REPEATS   = 4             ; A held arrow acts again from this repeat on, so a press of 400 ms is one step
START_TIME      = 120           ; How long the deck may take to start recording, in polls
STOP_TIME       = 30            ; How long it may then seem to be stopped, as it does after a short pause

        .zeropage
recording:      .res 1          ; A RECORDING
start_timer:    .res 1

        .code

; Acts on the remote's key in A, which has repeated Y times. A tap of Menu is the television's, and so are the arrows
; while the VTR's menu is closed. Clobbers A, X and Y.
.proc   handle_remote
        stz     is_front_used
        cmp     #KEY::UP
        bcc     done
        cmp     #KEY::MENU + 1
        bcc     menu_keys
        cmp     #KEY::PLAY
        bcc     done
        cmp     #KEY::EJECT + 1
        bcs     done
        cpy     #0
        beq     transport_key
done:   rts

menu_keys:
        ldx     page
        bne     in_menu
        cmp     #KEY::MENU
        bne     done
        cpy     #MENU_HOLD
        bne     done
        lda     has_front
        beq     done
        jmp     menu_open
in_menu:
        cpy     #0
        beq     :+
        cmp     #KEY::RIGHT + 1
        bcs     done
        cpy     #PAUSE_REPEATS
        bcc     done
:       jmp     menu_key
.endproc

; Acts on the transport key in A. Clobbers A, X and Y.
.proc   transport_key
        pha
        jsr     menu_close
        lda     #1
        sta     is_on
        pla
        cmp     #KEY::PAUSE
        bne     other
        ldx     recording
        beq     other
        cpx     #RECORDING::CAMCORDER ; The remote's key stops that, as it does on a camcorder with its own deck
        beq     other
        cpx     #RECORDING::PAUSED
        beq     start_recording
        lda     #KEY::STOP
        jsr     deck_key
        lda     #RECORDING::PAUSED
        sta     recording
        rts
other:  pha
        jsr     timer_cancel
        pla
        ; Falls through.
.endproc

; Gives the deck the order for the key in A, which ends any recording. Clobbers A and X.
.proc   order_transport
        stz     recording
        jmp     deck_key
.endproc

; Records from the tuner. Returns with carry set, unless there is no cassette that can be recorded on.
; Clobbers A, X and Y.
.proc   start_recording
        lda     deck_status
        and     #DECK_NO_TAPE
        bne     refuse
        lda     deck_status+DECK_TAPE_BYTE
        and     #DECK_PROTECTED
        bne     protected
        lda     #KEY::RECORD
        jsr     deck_key
        lda     #RECORDING::RUNNING
        jsr     expect_recording
        sec
        rts
protected:
        lda     #NOTICE::PROTECTED
        jsr     show_notice
refuse: clc
        rts
.endproc

; Notes that the deck has been ordered to make the RECORDING in A. Clobbers A.
.proc   expect_recording
        sta     recording
        lda     #START_TIME
        sta     start_timer
        rts
.endproc

; Notices a recording that has ended without a key, as at the end of the tape. Call after each poll of the deck.
; Clobbers A.
.proc   watch_recording
        lda     deck_status
        and     #DECK_NO_TAPE
        bne     ended
        lda     recording
        beq     done
        cmp     #RECORDING::PAUSED
        beq     done
        lda     deck_status+1
        and     #DECK_RECORD
        bne     running
        dec     start_timer
        bne     done
ended:  stz     recording
done:   rts
running:
        lda     #STOP_TIME
        sta     start_timer
        rts
.endproc

; Acts on the button whose key is in A. Y is 0 for a new press. Clobbers A, X and Y.
.proc   handle_button
        smb0    is_front_used
        ldx     page
        beq     outside_menu
        ldx     #MENU_BUTTONS - 1
:       cmp     menu_buttons,x
        beq     in_menu
        dex
        bpl     :-

outside_menu:
        cpy     #0
        bne     done
        ldx     #BUTTON_ACTIONS - 1
:       cmp     action_keys,x
        beq     found
        dex
        bpl     :-
        jmp     transport_key
found:  txa
        asl
        tax
        jmp     (actions,x)

in_menu:
        lda     menu_meanings,x
        cpy     #0
        beq     :+
        cmp     #KEY::RIGHT + 1 ; Only the arrows repeat
        bcs     done
:       jmp     menu_key
done:   rts
.endproc

; Stops the tape, and goes to standby or comes back from it. Clobbers A, X and Y.
.proc   power
        lda     is_on
        eor     #1
        pha
        lda     #KEY::STOP
        jsr     transport_key
        pla
        sta     is_on
        rts
.endproc

; Switches on, and records the tuner's channel, or else has the television show why not. Clobbers A, X and Y.
.proc   record
        jsr     menu_close
        lda     #1
        sta     is_on
        jsr     start_recording
        bcs     :+
        jmp     television_show_vtr
:       rts
.endproc

; Unlike the remote's key, the button also ends a still picture, and pauses the camcorder's recording.
; Clobbers A, X and Y.
.proc   pause
        lda     recording
        cmp     #RECORDING::CAMCORDER
        bne     :+
        lda     #RECORDING::RUNNING
        sta     recording
:       ldx     #KEY::PAUSE
        lda     deck_status+2
        and     #DECK_STILL
        beq     :+
        ldx     #KEY::PLAY
:       txa
        jmp     transport_key
.endproc

; Steps to the next channel, and from the last to the line input. Clobbers A and X.
.proc   channel_up
        lda     TUNER
        inc
        cmp     #LAST_CHANNEL + 1
        bcc     tune
        lda     #LINE_INPUT
        bra     tune
.endproc

; Steps to the channel before, and from the line input to the last. Clobbers A and X.
.proc   channel_down
        lda     TUNER
        dec
        bpl     tune
        lda     #LAST_CHANNEL
        ; Falls through.
.endproc

; Tunes to channel A, unless that would spoil a recording, and shows the channel. Clobbers A and X.
.proc   tune
        tax
        lda     deck_status+1
        and     #DECK_RECORD
        ora     recording
        bne     show_channel
        stx     TUNER
        ; Falls through.
.endproc

; Switches on, and shows the channel. Clobbers A and X.
.proc   show_channel
        lda     #NOTICE::CHANNEL
        ; Falls through.
.endproc

; Switches on, and shows notice A. Clobbers A and X.
.proc   wake_with_notice
        ldx     #1
        stx     is_on
        jmp     show_notice
.endproc

; Steps to the next recording speed, and shows it. Clobbers A, X and Y.
.proc   speed
        ldx     #SETTING::SPEED
        jsr     setting_up
        lda     #NOTICE::SPEED
        bra     wake_with_notice
.endproc

; Switches the timer on or off, and shows which. Clobbers A, X and Y.
.proc   timer
        ldx     #SETTING::TIMER
        jsr     setting_up
        lda     #NOTICE::TIMER
        jmp     show_notice
.endproc

        .rodata
; While the menu is open, these buttons stand for these keys.
menu_buttons:   .byte KEY::CHANNEL_UP, KEY::CHANNEL_DOWN, KEY::REWIND, KEY::FAST_FORWARD, KEY::OK, KEY::MENU
MENU_BUTTONS    = * - menu_buttons
menu_meanings:  .byte KEY::UP, KEY::DOWN, KEY::LEFT, KEY::RIGHT, KEY::OK, KEY::BACK

; Any button that is not here works the transport as the remote's key does.
action_keys:    .byte KEY::POWER, KEY::RECORD, KEY::PAUSE, KEY::CHANNEL_UP, KEY::CHANNEL_DOWN
                .byte KEY::MENU, KEY::OK, KEY_SPEED, KEY_TIMER
BUTTON_ACTIONS  = * - action_keys
actions:        .addr power, record, pause, channel_up, channel_down
                .addr menu_open, show_channel, speed, timer
