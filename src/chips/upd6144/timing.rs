//! Checks the input pins against the data sheet's minimum times. Nothing here changes what the chip does.

use super::pins::Pins;
use crate::signal::{Code, Warnings};
use crate::time::Time;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Event {
    DataChange,
    ClkRise,
    ClkFall,
    StbRise,
    StbFall,
    HsyncFall,
    HsyncRise,
    VsyncFall,
    VsyncRise,
}

impl Event {
    const COUNT: usize = Self::VsyncRise as usize + 1;
}

/// The least time that the sheet allows from one event to another.
struct Minimum {
    from: Event,
    to: Event,
    ns: u64,
    code: Code,
    /// The start of the warning's message, which the measured time completes.
    what: &'static str,
}

const MINIMUMS: [Minimum; 10] = [
    Minimum {
        from: Event::DataChange,
        to: Event::ClkRise,
        ns: 200,
        code: "osd-setup-time",
        what: "DATA was steady before CLK rose for",
    },
    Minimum {
        from: Event::ClkRise,
        to: Event::DataChange,
        ns: 200,
        code: "osd-hold-time",
        what: "DATA was held after CLK rose for",
    },
    Minimum {
        from: Event::ClkFall,
        to: Event::ClkRise,
        ns: 700,
        code: "osd-clock-width",
        what: "CLK was low for",
    },
    Minimum {
        from: Event::ClkRise,
        to: Event::ClkFall,
        ns: 700,
        code: "osd-clock-width",
        what: "CLK was high for",
    },
    Minimum {
        from: Event::ClkRise,
        to: Event::ClkRise,
        ns: 1600,
        code: "osd-clock-cycle",
        what: "a cycle of CLK took",
    },
    Minimum {
        from: Event::ClkRise,
        to: Event::StbRise,
        ns: 400,
        code: "osd-clock-to-strobe",
        what: "STB rose after the last clock by",
    },
    Minimum {
        from: Event::StbRise,
        to: Event::StbFall,
        ns: 1000,
        code: "osd-strobe-width",
        what: "STB was high for",
    },
    Minimum {
        from: Event::StbRise,
        to: Event::ClkRise,
        ns: 4000,
        code: "osd-strobe-to-clock",
        what: "CLK rose after the strobe by",
    },
    Minimum {
        from: Event::HsyncFall,
        to: Event::HsyncRise,
        ns: 4000,
        code: "osd-sync-width",
        what: "HSYNC was low for",
    },
    Minimum {
        from: Event::VsyncFall,
        to: Event::VsyncRise,
        ns: 4000,
        code: "osd-sync-width",
        what: "VSYNC was low for",
    },
];

impl Minimum {
    #[inline(always)]
    fn check(&self, then: Time, now: Time, warnings: &mut Warnings) {
        let elapsed = now.since(then);
        if elapsed < Time::from_ns(self.ns) {
            warnings.raise(self.code, now, || {
                format!(
                    "{} {} ns; the sheet asks for at least {} ns",
                    self.what,
                    elapsed.as_ns(),
                    self.ns
                )
            });
        }
    }
}

/// When each pin last moved.
#[derive(Clone, Debug, Default)]
pub(super) struct PinTimes {
    last: [Option<Time>; Event::COUNT],
    clocks_since_strobe: u8,
}

impl PinTimes {
    /// Checks and records the edges of one instant.
    ///
    /// They count in the order below, so DATA that is written together with CLK has no set-up time.
    pub fn check(&mut self, now: Time, rose: Pins, fell: Pins, warnings: &mut Warnings) {
        if (rose | fell).contains(Pins::DATA) {
            self.record(Event::DataChange, now, warnings);
        }
        if rose.contains(Pins::CLK) {
            self.record(Event::ClkRise, now, warnings);
            self.clocks_since_strobe = self.clocks_since_strobe.saturating_add(1);
        }
        if fell.contains(Pins::CLK) {
            self.record(Event::ClkFall, now, warnings);
        }
        if rose.contains(Pins::STB) {
            self.record(Event::StbRise, now, warnings);
            self.check_bit_count(now, warnings);
        }
        if fell.contains(Pins::STB) {
            self.record(Event::StbFall, now, warnings);
        }
        if fell.contains(Pins::HSYNC) {
            self.record(Event::HsyncFall, now, warnings);
        }
        if rose.contains(Pins::HSYNC) {
            self.record(Event::HsyncRise, now, warnings);
        }
        if fell.contains(Pins::VSYNC) {
            self.record(Event::VsyncFall, now, warnings);
        }
        if rose.contains(Pins::VSYNC) {
            self.record(Event::VsyncRise, now, warnings);
        }
    }

    /// This is inlined so that each call compiles to the comparisons for its own event, with no loop.
    #[inline(always)]
    fn record(&mut self, event: Event, now: Time, warnings: &mut Warnings) {
        for minimum in &MINIMUMS {
            if minimum.to == event
                && let Some(then) = self.last[minimum.from as usize]
            {
                minimum.check(then, now, warnings);
            }
        }
        self.last[event as usize] = Some(now);
    }

    /// A strobe should follow a whole byte, or no clocks at all.
    fn check_bit_count(&mut self, now: Time, warnings: &mut Warnings) {
        let clocks = std::mem::take(&mut self.clocks_since_strobe);
        if (1..8).contains(&clocks) {
            warnings.raise("osd-bit-count", now, || {
                format!("a strobe came after {clocks} clocks; a command has 8")
            });
        }
    }
}
