; The VTR controller's registers. scenes/studio.ron describes the same board to Overscan.

OSD_PORT        = $8000         ; Write only
OSD_DATA        = $01
OSD_CLK         = $02
OSD_STB         = $04

SYNC_PORT       = $8001         ; Read only
HSYNC           = $01           ; Low during sync
VSYNC           = $02           ; Low during sync; its fall is also NMI

UART            = $9000         ; ST16C450, from the remote
UART_CRYSTAL_HZ = 1843200
UART_BAUD       = 9600

DUART           = $A000         ; ST16C2550: the camcorder on channel A, and the deck on B
DUART_CRYSTAL_HZ = 1843200

CONSOLE         = $B000         ; MC6850, to the television's service port

; A board without the rest of these parts still plays tapes. On such a board ONE_HZ is never low.
ONE_HZ          = $08           ; In SYNC_PORT; it falls as each second begins

BUTTONS         = $8002         ; Two ports, read only; a bit is low while its button is pressed
TUNER           = $8010         ; 0 is the line input

PANEL_CHANNEL   = $8020         ; Two digits; bits 0 to 6 are segments a to g
PANEL_COUNTER   = $8022         ; Five digits
PANEL_CLOCK     = $8027         ; Four digits
PANEL_COLON     = $80           ; After the digit
PANEL_MODE      = $802B
LIT_PLAY        = $01
LIT_REC         = $02
LIT_PAUSE       = $04
LIT_REW         = $08
LIT_FF          = $10
LIT_STOP        = $20
LIT_EJECT       = $40
LIT_TAPE        = $80
PANEL_SETTINGS  = $802C
LIT_SP          = $01
LIT_LP          = $02
LIT_EP          = $04
LIT_TIMER       = $08
