; Sony's 9-pin protocol, and the interface of deck.s.

; A frame's first byte is its group plus the number of its data bytes.
NINE_PIN_SYSTEM_REPLY = $10
NINE_PIN_TRANSPORT = $20
NINE_PIN_SENSE  = $60
NINE_PIN_SENSE_REPLY = $70
; Its second byte is the command.
NINE_PIN_ACK    = $01           ; A system reply
NINE_PIN_RECORD = $02           ; A transport command
NINE_PIN_TIME_CODE = $04        ; A sense reply
NINE_PIN_STATUS = $20           ; A sense command, and its reply

STATUS_BYTES    = 9
; Status byte 0
DECK_NO_TAPE    = $20
; Byte 1
DECK_PLAY       = $01
DECK_RECORD     = $02
DECK_FORWARD    = $04
DECK_REWIND     = $08
DECK_EJECT      = $10
DECK_STOP       = $20
; Byte 2
DECK_STILL      = $02
DECK_REVERSE    = $04
DECK_SEARCH     = $38           ; Variable, jog or shuttle
; This byte is the speed for recording: 0 is SP, 1 is LP and 2 is EP
DECK_SPEED_BYTE = 7
; This byte is about the tape
DECK_TAPE_BYTE  = 8
DECK_PROTECTED  = $01
DECK_AT_END     = $10
DECK_NEAR_END   = $20

        .globalzp deck_status, deck_time, deck_remaining, deck_order, deck_silence
        .global deck_init, deck_poll, deck_key, deck_is_lost, deck_set_speed, deck_ask_remaining
        .global deck_print_state, deck_print_counter, deck_print_trouble
        .global nine_pin_read, nine_pin_write
