; Works the television through the monitor on its service port.

        .include "vtr.inc"
        .include "console.inc"

; Addresses in the television, in hexadecimal as its monitor takes them.
.define TV_TUNER        "8010"
.define TV_BORROW_TIMER "120"

        .zeropage
was_playing:    .res 1

        .code

; Has the television show the VTR when playing starts, or a recording from the camcorder. A recording from a station
; leaves the viewer to watch another. Clobbers A, X and Y.
.proc   television_follow
        lda     deck_status+1
        and     #DECK_PLAY      ; A recording sets this too
        cmp     was_playing
        sta     was_playing
        beq     done
        bcc     done
        lda     recording
        beq     television_show_vtr
        lda     TUNER
        ora     minutes_left
        beq     television_show_vtr
done:   rts
.endproc

; Writes channel 0, the video input, to the television's tuner. Clobbers A, X and Y.
.proc   television_show_vtr
        console_write {"W ", TV_TUNER, " 0", CR}
        rts
.endproc

; Has the television ignore the remote's menu keys for 255 fields. Clobbers A, X and Y.
.proc   television_borrow_keys
        console_write {"W ", TV_BORROW_TIMER, " FF", CR}
        rts
.endproc

; Gives the keys back in a few fields, by when the television has ignored the one that closed the menu.
; Clobbers A, X and Y.
.proc   television_return_keys
        console_write {"W ", TV_BORROW_TIMER, " 4", CR}
        rts
.endproc
