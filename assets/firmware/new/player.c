/* Starts the player. Code of your own can go in the loop. */

#include "names.h"
#include "player.h"

void main(void)
{
    player_init();
    for (;;) {
        player_poll();
    }
}
