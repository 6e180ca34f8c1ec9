//! SMPTE drop-frame time code.
//!
//! Time code labels thirty frames in each second, but NTSC has only 29.97. To keep up with the clock, labels 0 and 1 are
//! left out at the start of each minute but every tenth. No frame is lost; only labels are.

use std::fmt;

const LABELS_PER_SECOND: u32 = 30;
const LABELS_PER_MINUTE: u32 = 60 * LABELS_PER_SECOND;
const LABELS_PER_HOUR: u32 = 60 * LABELS_PER_MINUTE;
const DROPPED_LABELS: u32 = 2;
const FRAMES_PER_SHORT_MINUTE: u32 = LABELS_PER_MINUTE - DROPPED_LABELS;
const FRAMES_PER_TEN_MINUTES: u32 = LABELS_PER_MINUTE + 9 * FRAMES_PER_SHORT_MINUTE;
/// This bit of the frames byte says that the code is drop-frame.
const DROP_FRAME_FLAG: u8 = 0x40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeCode {
    hours: u32,
    minutes: u32,
    seconds: u32,
    frames: u32,
}

impl TimeCode {
    pub fn of_frame(frame: u32) -> Self {
        let tens_of_minutes = frame / FRAMES_PER_TEN_MINUTES;
        let frames_since = frame % FRAMES_PER_TEN_MINUTES;
        let minutes_since = frames_since.saturating_sub(DROPPED_LABELS) / FRAMES_PER_SHORT_MINUTE;
        let short_minutes = 9 * tens_of_minutes + minutes_since;
        let label = frame + DROPPED_LABELS * short_minutes;
        Self {
            hours: label / LABELS_PER_HOUR % 24,
            minutes: label / LABELS_PER_MINUTE % 60,
            seconds: label / LABELS_PER_SECOND % 60,
            frames: label % LABELS_PER_SECOND,
        }
    }

    /// The number of the frame that has this label. A label that is left out stands for a frame just before it.
    pub fn frame(self) -> u32 {
        let minutes = 60 * self.hours + self.minutes;
        let label = minutes * LABELS_PER_MINUTE + self.seconds * LABELS_PER_SECOND + self.frames;
        let short_minutes = minutes - minutes / 10;
        label - DROPPED_LABELS * short_minutes
    }

    /// Reads the form that the 9-pin protocol uses, whose high bits are flags. It fails if the digits are not a time.
    pub fn from_bcd([frames, seconds, minutes, hours]: [u8; 4]) -> Option<Self> {
        Some(Self {
            hours: decode_bcd(hours & 0x3F, 24)?,
            minutes: decode_bcd(minutes & 0x7F, 60)?,
            seconds: decode_bcd(seconds & 0x7F, 60)?,
            frames: decode_bcd(frames & 0x3F, LABELS_PER_SECOND)?,
        })
    }

    pub fn to_bcd(self) -> [u8; 4] {
        [
            encode_bcd(self.frames) | DROP_FRAME_FLAG,
            encode_bcd(self.seconds),
            encode_bcd(self.minutes),
            encode_bcd(self.hours),
        ]
    }
}

/// Reads two decimal digits, one in each nibble, which must make a number below `limit`.
fn decode_bcd(byte: u8, limit: u32) -> Option<u32> {
    let tens = u32::from(byte >> 4);
    let units = u32::from(byte & 0x0F);
    let number = 10 * tens + units;
    (units < 10 && number < limit).then_some(number)
}

fn encode_bcd(number: u32) -> u8 {
    (((number / 10) << 4) | (number % 10)) as u8
}

impl fmt::Display for TimeCode {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self {
            hours,
            minutes,
            seconds,
            frames,
        } = self;
        write!(f, "{hours:02}:{minutes:02}:{seconds:02};{frames:02}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_labels_are_dropped_each_minute_but_the_tenth() {
        for (frame, label) in [
            (1799, "00:00:59;29"),
            (1800, "00:01:00;02"),
            (17_981, "00:09:59;29"),
            (17_982, "00:10:00;00"),
            (107_892, "01:00:00;00"),
        ] {
            assert_eq!(TimeCode::of_frame(frame).to_string(), label);
        }
    }

    #[test]
    fn every_frame_of_two_hours_survives_the_wire() {
        for frame in 0..216_000 {
            let bytes = TimeCode::of_frame(frame).to_bcd();
            assert_eq!(TimeCode::from_bcd(bytes).unwrap().frame(), frame);
        }
    }
}
