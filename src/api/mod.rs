//! What the library offers other programs, besides the processor. Each wraps a private type, which is then free to change.

#[cfg(feature = "app")]
pub mod tv;
pub mod uart;
pub mod upd6144;

use crate::signal::Warnings;
use crate::time::Time;
use std::time::Duration;

/// A rule of a data sheet that has been broken.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// A stable name, such as `osd-setup-time`.
    pub code: &'static str,
    /// What was measured the first time, and what the sheet asks for.
    pub message: String,
    /// How often it has happened.
    pub count: u64,
}

fn listed(warnings: &Warnings) -> Vec<Warning> {
    warnings
        .iter()
        .map(|warning| Warning {
            code: warning.code,
            message: warning.message.clone(),
            count: warning.count,
        })
        .collect()
}

/// Time stands still after four years, and never goes back.
fn time_from(now: Duration, latest: Time) -> Time {
    Time::from_ns(now.as_nanos().min(1 << 57) as u64).max(latest)
}
