; The layout of a design's tables. They start at `design`, and an offset in them counts from there.

MOST_PAGES      = 48
NONE            = $FF

.struct HEADER
        appliance       .byte   ; The HAS_ bits
        digits          .byte 10 ; The font's codes for 0 to 9
        calendar        .byte 5 ; The date at power-on, in the order of CALENDAR
        second          .byte
        century         .byte
        key_triggers    .word   ; The offsets of four lists of triggers
        state_triggers  .word
        change_triggers .word
        time_triggers   .word
        pages           .word   ; The offset of a list of each page's offset
        variable_count  .byte
        variables       .word   ; Each one's value at power-on
.endstruct

HAS_CAMERA      = $01
HAS_DECK        = $02
HAS_TUNER       = $04

; Everything that can be shown or tested is a 16-bit value with one of these numbers.
.enum SOURCE
        TAPE_COUNTER
        TAPE_REMAINING
        MINUTES_REMAINING
        DECK_MODE
        TAPE_SPEED
        ZOOM
        FOCUS_MODE
        WHITE_BALANCE
        FADER
        CHARGE
        CHANNEL
        VOLUME
        MUTE
        BRIGHTNESS              ; These four are in the order of the decoder's registers
        CONTRAST
        COLOUR
        TINT
        TIME
        YEAR
        MONTH
        DAY
        HOUR
        MINUTE
        SECOND
        TAPE_USED               ; Shares of the cassette, from 0 to 255
        TAPE_LEFT
        NO_TAPE                 ; These four are 0 or 1
        TAPE_END
        NO_SIGNAL
        CAMERA_OFF
        LAST_KEY
        FIELDS_SHOWN            ; How long the page has been shown
        VARIABLES               ; The design's first variable
.endenum

; The values of SOURCE::DECK_MODE.
.enum MODE
        STOP
        PLAY
        RECORD
        PAUSE
        FORWARD
        REWIND
        EJECT
.endenum

; It is true if the value is from `lowest` to `highest`, unless `is_inverted` is 1.
.struct CONDITION
        source          .byte
        lowest          .word
        highest         .word
        is_inverted     .byte
.endstruct

; A list of these ends with a `to` of NONE.
.struct TRIGGER
        to              .byte
        from            .byte   ; NONE stands for any page
        condition       .tag CONDITION
.endstruct

; How Left and Right change a value.
.struct RANGE
        source          .byte   ; NONE if they change nothing
        lowest          .word
        highest         .word
        step            .word
        past_highest    .word   ; Where a step past each end arrives
        past_lowest     .word
.endstruct

.struct ROW
        range           .tag RANGE
        cell            .byte   ; Where its cursor goes
        condition       .tag CONDITION
        action          .byte   ; What OK does
        target          .byte   ; That action's page, key or source
        value           .word
.endstruct

; These index a table of addresses, and so do the instructions below.
.enum ACTION
        NOTHING = 0
        OPEN = 2
        BACK = 4
        PRESS = 6
        CHANGE = 8
.endenum

; The page's rows follow this, and the instructions that draw it follow them.
.struct PAGE
        horizontal      .byte   ; Commands, as osd.inc describes them
        vertical        .byte
        sizes           .byte 6
        background      .byte
        control         .byte
        display         .byte
        cursor_pen      .byte
        cursor_code     .byte
        row_count       .byte
.endstruct

; A byte below these is a character, and one from OSD_ATTRIBUTE up is a pen. The arithmetic works on one number.
.enum DRAW
        FINISH = $40
        MOVE = $42              ; A cell
        ONLY_IF = $44           ; A condition, and a word that counts the bytes to skip if it is false
        LOAD = $46              ; A source
        ADD = $48               ; A word
        DIVIDE = $4A            ; A word
        REMAINDER = $4C         ; A word
        DIGITS = $4E            ; How many, and the code of a leading zero
        CHOICE = $50            ; The width of a word, how many words there are, and their codes
        GAUGE = $52             ; A code, and a count of (a word, and the code to show from that value up)
.endenum

        .global design
