; The television's registers. scenes/tv.ron describes the same board to Overscan.

BATTERY_RAM     = $0100         ; 32 bytes under the stack, which last while the set is unplugged

OSD_PORT        = $8000         ; Write only
OSD_DATA        = $01
OSD_CLK         = $02
OSD_STB         = $04

SYNC_PORT       = $8001         ; Read only
HSYNC           = $01           ; Low during sync
VSYNC           = $02           ; Low during sync; its fall is also NMI
LOCKED          = $04           ; High while the deflection follows a station
ONE_HZ          = $08

TUNER           = $8010
TUNER_INPUT     = $8011         ; 0 for a channel, 1 for S-Video and 2 for RGB
DECODER_LEVELS  = $8020         ; Brightness, contrast, colour and tint; 128 is the middle
DECODER_COMB    = $8024         ; Its delay lines: 0, 1 or 2
DECODER_INPUT   = $8025
DOUBLER_MOTION  = $8028
SPEAKER_VOLUME  = $8030
SPEAKER_MUTE    = $8031
TUBE_POWER      = $8040

UART            = $9000         ; ST16C450, from the remote
UART_CRYSTAL_HZ = 1843200
UART_BAUD       = 9600

CONSOLE         = $A000         ; MC6850, the service port
