//! SMPTE drop-frame time code. Frames 0 and 1 are left out of each minute but every tenth, to keep up with the clock.

use std::fmt;

const FRAMES_PER_MINUTE: u32 = 60 * 30 - 2;
const FRAMES_PER_TEN_MINUTES: u32 = 10 * FRAMES_PER_MINUTE + 2;
const DROP_FRAME: u8 = 0x40;

/// Frames, seconds, minutes and hours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeCode([u32; 4]);

impl TimeCode {
    pub fn of_frame(frame: u32) -> Self {
        let (tens, rest) = (
            frame / FRAMES_PER_TEN_MINUTES,
            frame % FRAMES_PER_TEN_MINUTES,
        );
        let label = frame + 18 * tens + 2 * (rest.saturating_sub(2) / FRAMES_PER_MINUTE);
        Self([
            label % 30,
            label / 30 % 60,
            label / 1800 % 60,
            label / 108_000 % 24,
        ])
    }

    /// A label that is left out stands for the frame before it.
    pub fn frame(self) -> u32 {
        let [frames, seconds, minutes, hours] = self.0;
        let minutes = 60 * hours + minutes;
        (minutes * 60 + seconds) * 30 + frames - 2 * (minutes - minutes / 10)
    }

    /// `None` if the digits are not a time.
    pub fn from_bcd(bytes: [u8; 4]) -> Option<Self> {
        let mut parts = [0; 4];
        for (index, (mask, limit)) in [(0x3F, 30), (0x7F, 60), (0x7F, 60), (0x3F, 24)]
            .into_iter()
            .enumerate()
        {
            let byte = u32::from(bytes[index] & mask);
            parts[index] =
                Some(byte / 16 * 10 + byte % 16).filter(|&part| byte % 16 < 10 && part < limit)?;
        }
        Some(Self(parts))
    }

    pub fn to_bcd(self) -> [u8; 4] {
        let mut bytes = self.0.map(|part| (part / 10 * 16 + part % 10) as u8);
        bytes[0] |= DROP_FRAME;
        bytes
    }
}

impl fmt::Display for TimeCode {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [frames, seconds, minutes, hours] = self.0;
        write!(f, "{hours:02}:{minutes:02}:{seconds:02};{frames:02}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_labels_are_dropped_each_minute_but_the_tenth() {
        let labels = [1799, 1800, 17_981, 17_982, 107_892]
            .map(|frame| TimeCode::of_frame(frame).to_string());
        assert_eq!(
            labels,
            [
                "00:00:59;29",
                "00:01:00;02",
                "00:09:59;29",
                "00:10:00;00",
                "01:00:00;00"
            ]
        );
    }

    #[test]
    fn every_frame_of_two_hours_survives_the_wire() {
        assert!((0..216_000).all(|frame| {
            TimeCode::from_bcd(TimeCode::of_frame(frame).to_bcd()).map(TimeCode::frame)
                == Some(frame)
        }));
    }
}
