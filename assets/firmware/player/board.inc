; The registers of every board that a design runs on. The player touches only those that its appliance has.

OSD_PORT        = $8000         ; Write only
OSD_DATA        = $01
OSD_CLK         = $02
OSD_STB         = $04

SYNC_PORT       = $8001         ; Read only
HSYNC           = $01           ; Low during sync
VSYNC           = $02           ; Low during sync; its fall is also NMI
LOCKED          = $04           ; High while the deflection follows a station
ONE_HZ          = $08

BATTERY         = $8002         ; Read only, in percent

TUNER           = $8010
DECODER_LEVELS  = $8020         ; Brightness, contrast, colour and tint; 128 is the middle
SPEAKER_VOLUME  = $8030
SPEAKER_MUTE    = $8031
TUBE_POWER      = $8040

UART            = $9000         ; ST16C450, from the remote
UART_CRYSTAL_HZ = 1843200
UART_BAUD       = 9600

DUART           = $A000         ; ST16C2550: the camera on channel A, and the deck on B
DUART_CRYSTAL_HZ = 1843200
