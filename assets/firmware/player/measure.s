; Turns what the calendar, the camera, the deck and the tuner say into the values of their sources.

        .include "shared.inc"

SNOW_ROUNDS     = 30            ; With no station, before that counts as no signal

        .zeropage
snow_rounds:    .res 1
share:          .res 1
has_length:     .res 1          ; $FF, or 0 if there is no tape to take a share of

        .rodata
; A status byte, bits of which one must be set in it, and the mode. The first that fits is used.
modes:  .byte   0, DECK_NO_TAPE, MODE::EJECT
        .byte   1, DECK_EJECT, MODE::EJECT
        .byte   1, DECK_RECORD, MODE::RECORD
        .byte   1, DECK_PLAY, MODE::PLAY
        .byte   1, DECK_STOP, MODE::STOP
        .byte   1, DECK_FORWARD, MODE::FORWARD
        .byte   2, DECK_STILL, MODE::PAUSE
        .byte   2, DECK_REVERSE, MODE::REWIND
        .byte   2, DECK_SEARCH, MODE::FORWARD
MODE_BYTES = * - modes

; Gives a source the value in A. Clobbers A and X.
.macro  report source
        ldx     #SOURCE::source
        jsr     store_byte
.endmacro

; Gives a source 1 if A is not 0, and otherwise 0. Clobbers A and X.
.macro  report_flag source
        cmp     #1
        lda     #0
        rol
        report  source
.endmacro

        .code

; Clobbers A, X and Y.
.proc   measure
        jsr     measure_calendar
        unless_has HAS_CAMERA, :+
        jsr     measure_camera
:       unless_has HAS_DECK, :+
        jsr     measure_deck
        jsr     measure_tape
:       unless_has HAS_TUNER, :+
        jsr     measure_tuner
:       rts
.endproc

.proc   measure_calendar
        lda     calendar+CALENDAR::MONTH
        report  MONTH
        lda     calendar+CALENDAR::DAY
        report  DAY
        lda     calendar_second
        report  SECOND
        lda     calendar+CALENDAR::MINUTE
        report  MINUTE
        lda     calendar+CALENDAR::HOUR
        report  HOUR
        lda     calendar+CALENDAR::MINUTE
        ldy     #60
        jsr     multiply_add
        ldx     #SOURCE::TIME
        jsr     store_number

        lda     calendar_century
        sta     number
        stz     number+1
        lda     calendar+CALENDAR::YEAR
        ldy     #100
        jsr     multiply_add
        ldx     #SOURCE::YEAR
        jmp     store_number
.endproc

.proc   measure_camera
        lda     BATTERY
        report  CHARGE
        lda     focus_mode
        and     #1
        report  FOCUS_MODE
        lda     balance
        report  WHITE_BALANCE
        lda     fader
        and     #1
        eor     #1
        report  FADER
        lda     power
        and     #1
        report  CAMERA_OFF

        ; 25/16 of it takes 64 to 100.
        lda     zoom
        sta     number
        lda     #0
        ldy     #25
        jsr     multiply_add
        ldx     #4
:       lsr     number+1
        ror     number
        dex
        bne     :-
        ldx     #SOURCE::ZOOM
        jmp     store_number
.endproc

.proc   measure_deck
        ldx     #0
next:   ldy     modes,x
        lda     deck_status,y
        and     modes+1,x
        bne     found
        inx
        inx
        inx
        cpx     #MODE_BYTES
        bne     next
        lda     #MODE::STOP
        bra     mode
found:  lda     modes+2,x
mode:   report  DECK_MODE

        lda     deck_status+DECK_SPEED_BYTE
        report  TAPE_SPEED
        lda     deck_status
        and     #DECK_NO_TAPE
        report_flag NO_TAPE
        lda     deck_status+8
        and     #DECK_NEAR_END | DECK_AT_END
        report_flag TAPE_END
        rts
.endproc

.proc   measure_tape
        ldx     #deck_time
        jsr     seconds_of
        ldx     #SOURCE::TAPE_COUNTER
        jsr     store_number
        ldx     #deck_remaining
        jsr     seconds_of
        ldx     #SOURCE::TAPE_REMAINING
        jsr     store_number

        lda     #59             ; So that it is rounded up
        ldy     #1
        jsr     multiply_add
        lda     #60
        sta     operand
        stz     operand+1
        jsr     divide
        ldx     #SOURCE::MINUTES_REMAINING
        jsr     store_number

        jsr     find_share
        lda     share
        and     has_length
        report  TAPE_USED
        lda     share
        eor     #$FF
        and     has_length
        report  TAPE_LEFT
        rts
.endproc

; Puts in `number` the seconds of the time code that is at X in the zero page. Clobbers A and Y.
.proc   seconds_of
        lda     3,x
        jsr     from_bcd
        sta     number
        stz     number+1
        lda     2,x
        jsr     :+
        lda     1,x
:       jsr     from_bcd
        ldy     #60
        jmp     multiply_add
.endproc

; Turns A's two BCD digits into binary. Clobbers `operand`.
.proc   from_bcd
        pha
        and     #$F0
        lsr                     ; Eight times the tens
        sta     operand
        lsr
        lsr
        adc     operand
        sta     operand
        pla
        and     #$0F
        adc     operand
        rts
.endproc

; Puts in `share` the first eight binary places of the counter divided by the cassette's length. Clobbers A, X and Y.
.proc   find_share
        ldx     #SOURCE::TAPE_COUNTER
        jsr     load_value
        clc
        lda     number
        adc     values_low+SOURCE::TAPE_REMAINING
        sta     operand
        lda     number+1
        adc     values_high+SOURCE::TAPE_REMAINING
        sta     operand+1
        ora     operand
        beq     :+
        lda     #$FF
:       sta     has_length
        ldx     #8
next:   asl     number
        rol     number+1
        sec
        lda     number
        sbc     operand
        tay
        lda     number+1
        sbc     operand+1
        bcc     :+
        sty     number
        sta     number+1
:       rol     share
        dex
        bne     next
        rts
.endproc

.proc   measure_tuner
        lda     TUNER
        report  CHANNEL
        lda     SYNC_PORT
        and     #LOCKED
        beq     snow
        stz     snow_rounds
snow:   lda     snow_rounds
        cmp     #SNOW_ROUNDS
        bcs     :+
        inc     snow_rounds
:       lda     #0
        rol
        report  NO_SIGNAL
        rts
.endproc
