//! Where in a field the signal from the heads fades, and how that upsets the timing of the lines nearby.
//!
//! ```text
//!  tracks    ╱ ╱ ╱ ╱ ╱        signal  ▔▔▔▔▔╲    ╱▔▔▔▔▔▔▔▔╲    ╱▔▔▔▔▔
//!  a head   ───────────▶                    ╲  ╱          ╲  ╱
//!          ╱ ╱ ╱ ╱ ╱                   top   bar           bar   bottom
//! ```
//!
//! A head's path matches the slant of the tracks only while the tape moves at the speed of play. At any other speed the
//! head slides off its track and on to the next, and its signal falls and rises in step with how much of a track it
//! covers. A crease in a worn tape lifts the tape off the head, with the same result.

use super::transport::{Transport, wander};
use crate::video::dimensions::HEIGHT;
use crate::video::noise::{hash, hash_fraction};
use crate::video::ntsc::Line;

/// A search has at most this many noise bars in a field.
const MOST_BARS: f32 = 6.0;
/// The signal starts to fade this far from the middle of a bar, as a share of the bars' spacing.
const BAR_REACH: f32 = 0.27;
/// No bar reaches further than this share of the picture's height.
const LONGEST_BAR_REACH: f32 = 0.15;
/// Puts the one bar of a still picture near the bottom.
const BAR_PHASE: f32 = 0.68;
/// While the tape moves, the bars creep by this share of their spacing in each field.
const BAR_DRIFT_PER_FIELD: f64 = 0.004;
/// The tape flaps, so the bars tremble by this share of their reach.
const BAR_TREMBLE: f32 = 0.12;

/// A join takes this many fields to pass down the picture.
pub const JOIN_FIELDS: u32 = 40;
/// The servo takes this many fields to lock to the new recording.
const RELOCK_FIELDS: f32 = 8.0;
const JOIN_REACH: f32 = 0.16;

/// Each stretch of this many fields of a worn tape may have one crease, which passes in a part of that time.
const FIELDS_PER_STRETCH: u32 = 300;
const CREASE_FIELDS: u32 = 70;
const CREASE_REACH: f32 = 0.045;

/// The lines of one track do not line up with those of the next. These shifts are in samples.
const SKEW: f32 = 34.0;
/// The lines below a crossing are back in place after this many times the fade's reach.
const SKEW_RECOVERY: f32 = 1.8;
/// Noise in the sync pulses moves each line by up to half of this.
const RAGGEDNESS: f32 = 26.0;
/// A stretched tape bends the top of the picture by this much, over this share of its height.
const FLAGGING: f32 = 16.0;
const FLAGGING_HEIGHT: f32 = 0.09;

/// What the heads' contact with their track does to one line.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Fade {
    /// How far the signal has fallen, from 0 for not at all to 1 for nothing but noise.
    pub depth: f32,
    /// How far the line is torn to the right, in samples.
    pub shift: f32,
    /// How much of an old recording's colour beats with the new one's, from 0 to 1.
    pub rainbow: f32,
}

impl Fade {
    pub fn of(line: Line, row: i32, transport: &Transport) -> Self {
        let down = row as f32 / HEIGHT as f32;
        let mut fade = Self::default();
        if transport.is_crossing_tracks() {
            fade.add_bars(down, line.field(), transport);
        } else if transport.character.is_worn() {
            fade.add_mistracking(down, transport);
        }
        if transport.character.is_worn() {
            fade.add_crease(down, transport);
            fade.add_join(down, transport);
            fade.add_flagging(down, line, transport);
        }
        if fade.depth > 0.0 {
            fade.roughen(line, transport.character.salt());
        }
        fade
    }

    /// Adds a band in which the signal fades. `distance` is −1 where the band starts, and 1 where it ends.
    fn add_band(&mut self, distance: f32, strength: f32) {
        let depth = (1.0 - distance.abs()).max(0.0);
        self.depth = self.depth.max(strength * depth);
        // The lines are dragged one way as the head leaves a track, and come back from the other way on the next.
        let skew = if distance < 0.0 {
            -depth.powi(2)
        } else {
            (1.0 - distance / SKEW_RECOVERY).max(0.0).powi(2)
        };
        self.shift += SKEW * strength * skew;
    }

