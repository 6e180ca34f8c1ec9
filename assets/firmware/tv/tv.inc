; What the television firmware's files share.

        .include "board.inc"
        .include "osd.inc"
        .include "remote.inc"
        .include "uart.inc"

CHANNELS        = 5             ; The ones that up and down step through
LEVEL_MAX       = 24
WIDTH           = 12            ; The columns that fit inside the tube's edges at double speed

; Times, in fields.
BANNER_TIME     = 180
DIGIT_TIME      = 90
SNOW_TIME       = 120           ; Before the blue screen

; Indexes into `settings`. The first four are in the order of the decoder's registers.
.enum SETTING
        BRIGHTNESS
        CONTRAST
        COLOUR
        TINT
        VOLUME
        HOUR                    ; From here on they wrap round
        MINUTE
        COMB                    ; From here on they are shown as words
        BLUE_SCREEN
        SLEEP
        SIZE
        BACKGROUND
        BLINK
        SMOOTHING
        INPUT
        MOTION
        COUNT
.endenum

.enum MENU
        NONE
        MAIN
        PICTURE
        CLOCK
        DISPLAY
        SIGNAL
        RESET
        CANCEL                  ; From here on they are actions, which have only a title
        FACTORY
.endenum

; What the foot of the screen shows: a setting's index, or this.
FOOT_INFO       = $FF

; For this many fields, the menu keys are not for the television. A VTR writes here through the service port while its
; own menu is open, so the address must not change. It lies above BATTERY_RAM, where the stack never reaches.
borrow_timer    = $0120

; main.s
        .globalzp is_on, is_muted, is_stale, channel, first_digit
        .globalzp channel_timer, foot_timer, digit_timer, foot, snow_timer
        .global is_borrowed
        .global set_power, is_blue
; keys.s
        .global handle_key
; settings.s
        .globalzp settings
        .global defaults, maxima
        .global settings_init, settings_apply, setting_up, setting_down, print_setting
; battery.s
        .global lost_timer
        .global battery_restore, battery_update, factory_reset
; clock.s
        .globalzp second, sleep_minutes, sleep_seconds
        .global clock_poll, sleep_start, print_time
; menu.s
        .globalzp menu
        .global menu_open, menu_open_page, menu_key, menu_tick, menu_draw
; banner.s
        .global banner_draw, show_foot
