; The television's firmware: start-up, interrupts and the main loop.
;
; Keys and timers only change variables and mark the screen stale. The page is then drawn afresh from them.

        .include "tv.inc"
        .include "console.inc"
        .include "monitor.inc"

        .zeropage
fields_due:     .res 1          ; Counted up by NMI, and down by the main loop
is_on:          .res 1
is_muted:       .res 1
is_stale:       .res 1
channel:        .res 1
first_digit:    .res 1
foot:           .res 1
left_margin:    .res 1
timers:                         ; Each counts fields down to 0
channel_timer:  .res 1
foot_timer:     .res 1
digit_timer:    .res 1
snow_timer:     .res 1
TIMERS  = * - timers

        .segment "LATE_BSS"
is_borrowed:    .res 1          ; Whether borrow_timer was running in this field

        .code

.proc   reset
        ldx     #$FF
        txs
        jsr     remote_init     ; First, so that no key is missed
:       stz     $00,x
        dex
        bne     :-
        stz     $00
        stz     borrow_timer
        stz     is_borrowed
        jsr     console_init
        cli
        jsr     settings_init
        jsr     battery_restore
        jsr     osd_init
        jsr     centre_text
        lda     #1
        jsr     set_power
        console_write {"Overscan TV service port", CR}
        jsr     monitor_init

loop:   jsr     monitor_poll
        jsr     remote_get
        bcc     :+
        jsr     handle_key
:       lda     fields_due
        beq     loop
        dec     fields_due
        jsr     each_field
        lda     is_stale
        beq     loop
        stz     is_stale
        jsr     settings_apply
        jsr     draw
        jsr     battery_update
        bra     loop
.endproc

; Times one scan line, to learn whether the set scans at double speed. Clobbers A and X.
.proc   centre_text
        lda     #VSYNC          ; Just after VSYNC, no NMI can spoil the count
:       bit     SYNC_PORT
        bne     :-
:       bit     SYNC_PORT
        beq     :-
        lda     #HSYNC
:       bit     SYNC_PORT
        bne     :-
        ; At double speed the next pulse comes in 64 cycles, and otherwise in 127.
        ldx     #7
:       dex
        bne     :-
        .repeat 10
        and     SYNC_PORT
        .endrepeat
        ldx     #OSD_HORIZONTAL + 2
        cmp     #0
        beq     :+
        ldx     #OSD_HORIZONTAL + 12
:       stx     left_margin
        rts
.endproc

.proc   nmi
        pha
        inc     fields_due
        jsr     remote_tick
        pla
        rti
.endproc

.proc   irq
        pha
        phx
        jsr     uart_irq
        jsr     console_irq
        plx
        pla
        rti
.endproc

; Switches on if A is 1, or to standby if it is 0. Clobbers A, X and Y.
.proc   set_power
        sta     is_on
        stz     is_muted
        stz     menu
        stz     foot_timer
        stz     digit_timer
        lda     #$FF            ; So that the channel is announced
        sta     channel
        stz     settings+SETTING::SLEEP
        smb0    is_stale
        jmp     sleep_start
.endproc

; Returns with carry set if the blue screen should hide the picture. Clobbers A.
.proc   is_blue
        clc
        lda     snow_timer
        bne     :+
        lda     settings+SETTING::BLUE_SCREEN
        lsr
:       rts
.endproc

.proc   each_field
        jsr     clock_poll
        jsr     menu_tick

        ; The tuner's register is the one record of the channel, whoever set it.
        lda     TUNER
        cmp     channel
        beq     :+
        sta     channel
        lda     #BANNER_TIME
        sta     channel_timer
        smb0    is_stale
        bra     has_signal
:       lda     #LOCKED
        bit     SYNC_PORT
        beq     count_down
has_signal:
        lda     snow_timer
        bne     :+
        smb0    is_stale
:       lda     #SNOW_TIME
        sta     snow_timer

count_down:
        ldx     #TIMERS - 1
next:   lda     timers,x
        beq     :+
        dec     timers,x
        bne     :+
        smb0    is_stale
:       dex
        bpl     next
        lda     lost_timer
        beq     yield_to_vtr
        dec     lost_timer
        bne     yield_to_vtr
        smb0    is_stale
        ; Falls through.
.endproc

; While a VTR has the menu keys, the television keeps out of the way of its menu. Clobbers A and X.
.proc   yield_to_vtr
        ldx     #0
        lda     borrow_timer
        beq     :+
        dec     borrow_timer
        stz     menu
        stz     channel_timer
        inx
:       cpx     is_borrowed
        beq     done
        stx     is_borrowed
        smb0    is_stale
done:   rts
.endproc

.proc   draw
        jsr     osd_clear
        lda     left_margin
        sta     osd_horizontal
        lda     is_on
        beq     flush

        lda     settings+SETTING::BLINK
        asl
        ora     #OSD_CONTROL + OSD_OSCILLATOR
        sta     osd_control
        lda     settings+SETTING::SMOOTHING
        asl
        ora     #OSD_DISPLAY + OSD_SYNC_WRITES + OSD_ON
        sta     osd_display

        ; While a level is being adjusted, the menu gives way to its bar so that the picture can be seen.
        lda     menu
        beq     banner
        lda     foot_timer
        bne     banner
        jsr     menu_draw
        bra     blue
banner: jsr     banner_draw

blue:   jsr     is_blue
        bcc     flush
        lda     #OSD_BACKGROUND + OSD_SOLID + BLUE
        sta     osd_background
flush:  jmp     osd_flush
.endproc

        .segment "VECTORS"
        .addr   nmi, reset, irq
