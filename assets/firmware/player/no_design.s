; Marks the free end of the ROM, which Overscan fills with a design's tables. An exported project has tables.s instead.
;
; The addresses after the mark are those that Overscan needs to change a design while it runs.

        .include "shared.inc"

        .segment "DESIGN"
design: .byte   "NO DESIGN"
        .addr   is_busy, is_stale, player_page, depth, open_pages, open_states, open_rows, values_low, values_high
