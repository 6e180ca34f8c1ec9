//! `ExpectColour`, which measures a patch of a tube's picture.

use super::verdict::{Verdict, can_never_fail};
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::machine::parts::tube;
use crate::scene::scenario::Colour;
use crate::video::Picture;

/// Checks that the patch is on the tube, and that some colour would be beyond the tolerance.
pub fn check(machine: &Machine, expected: &Colour) -> Result<()> {
    judge(machine, expected)?;
    let Colour { rgb, tolerance, .. } = *expected;
    // No colour is further away than the further of black and white.
    let to_black = largest_difference([0; 3], rgb);
    let to_white = largest_difference([u8::MAX; 3], rgb);
    if to_black.max(to_white) <= tolerance {
        return Err(can_never_fail(format!(
            "every colour is within {tolerance} of {rgb:?}"
        )));
    }
    Ok(())
}

pub fn judge(machine: &Machine, expected: &Colour) -> Result<Verdict> {
    let Colour {
        at, rgb, tolerance, ..
    } = *expected;
    let picture = tube::find(machine, expected.part.as_deref())?.picture();
    let found = mean_colour(picture, expected)?;
    if largest_difference(found, rgb) <= tolerance {
        return Ok(Verdict::Met);
    }
    Ok(Verdict::Unmet(format!(
        "the colour at {at:?} is {found:?}, which is not within {tolerance} of {rgb:?}"
    )))
}

/// How far apart two colours are in the channel where they differ most.
pub fn largest_difference(found: [u8; 3], expected: [u8; 3]) -> u8 {
    std::iter::zip(found, expected)
        .map(|(found, expected)| found.abs_diff(expected))
        .max()
        .unwrap_or(0)
}

fn mean_colour(picture: &Picture, patch: &Colour) -> Result<[u8; 3]> {
    let [left, top] = patch.at.map(usize::from);
    let [width, height] = patch.size.map(usize::from);
    let columns = left..left + width;
    let rows = top..top + height;
    let is_empty = columns.is_empty() || rows.is_empty();
    if is_empty || columns.end > picture.width() || rows.end > picture.height() {
        return Err(Error::new(format!(
            "the patch must lie within the picture, which is {} × {}",
            picture.width(),
            picture.height()
        )));
    }
    Ok(picture.mean(columns, rows))
}
