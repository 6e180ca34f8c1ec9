; Keeps the channel and the settings in the bytes of RAM that have a battery.
;
; They hold two copies of one record, which are written in turn, so that one is whole whenever the power fails. Nothing
; is written until the viewer changes something.

        .include "tv.inc"

RECORD_SIZE     = 16
LOST_TIME       = 240           ; How long MEMORY LOST stays up, in fields
; Where the checksum starts from. It is not 0, so that empty RAM fails the check. Change it with the record's layout.
SEED            = $A5

        .rodata
kept_settings:
        .byte   SETTING::BRIGHTNESS, SETTING::CONTRAST, SETTING::COLOUR, SETTING::TINT, SETTING::VOLUME
        .byte   SETTING::COMB, SETTING::BLUE_SCREEN, SETTING::INPUT, SETTING::MOTION
        .byte   SETTING::SIZE, SETTING::BACKGROUND, SETTING::BLINK, SETTING::SMOOTHING
KEPT    = * - kept_settings

; A record has those settings in that order, and then these.
CHANNEL         = KEPT
SUM             = KEPT + 1
SUM_OF_SUMS     = KEPT + 2
        .assert SUM_OF_SUMS + 1 = RECORD_SIZE, error, "the record does not fill its place"

        .segment "LATE_BSS"
lost_timer:     .res 1          ; Counts fields down while MEMORY LOST is shown
factory_channel: .res 1
running_sum:    .res 1
record:         .res RECORD_SIZE ; What BATTERY_RAM should hold

        .code

; Takes the channel and the settings from the first copy that is sound. Call after settings_init. Clobbers A, X and Y.
.proc   battery_restore
        stz     lost_timer
        lda     TUNER
        sta     factory_channel
        ldx     #RECORD_SIZE - 1
        jsr     read_copy
        bcs     use
        ldx     #2 * RECORD_SIZE - 1
        jsr     read_copy
        bcs     use

        ; RAM that is all zeros has never been used, so nothing has been lost.
        lda     #0
        ldx     #2 * RECORD_SIZE - 1
:       ora     BATTERY_RAM,x
        dex
        bpl     :-
        tax
        beq     :+
        lda     #LOST_TIME
        sta     lost_timer
:       jmp     fill_record

use:    ldy     #KEPT - 1
:       ldx     kept_settings,y
        lda     record,y
        sta     settings,x
        dey
        bpl     :-
        lda     record+CHANNEL
        sta     TUNER
        rts
.endproc

; Reads the copy whose last byte is at offset X into `record`. Returns with carry set if its checksum is right and every
; setting is in its range. Clobbers A, X and Y.
.proc   read_copy
        ldy     #RECORD_SIZE - 1
:       lda     BATTERY_RAM,x
        sta     record,y
        dex
        dey
        bpl     :-
        jsr     checksum
        cmp     record+SUM
        bne     bad
        cpx     record+SUM_OF_SUMS
        bne     bad
        ldy     #KEPT - 1
:       ldx     kept_settings,y
        lda     maxima,x
        cmp     record,y
        bcc     bad
        dey
        bpl     :-
        rts
bad:    clc
        rts
.endproc

; Returns the two sums of Fletcher's checksum of `record` in A and X. Clobbers Y.
.proc   checksum
        lda     #SEED
        ldx     #0
        ldy     #0
next:   clc
        adc     record,y
        pha
        stx     running_sum
        clc
        adc     running_sum
        tax
        pla
        iny
        cpy     #SUM
        bne     next
        rts
.endproc

; Puts the present channel and settings in `record`. Clobbers A, X and Y.
.proc   fill_record
        ldy     #KEPT - 1
:       ldx     kept_settings,y
        lda     settings,x
        sta     record,y
        dey
        bpl     :-
        lda     TUNER
        sta     record+CHANNEL
        rts
.endproc

; Writes both copies, if the channel or a setting has changed. Clobbers A, X and Y.
.proc   battery_update
        lda     TUNER
        cmp     record+CHANNEL
        bne     write
        ldy     #KEPT - 1
:       ldx     kept_settings,y
        lda     settings,x
        cmp     record,y
        bne     write
        dey
        bpl     :-
        rts
.endproc

.proc   write
        jsr     fill_record
        jsr     checksum
        sta     record+SUM
        stx     record+SUM_OF_SUMS
        ldx     #0
copy:   ldy     #0
:       lda     record,y
        sta     BATTERY_RAM,x
        inx
        iny
        cpy     #RECORD_SIZE
        bne     :-
        cpx     #2 * RECORD_SIZE
        bne     copy
        rts
.endproc

; Puts back the channel and the settings that the set was made with. The clock runs on. Clobbers A, X and Y.
.proc   factory_reset
        ldy     #KEPT - 1
:       ldx     kept_settings,y
        lda     defaults,x
        sta     settings,x
        dey
        bpl     :-
        lda     factory_channel
        sta     TUNER
        jsr     write           ; Even if nothing has changed, since the copies may be damaged
        lda     #1
        jmp     set_power
.endproc