    /// Each crossing from one track to the next is a bar. The tracking control moves them up and down.
    fn add_bars(&mut self, down: f32, field: u64, transport: &Transport) {
        let bars = (transport.pace - 1.0).abs().min(MOST_BARS);
        let creep = BAR_DRIFT_PER_FIELD * f64::from(transport.pace.abs().min(1.0));
        let drift = (field as f64 * creep).fract() as f32;
        let phase = down * bars + BAR_PHASE + drift + 0.5 * transport.tracking;
        let from_middle = (phase.rem_euclid(1.0) - 0.5) / bars;
        let reach = (BAR_REACH / bars).min(LONGEST_BAR_REACH);
        let tremble = BAR_TREMBLE * (hash_fraction(field as u32) - 0.5);
        self.add_band(from_middle / reach + tremble, 1.0);
    }

    /// The band rises from below the bottom of the picture, and grows as it does.
    fn add_mistracking(&mut self, down: f32, transport: &Transport) {
        let error = transport.tracking.abs();
        if error > 0.0 {
            let middle = 1.03 - 0.4 * error;
            self.add_band((down - middle) / (0.3 * error), 1.0);
        }
    }

    /// A crease runs across the tape, so it meets each slanting track a little further along than the last.
    fn add_crease(&mut self, down: f32, transport: &Transport) {
        let wear = transport.character.wear;
        let stretch = transport.place / FIELDS_PER_STRETCH;
        let luck = hash(stretch ^ transport.character.salt() ^ 0xC4EA_0000);
        if hash_fraction(luck) >= wear * wear {
            return;
        }
        let start = luck % (FIELDS_PER_STRETCH - CREASE_FIELDS);
        let age = (transport.place % FIELDS_PER_STRETCH).wrapping_sub(start);
        if age < CREASE_FIELDS {
            let middle = passing_down(age as f32 / CREASE_FIELDS as f32, CREASE_REACH);
            self.add_band((down - middle) / CREASE_REACH, 0.4 + 0.35 * wear);
        }
    }

    /// The erase head is upstream of the drum and wipes straight across the tape, so a join too passes down the picture.
    /// Below it, the old recording was not erased.
    fn add_join(&mut self, down: f32, transport: &Transport) {
        let Some(age) = transport.fields_since_join else {
            return;
        };
        let strength = transport.join_strength();
        let middle = passing_down(age as f32 / JOIN_FIELDS as f32, JOIN_REACH);
        let distance = (down - middle) / JOIN_REACH;
        self.add_band(distance, strength);
        self.rainbow = strength * distance.clamp(0.0, 1.0);

        let unlocked = (1.0 - age as f32 / RELOCK_FIELDS).max(0.0);
        self.depth = self.depth.max(0.6 * strength * unlocked);
    }

    fn add_flagging(&mut self, down: f32, line: Line, transport: &Transport) {
        if down < FLAGGING_HEIGHT {
            let bend = (1.0 - down / FLAGGING_HEIGHT).powi(2);
            let tension = 0.6 + wander(line, 2400, 0xF1A6 ^ transport.character.salt());
            self.shift += FLAGGING * transport.character.wear * tension * bend;
        }
    }

    /// No two lines fade alike, so a band has no clean edge.
    fn roughen(&mut self, line: Line, salt: u32) {
        let jitter =
            wander(line, 4, 0x7EA2_0000 ^ salt) + 0.6 * wander(line, 1, 0x51DE_0000 ^ salt);
        self.shift += RAGGEDNESS * self.depth * jitter;
        let unevenness = 1.1 + 0.4 * wander(line, 2, 0xDEE9_0000 ^ salt);
        self.depth = (self.depth * unevenness).min(1.0);
    }
}

/// The middle of a band that is `along` of the way from just above the picture to just below it.
fn passing_down(along: f32, reach: f32) -> f32 {
    along * (1.0 + 2.0 * reach) - reach
}
