; The page that lies over the programme: the channel at the top, a message in the middle and a bar at the foot.
;
; The chip's six lines stack with no gap, so two of them are left empty and made tall to spread out the rest.

        .include "tv.inc"

TOP             = 0
MIDDLE          = 2
FOOT            = 4
GOOD_NIGHT_S    = 10

        .rodata
; By the background setting. A solid one would hide the programme, so boxes stand in for it.
backgrounds:
        .byte   OSD_NONE, OSD_FRINGE, OSD_SQUARE, OSD_SQUARE

        .code

; Shows A at the foot for a while: a setting, or FOOT_INFO. Clobbers A.
.proc   show_foot
        sta     foot
        lda     #BANNER_TIME
        sta     foot_timer
        rts
.endproc

; Clobbers A, X and Y.
.proc   banner_draw
        lda     #OSD_SIZE + OSD_SIZE_4
        sta     osd_sizes+1
        lda     #OSD_SIZE + OSD_SIZE_3
        sta     osd_sizes+3
        ldx     settings+SETTING::BACKGROUND
        lda     backgrounds,x
        ora     #OSD_BACKGROUND
        sta     osd_background
        jsr     draw_top
        jsr     draw_middle
        jmp     draw_foot
.endproc

.proc   draw_top
        lda     is_muted
        beq     :+
        osd_at  TOP, 0, RED + OSD_BLINK
        osd_write "MUTE"
:       lda     channel_timer
        beq     done
        osd_at  TOP, WIDTH - 5, GREEN
        lda     digit_timer
        beq     number
        lda     first_digit
        bne     number
        osd_write "CH 0-"
        rts
number: lda     channel
        bne     :+
        osd_write "VIDEO"
        rts
:       cmp     #100
        bcs     done
        osd_write "CH "
        lda     channel
        jmp     osd_number
done:   rts
.endproc

.proc   draw_middle
        lda     sleep_minutes
        cmp     #1
        bne     :+
        lda     sleep_seconds
        cmp     #GOOD_NIGHT_S + 1
        bcs     :+
        osd_at  MIDDLE, 1, YELLOW + OSD_BLINK
        osd_write "GOOD NIGHT"
        rts
:       lda     lost_timer
        beq     :+
        osd_at  MIDDLE, 0, YELLOW
        osd_write "MEMORY LOST"
        rts
:       jsr     is_blue
        bcc     :+
        osd_at  MIDDLE, 1, WHITE
        osd_write "NO SIGNAL"
:       rts
.endproc

.proc   draw_foot
        lda     foot_timer
        beq     done
        lda     foot
        cmp     #FOOT_INFO
        beq     draw_info
        osd_at  FOOT, 0, WHITE
        lda     foot
        jsr     print_setting
        ldx     foot
        cpx     #SETTING::VOLUME + 1
        bcs     done
        osd_at  FOOT + 1, 0, GREEN
        lda     settings,x
        ldy     #LEVEL_MAX / 2
        jmp     osd_bar
done:   rts
.endproc

.proc   draw_info
        lda     sleep_minutes
        beq     :+
        osd_at  FOOT, 0, YELLOW
        osd_write "SLEEP "
        lda     sleep_minutes
        jsr     osd_number
:       osd_at  FOOT + 1, 0, WHITE
        jmp     print_time
.endproc
