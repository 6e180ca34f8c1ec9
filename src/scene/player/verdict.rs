//! The result of one look at an expectation.

/// Whether an expectation is true at this moment. One that is not may still become so.
pub enum Verdict {
    Met,
    /// Says what was found instead, for the message if the step runs out of time.
    Unmet(String),
}
