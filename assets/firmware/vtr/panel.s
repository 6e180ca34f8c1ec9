; Lights the fluorescent display. In standby it shows only the clock, the cassette and the timer.

        .include "vtr.inc"

LETTER_L        = $38
DASH            = $40
BLINK_BIT       = $08           ; Of notice_timer, in which it changes about four times a second
DECK_SHUTTLE    = $20           ; In status byte 2

        .rodata
digits: .byte   $3F, $06, $5B, $4F, $66, $6D, $7D, $07, $7F, $6F
        .res    6, DASH
speeds: .byte   LIT_SP, LIT_LP, LIT_EP

; A status byte, bits that must all be set in it, and what is then lit. The first that fits is used.
modes:  .byte   1, DECK_RECORD, LIT_REC
        .byte   1, DECK_PLAY, LIT_PLAY
        .byte   1, DECK_FORWARD, LIT_FF
        .byte   1, DECK_REWIND, LIT_REW
        .byte   1, DECK_EJECT, LIT_EJECT
        .byte   0, DECK_NO_TAPE, 0
        .byte   2, DECK_STILL, LIT_PAUSE
        .byte   2, DECK_REVERSE, LIT_PLAY | LIT_REW
        .byte   2, DECK_SHUTTLE, LIT_PLAY | LIT_FF
        .byte   1, DECK_STOP, LIT_STOP
        .byte   0, 0, 0         ; Between two modes

        .code

; Clobbers A, X and Y.
.proc   panel_update
        jsr     show_clock
        jsr     show_settings
        jsr     show_mode
        lda     is_on
        beq     standby
        jsr     show_channel
        bra     show_counter
standby:
        ldx     #PANEL_CLOCK - PANEL_CHANNEL - 1
:       stz     PANEL_CHANNEL,x
        dex
        bpl     :-
        rts
.endproc

; Lights the tape's counter, or dashes if it is not known. Clobbers A, X and Y.
.proc   show_counter
        jsr     deck_is_lost
        bcs     unknown
        lda     deck_status
        and     #DECK_NO_TAPE
        bne     unknown
        lda     deck_time+3
        ldx     deck_time+2
        ldy     deck_time+1
        bra     :+
unknown:
        lda     #$FF            ; That is no BCD, so it gives dashes
        tax
        tay
:       phy
        phx
        jsr     segments_of
        ora     #PANEL_COLON
        sta     PANEL_COUNTER
        pla
        jsr     segments_of
        ora     #PANEL_COLON
        stx     PANEL_COUNTER+1
        sta     PANEL_COUNTER+2
        pla
        jsr     segments_of
        stx     PANEL_COUNTER+3
        sta     PANEL_COUNTER+4
        rts
.endproc

; Lights the channel's number, or L for the line input. Clobbers A, X and Y.
.proc   show_channel
        lda     TUNER
        cmp     #LINE_INPUT
        bne     :+
        ldx     #0
        lda     #LETTER_L
        bra     light
:       jsr     segments_of_number
light:  stx     PANEL_CHANNEL
        sta     PANEL_CHANNEL+1
        rts
.endproc

; Lights the time, which blinks until it is set. Clobbers A, X and Y.
.proc   show_clock
        lda     is_clock_set
        bne     lit
        lda     is_blink_dark
        beq     lit
        ldx     #3
:       stz     PANEL_CLOCK,x
        dex
        bpl     :-
        rts
lit:    lda     settings+SETTING::HOUR
        jsr     segments_of_number
        ora     #PANEL_COLON
        stx     PANEL_CLOCK
        sta     PANEL_CLOCK+1
        lda     settings+SETTING::MINUTE
        jsr     segments_of_number
        stx     PANEL_CLOCK+2
        sta     PANEL_CLOCK+3
        rts
.endproc

; Lights the words for the speed and the timer. Clobbers A and X.
.proc   show_settings
        lda     is_on
        beq     :+
        ldx     settings+SETTING::SPEED
        lda     speeds,x
:       ldx     settings+SETTING::TIMER
        beq     :+
        ora     #LIT_TIMER
:       sta     PANEL_SETTINGS
        rts
.endproc

; Lights the words for what the deck is doing, and TAPE. Clobbers A, X and Y.
.proc   show_mode
        jsr     deck_is_lost
        lda     #0
        bcs     light
        ldx     is_on
        beq     tape
        lda     #LIT_REC | LIT_PAUSE
        ldx     recording
        cpx     #RECORDING::PAUSED
        beq     tape
        ldx     #0
next:   ldy     modes,x
        lda     deck_status,y
        and     modes+1,x
        cmp     modes+1,x
        beq     :+
        inx
        inx
        inx
        bra     next
:       lda     modes+2,x
tape:   tax
        jsr     is_tape_dark
        txa
        bcs     light
        ora     #LIT_TAPE
light:  sta     PANEL_MODE
        rts
.endproc

; Returns with carry set if TAPE should be dark. It blinks while a protected cassette is being refused. Clobbers A.
.proc   is_tape_dark
        lda     deck_status
        and     #DECK_NO_TAPE
        bne     dark
        lda     notice
        cmp     #NOTICE::PROTECTED
        bne     lit
        lda     notice_timer
        and     #BLINK_BIT
        bne     dark
lit:    clc
        rts
dark:   sec
        rts
.endproc

; Returns the segments of the number in A, from 0 to 99: its tens in X, and its units in A. Clobbers Y.
.proc   segments_of_number
        ldy     #0
:       cmp     #10
        bcc     :+
        sbc     #10
        iny
        bra     :-
:       bra     look_up
.endproc

; Returns the segments of A's two BCD digits: the tens in X, and the units in A. Clobbers Y.
.proc   segments_of
        pha
        lsr
        lsr
        lsr
        lsr
        tay
        pla
        and     #$0F
        ; Falls through.
.endproc

; Returns the segments of the digit in Y in X, and those of the digit in A in A. Clobbers Y.
.proc   look_up
        pha
        tya
        and     #$0F
        tay
        ldx     digits,y
        ply
        lda     digits,y
        rts
.endproc
