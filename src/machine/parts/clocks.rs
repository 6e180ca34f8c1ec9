//! The limits on the clocks that a scene gives its parts.

use crate::machine::FieldError;

/// Far above any of these chips' ratings, and low enough that a run still ends.
const FASTEST_CLOCK_HZ: u32 = 50_000_000;

/// The usual baud-rate crystal.
pub const BAUD_CRYSTAL_HZ: u32 = 1_843_200;

pub fn checked_hz(field: &'static str, hz: u32) -> Result<u32, FieldError> {
    if !(1..=FASTEST_CLOCK_HZ).contains(&hz) {
        let cause = format!("`{field}` is {hz}; it must be from 1 to {FASTEST_CLOCK_HZ}");
        return Err(FieldError::new(field, cause));
    }
    Ok(hz)
}
