; The player under the names that player.h gives it.

        .include "player.inc"

        .export _player_init := player_init, _player_poll := player_poll
        .export _player_value := player_value, _player_open := player_open
        .exportzp _player_page := player_page
        .export _player_change
        .import popa

        .code

.proc   _player_change
        pha
        phx
        jsr     popa
        tay
        plx
        pla
        jmp     player_change
.endproc
