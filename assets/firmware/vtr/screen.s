; What the VTR keys into its output: the menu, or else what the deck is doing. None of it reaches the tape.

        .include "vtr.inc"

; Times, in draws.
STOP_TIME       = 90
NOTICE_TIME     = 90

NOTICE_WIDTH    = 9

        .zeropage
stop_timer:     .res 1
notice:         .res 1
notice_timer:   .res 1

        .rodata
; In the order of NOTICE.
notices:        .addr channel, speed, timer, protected

        .code

; Shows notice A for a while. Clobbers A.
.proc   show_notice
        sta     notice
        lda     #NOTICE_TIME
        sta     notice_timer
        rts
.endproc

; Call every other field. Clobbers A, X and Y.
.proc   screen_draw
        jsr     osd_clear
        lda     #OSD_HORIZONTAL + 3
        sta     osd_horizontal
        lda     #OSD_VERTICAL + 7
        sta     osd_vertical
        lda     page
        beq     :+
        stz     notice_timer
        jsr     menu_draw
        bra     flush

:       lda     #OSD_SIZE + OSD_SIZE_2
        sta     osd_sizes+2
        jsr     draw_notice
        lda     is_on
        beq     flush
        osd_at  2, 0, WHITE + OSD_BLINK
        jsr     deck_print_trouble
        jsr     deck_is_lost
        bcs     flush
        lda     settings+SETTING::DISPLAY
        beq     flush
        jsr     draw_state
flush:  jmp     osd_flush
.endproc

; Draws the deck's mode and counter, which stay for a while after it stops. Clobbers A, X and Y.
.proc   draw_state
        osd_at  0, 0, WHITE
        lda     recording
        cmp     #RECORDING::PAUSED
        bne     :+
        lda     #GLYPH::DOT
        jsr     osd_put
        osd_write "PAUSE"
        bra     busy
:       jsr     deck_print_state
        bcs     stopped
busy:   lda     #STOP_TIME
        sta     stop_timer
        bra     counter
stopped:
        lda     deck_status
        and     #DECK_NO_TAPE
        beq     :+
        stz     stop_timer
:       lda     stop_timer
        beq     done
        dec     stop_timer
        lda     #GLYPH::STOP
        jsr     osd_put
        osd_write "STOP"
counter:
        osd_at  0, OSD_COLUMNS - 7, WHITE
        jmp     deck_print_counter
done:   rts
.endproc

; Draws the notice, if one is up, with one of the four routines below. Clobbers A, X and Y.
.proc   draw_notice
        lda     notice_timer
        beq     :+
        dec     notice_timer
        osd_at  1, 0, WHITE
        lda     notice
        asl
        tax
        jmp     (notices,x)
:       rts
.endproc

.proc   channel
        lda     TUNER
        jmp     print_channel
.endproc

.proc   speed
        lda     #SETTING::SPEED
        ldx     #NOTICE_WIDTH
        jmp     print_setting
.endproc

.proc   timer
        lda     #SETTING::TIMER
        ldx     #NOTICE_WIDTH
        jmp     print_setting
.endproc

.proc   protected
        osd_write "TAPE PROTECTED"
        rts
.endproc
