; What the VTR firmware's files share.

        .include "board.inc"
        .include "deck.inc"
        .include "osd.inc"
        .include "remote.inc"

LINE_INPUT      = 0
LAST_CHANNEL    = 5

; The buttons give the codes of the remote's keys. These two have no such key.
KEY_SPEED       = $50
KEY_TIMER       = $51

; Indexes into `settings`.
.enum SETTING
        HOUR
        MINUTE
        START_HOUR
        START_MINUTE
        LENGTH                  ; Of the timer's recording, in minutes
        TIMER_CHANNEL
        SPEED                   ; From here on they are shown as words
        DISPLAY
        TIMER
        COUNT
.endenum

.enum PAGE
        NONE
        MAIN
        CLOCK
        TIMER
.endenum

; What screen.s can say for a moment.
.enum NOTICE
        CHANNEL
        SPEED
        TIMER
        PROTECTED
.endenum

; The recording that has been asked for. The deck's status shows it only once the tape runs.
.enum RECORDING
        NONE
        RUNNING
        PAUSED
        CAMCORDER               ; Running, on the camcorder's order
.endenum

; main.s
        .globalzp has_front, is_on
; buttons.s
        .global buttons_scan, buttons_get
; camcorder.s
        .global camcorder_init, camcorder_listen, camcorder_irq, camcorder_serve
; clock.s
        .globalzp second, is_clock_set, is_blink_dark
        .global clock_poll, print_clock
; keys.s
        .globalzp recording
        .global handle_remote, handle_button, order_transport, start_recording, expect_recording, watch_recording
; menu.s
        .globalzp page, is_front_used
        .global menu_open, menu_open_page, menu_close, menu_key, menu_each_second, menu_draw
; panel.s
        .global panel_update
; screen.s
        .globalzp notice, notice_timer
        .global screen_draw, show_notice
; settings.s
        .globalzp settings
        .global settings_init, setting_up, setting_down, follow_speed, print_setting, print_channel
; television.s
        .global television_follow, television_show_vtr, television_borrow_keys, television_return_keys
; timer.s
        .globalzp minutes_left, is_start_chosen
        .global timer_suggest, timer_each_second, timer_each_minute, timer_cancel
