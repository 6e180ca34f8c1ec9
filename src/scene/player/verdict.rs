//! The result of one look at an expectation, and the errors for one whose result is known already.

use crate::error::Error;
use std::fmt::Display;

/// Whether an expectation is true at this moment. One that is not may still become so.
pub enum Verdict {
    Met,
    /// Says what was found instead, for the message if the step runs out of time.
    Unmet(String),
}

/// The error for an expectation that would be met whatever the machine did, and so tests nothing.
pub fn can_never_fail(reason: impl Display) -> Error {
    Error::new(format!("this step can never fail: {reason}"))
}

/// The error for an expectation that no machine could meet.
pub fn can_never_pass(reason: impl Display) -> Error {
    Error::new(format!("this step can never pass: {reason}"))
}
