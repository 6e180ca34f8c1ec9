//! How a command ended.

use std::process::ExitCode;

/// The program's exit status. Of several outcomes, the greatest is the one that is reported.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Success = 0,
    /// A scenario failed, or a warning was denied.
    Failure = 1,
    BadInput = 2,
    /// A signal cut a run short.
    Interrupted = 130,
}

impl From<Outcome> for ExitCode {
    fn from(outcome: Outcome) -> Self {
        Self::from(outcome as u8)
    }
}
