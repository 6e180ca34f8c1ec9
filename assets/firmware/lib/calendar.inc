; The interface of calendar.s.

; Indexes into `calendar`. The year has only its last two digits.
.enum CALENDAR
        MONTH
        DAY
        YEAR
        HOUR
        MINUTE
        COUNT
.endenum

        .globalzp calendar, calendar_second, calendar_century
        .global calendar_init, calendar_poll, calendar_step
