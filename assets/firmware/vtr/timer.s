; The timer, which makes one recording at a chosen time, and then leaves the VTR as it found it.

        .include "vtr.inc"

        .zeropage
minutes_left:   .res 1          ; Not 0 while the timer's recording is being made
is_start_chosen: .res 1
old_channel:    .res 1
was_on:         .res 1

        .code

; Offers the coming minute as the start, unless the viewer has chosen one. Clobbers A, X and Y.
.proc   timer_suggest
        lda     is_start_chosen
        ora     settings+SETTING::TIMER
        bne     done
        lda     settings+SETTING::HOUR
        sta     settings+SETTING::START_HOUR
        lda     settings+SETTING::MINUTE
        sta     settings+SETTING::START_MINUTE
        ldx     #SETTING::START_MINUTE
        jsr     setting_up
        lda     settings+SETTING::START_MINUTE
        bne     :+
        ldx     #SETTING::START_HOUR
        jsr     setting_up
:       stz     is_start_chosen
done:   rts
.endproc

; Starts the recording if it is due. If the deck is in use or has no cassette, it tries again for as long as the
; first minute lasts. Clobbers A, X and Y.
.proc   timer_each_second
        lda     minutes_left
        bne     watch
        lda     settings+SETTING::TIMER
        beq     done
        lda     page            ; The clock may only be passing through the time on its way to being set
        cmp     #PAGE::CLOCK
        beq     done
        lda     settings+SETTING::HOUR
        cmp     settings+SETTING::START_HOUR
        bne     done
        lda     settings+SETTING::MINUTE
        cmp     settings+SETTING::START_MINUTE
        bne     done
        lda     deck_status+1
        and     #DECK_STOP
        beq     done
        lda     recording       ; The deck is also stopped while a recording is paused
        ora     deck_order
        bne     done
        jsr     start_recording
        bcc     done

        lda     settings+SETTING::LENGTH
        sta     minutes_left
        lda     TUNER
        sta     old_channel
        lda     settings+SETTING::TIMER_CHANNEL
        sta     TUNER
        lda     is_on
        sta     was_on
        smb0    is_on
        jmp     menu_close
done:   rts

watch:  lda     recording       ; The tape may have run out,
        beq     finish
        lda     settings+SETTING::TIMER ; or the timer may have been switched off
        beq     finish
        rts
.endproc

; Clobbers A and X.
.proc   timer_each_minute
        lda     minutes_left
        beq     :+
        cmp     #1
        beq     finish
        dec     minutes_left
:       rts
.endproc

; Stops the timer's recording. Goes back to standby if it began there, unless the menu is open. Clobbers A and X.
.proc   finish
        lda     #KEY::STOP
        jsr     order_transport
        lda     page
        bne     timer_cancel
        lda     was_on
        sta     is_on
        ; Falls through.
.endproc

; Lets go of the timer's recording, if it is being made. The caller gives the deck its next order. Clobbers A.
.proc   timer_cancel
        lda     minutes_left
        beq     :+
        stz     minutes_left
        stz     settings+SETTING::TIMER
        stz     is_start_chosen
        lda     old_channel
        sta     TUNER
:       rts
.endproc
