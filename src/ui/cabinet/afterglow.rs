//! The light that a tube's phosphors go on giving after the beam has left them.
//!
//! Nearly all of it has gone before the next field, but a faint tail lasts for some more. So a bright thing that moves
//! across a dark picture leaves a trail. The work is done on 8-bit codes, and each share here is in 256ths.

use crate::video::tube::Tube;

/// The tail starts at this share of the code that excited it, which is about 4% of the light.
const TAIL: u8 = 56;
/// The share of the tail that outlasts a field, for red, green, blue and alpha. Green lingers longest.
const KEPT_PER_FIELD: [f32; 4] = [0.74, 0.78, 0.68, 0.0];
/// A tube with one white phosphor leaves a trail with no colour.
const KEPT_BY_WHITE: [f32; 4] = [0.76, 0.76, 0.76, 0.0];
/// The bytes that are worked on together, so that the compiler can use vectors.
const BLOCK: usize = 32;

#[derive(Default)]
pub struct Afterglow {
    /// The tube and the field of the last picture.
    tube_name: String,
    field: u64,
    /// The tail at that time, laid out as a picture's bytes are.
    tail: Vec<u8>,
}

impl Afterglow {
    /// Writes the tube's picture to `out`, with what is left of the earlier ones. The tail fades in simulated time, so
    /// it does not depend on how often this is called.
    pub fn show(&mut self, name: &str, tube: &Tube, field: u64, out: &mut [u8]) {
        if name != self.tube_name || field < self.field {
            self.tube_name = name.into();
            self.tail.clear();
        }
        let kept_per_field = if tube.is_monochrome {
            KEPT_BY_WHITE
        } else {
            KEPT_PER_FIELD
        };
        let fields = field.saturating_sub(self.field) as f32;
        let kept = kept_per_field.map(|share| (256.0 * share.powf(fields)) as u8);
        self.field = field;

        self.tail.resize(out.len(), 0);
        blend(tube.picture().rgba(), kept, &mut self.tail, out);
    }
}

/// A phosphor that the beam lights again starts afresh, so a still picture is shown exactly as it is.
fn blend(picture: &[u8], kept: [u8; 4], tail: &mut [u8], out: &mut [u8]) {
    let kept: [u8; BLOCK] = std::array::from_fn(|index| kept[index % kept.len()]);
    let (picture, _) = picture.as_chunks::<BLOCK>();
    let (tail, _) = tail.as_chunks_mut::<BLOCK>();
    let (out, _) = out.as_chunks_mut::<BLOCK>();
    for ((codes, tail), out) in picture.iter().zip(tail).zip(out) {
        for index in 0..BLOCK {
            let left = scale(tail[index], kept[index]);
            out[index] = codes[index].max(left);
            tail[index] = scale(codes[index], TAIL).max(left);
        }
    }
}

fn scale(code: u8, share: u8) -> u8 {
    ((u16::from(code) * u16::from(share)) >> 8) as u8
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::video::ntsc::Line;
    use crate::video::{HEIGHT, Rgb, RgbLines, WIDTH};
    use proptest::prelude::*;

    const BLACK: [u8; 4] = [0, 0, 0, 255];

    fn white_tube() -> Tube {
        let mut tube = Tube::default();
        let mut lines = RgbLines::default();
        for row in 0..HEIGHT {
            let line = Line(row as u64);
            lines.clear();
            let pixels = &mut lines.push(line.start(), row as i32, false).pixels;
            pixels.fill(Rgb::from_bytes([255; 3]).0);
            tube.draw(line, &lines);
        }
        assert_eq!(tube.picture().rgb(0, 0), [255; 3]);
        tube
    }

    /// The first pixel that is shown, after a white picture in field 10 and then a black one in each of `fields`.
    fn after_a_flash(name: &str, fields: &[u64]) -> [u8; 4] {
        let mut afterglow = Afterglow::default();
        let mut out = vec![0; 4 * WIDTH * HEIGHT];
        afterglow.show("screen", &white_tube(), 10, &mut out);
        for &field in fields {
            afterglow.show(name, &Tube::default(), field, &mut out);
        }
        out[..4].try_into().unwrap()
    }

    #[test]
    fn a_flash_leaves_a_faint_greenish_trail_that_is_gone_in_a_third_of_a_second() {
        let [red, green, blue, alpha] = after_a_flash("screen", &[11]);
        assert!(20 < blue && blue < red && red < green && green < 50);
        assert_eq!(alpha, 255);
        assert_eq!(after_a_flash("screen", &[30]), BLACK);
    }

    #[test]
    fn the_trail_fades_as_fast_when_pictures_are_skipped() {
        let [_, every_field, ..] = after_a_flash("screen", &[11, 12, 13]);
        let [_, skipping, ..] = after_a_flash("screen", &[13]);
        assert!(skipping > 10 && skipping.abs_diff(every_field) <= 2);
    }

    #[test]
    fn no_trail_is_left_by_another_tube_or_by_a_later_time() {
        assert_eq!(after_a_flash("viewfinder", &[11]), BLACK);
        assert_eq!(after_a_flash("screen", &[9]), BLACK);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn a_still_picture_is_not_changed(picture: [u8; BLOCK], kept: [u8; 4]) {
            let mut tail = [0; BLOCK];
            let mut out = [0; BLOCK];
            for _ in 0..3 {
                blend(&picture, kept, &mut tail, &mut out);
                prop_assert_eq!(out, picture);
            }
        }
    }
}
