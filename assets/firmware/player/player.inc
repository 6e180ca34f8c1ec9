; The interface of the player, which runs a design from its tables.

; Shows the first page. The zero page must have been cleared, and remote_init called. Clobbers A, X and Y.
        .global player_init
; Does a field's work if a new field has begun, and otherwise returns at once. Call it again and again.
; Clobbers A, X and Y.
        .global player_poll
; Call once a field, from the NMI handler, in place of remote_tick. Clobbers A.
        .global player_tick
; Returns the value of source A in A (low) and X (high).
        .global player_value
; Gives source Y the value in A (low) and X (high), as a menu would. It must be one that a menu can change.
; Clobbers A, X and Y.
        .global player_change
; Opens page A, as a menu would. Clobbers A, X and Y.
        .global player_open
; The number of the page that is shown. Only read it.
        .globalzp player_page
