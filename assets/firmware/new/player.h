/* The player, which runs a design from its tables. names.h has the numbers of the design's pages and sources. */

#ifndef PLAYER_H
#define PLAYER_H

/* Shows the first page. From then on the player takes the remote's keys. */
void player_init(void);
/* Does a field's work if a new field has begun, and otherwise returns at once. Call it again and again. */
void player_poll(void);
unsigned __fastcall__ player_value(unsigned char source);
/* Changes a value as a menu would. The source must be one that a menu can change. */
void __fastcall__ player_change(unsigned char source, unsigned value);
/* Opens a page as a menu would. */
void __fastcall__ player_open(unsigned char page);

/* The page that is shown. */
extern const volatile unsigned char player_page;
#pragma zpsym("player_page")

#endif
