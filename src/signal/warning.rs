use crate::time::Time;
use std::fmt;

/// A stable name for one way of breaking a data sheet's rules, such as `osd-setup-time`.
pub type Code = &'static str;

/// Every code, between spaces.
const CODES: &str = "osd-setup-time osd-hold-time osd-clock-width osd-clock-cycle osd-clock-to-strobe osd-strobe-width \
    osd-strobe-to-clock osd-sync-width osd-write-sync osd-no-format-reset osd-oscillator-stopped osd-oscillator-range \
    osd-bit-count osd-bad-command osd-horizontal-zero osd-off-screen uart-overrun uart-framing uart-parity \
    uart-baud-mismatch uart-tx-overwrite uart-int-disabled acia-no-master-reset cpu-undefined-opcode cpu-stack-wrap \
    bus-unmapped bus-rom-write tape-write-failed tape-damaged";

pub fn codes() -> impl Iterator<Item = Code> + Clone {
    CODES.split(' ')
}

/// The first time that a rule was broken, and how often it has been since.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub code: Code,
    pub count: u64,
    pub time: Time,
    pub latest: Time,
    /// The instruction responsible. A chip cannot know it, so the board fills it in.
    pub pc: Option<u16>,
    /// What was measured, and what the sheet asks for.
    pub message: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} [{}, ", self.message, self.code)?;
        if self.count > 1 {
            write!(f, "{} times, first ", self.count)?;
        }
        write!(f, "at {:.6} s", self.time.as_seconds())?;
        self.pc
            .iter()
            .try_for_each(|pc| write!(f, ", PC ${pc:04X}"))?;
        f.write_str("]")
    }
}

/// One part's warnings. Repeats are only counted, so memory does not grow.
#[derive(Clone, Debug, Default)]
pub struct Warnings {
    list: Vec<Warning>,
    has_news: bool,
}

impl Warnings {
    #[cold]
    pub fn raise(&mut self, code: Code, time: Time, message: impl FnOnce() -> String) {
        match self.list.iter_mut().find(|warning| warning.code == code) {
            Some(warning) => (warning.count, warning.latest) = (warning.count + 1, time),
            None => {
                self.list.push(Warning {
                    code,
                    count: 1,
                    time,
                    latest: time,
                    pc: None,
                    message: message(),
                });
                self.has_news = true;
                debug_assert!(codes().any(|known| known == code));
            }
        }
    }

    /// For a part that has something else to lay to the firmware.
    pub fn ask_for_blame(&mut self) {
        self.has_news = true;
    }

    /// Whether there has been anything new to blame since the last call.
    pub fn take_news(&mut self) -> bool {
        std::mem::take(&mut self.has_news)
    }

    /// Gives each new warning the instruction that `pc_at` finds for its time.
    pub fn blame(&mut self, pc_at: impl Fn(Time) -> u16) {
        for warning in self.list.iter_mut().filter(|warning| warning.pc.is_none()) {
            warning.pc = Some(pc_at(warning.time));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Warning> {
        self.list.iter()
    }

    #[cfg(test)]
    pub fn codes(&self) -> Vec<Code> {
        self.iter().map(|warning| warning.code).collect()
    }
}
