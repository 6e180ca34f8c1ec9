//! The limits on the clocks that a scene gives its parts.

use crate::machine::{FieldError, Machine, PartBuilder};
use crate::signal::Code;
use bevy_ecs::prelude::*;

/// Far above any of these chips' ratings, and low enough that a run still ends.
const FASTEST_CLOCK_HZ: u32 = 50_000_000;

/// The usual baud-rate crystal.
pub const BAUD_CRYSTAL_HZ: u32 = 1_843_200;

/// The fastest grades in the data sheets: of a processor's φ2, and of an ST16C450's or ST16C2550's crystal.
pub const PROCESSOR_RATING_HZ: u64 = 4_000_000;
pub const UART_RATING_HZ: u64 = 24_000_000;

const CLOCK_RATING: Code = "clock-rating";

/// Marks a part that is clocked above its rating. It still works.
#[derive(Component)]
struct Overclocked {
    hz: u64,
    rating_hz: u64,
}

pub fn check_rating(part: &mut PartBuilder, hz: u64, rating_hz: u64) {
    if hz > rating_hz {
        part.insert(Overclocked { hz, rating_hz });
    }
}

/// A note for each part that is clocked above its rating, unless the scene allows that. These are
/// not warnings, because a scene may speed a board up on purpose and still want to deny warnings.
pub fn rating_notes(machine: &Machine) -> Vec<String> {
    let mut notes = Vec::new();
    for part in machine.with::<Overclocked>() {
        if !machine.is_allowed(part.name, CLOCK_RATING) {
            let name = part.name;
            let Overclocked { hz, rating_hz } = part.item;
            notes.push(format!(
                "{name}: the clock runs at {hz} Hz; the sheet's fastest grade is rated for {rating_hz} Hz [{CLOCK_RATING}]"
            ));
        }
    }
    notes
}

pub fn checked_hz(field: &'static str, hz: u32) -> Result<u32, FieldError> {
    if !(1..=FASTEST_CLOCK_HZ).contains(&hz) {
        let cause = format!("`{field}` is {hz}; it must be from 1 to {FASTEST_CLOCK_HZ}");
        return Err(FieldError::new(field, cause));
    }
    Ok(hz)
}
