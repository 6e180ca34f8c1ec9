//! Puts together the frames of a film: one tube's picture or several side by side, and a caption at the foot.

mod lettering;

pub use lettering::can_write;

use super::dimensions::{HEIGHT, WIDTH};
use super::picture::{OPAQUE_BLACK, Picture, Size};
use bytemuck::cast_slice;
use lettering::{CELL_HEIGHT, CELL_WIDTH, Pen};

/// More tubes than this go in rows, one above another.
const MOST_ACROSS: usize = 3;
/// The space between two tubes, and round them.
const GAP: usize = 16;
/// The height of the strip above a tube that has its name.
const LABEL_HEIGHT: usize = CELL_HEIGHT * LABEL_PEN.scale + GAP;
const LABEL_PEN: Pen = Pen {
    scale: 2,
    colour: [160; 3],
};
const CAPTION_COLOUR: [u8; 3] = [255; 3];
/// A line of a caption has at most this many characters. They fit across one tube, with a margin.
const LINE_LENGTH: usize = WIDTH / CELL_WIDTH - 4;
/// A caption of more lines than this would hide too much of the picture, so it is cut short.
pub const MOST_LINES: usize = 6;

pub struct Montage {
    frame: Picture,
    /// Where each tube's picture goes.
    places: Vec<Place>,
    caption_pen: Pen,
    /// The rows from here down are the caption's alone.
    caption_strip: usize,
}

#[derive(Clone, Copy)]
struct Place {
    left: usize,
    top: usize,
}

impl Montage {
    /// A frame that one picture fills. Captions are written over its foot.
    pub fn of_one_tube() -> Self {
        Self {
            frame: Picture::black(WIDTH, HEIGHT),
            places: vec![Place { left: 0, top: 0 }],
            caption_pen: Pen {
                scale: 1,
                colour: CAPTION_COLOUR,
            },
            caption_strip: HEIGHT,
        }
    }

    /// A frame with a labelled picture for each of at least one tube, above a strip that any of `captions` fits in.
    pub fn side_by_side(labels: &[&str], captions: &[&str]) -> Self {
        let down = labels.len().div_ceil(MOST_ACROSS);
        let across = labels.len().div_ceil(down);
        let caption_pen = Pen {
            scale: across,
            colour: CAPTION_COLOUR,
        };
        let most_lines = captions.iter().map(|text| lines_of(text).len()).max();
        let caption_height = most_lines.unwrap_or(0) * CELL_HEIGHT * caption_pen.scale;
        let row_height = LABEL_HEIGHT + HEIGHT + GAP;
        let caption_strip = down * row_height;
        let width = GAP + across * (WIDTH + GAP);
        let mut frame = Picture::black(width, caption_strip + caption_height + GAP);

        let mut places = Vec::new();
        for (index, label) in labels.iter().enumerate() {
            let left = GAP + index % across * (WIDTH + GAP);
            let top = index / across * row_height + LABEL_HEIGHT;
            places.push(Place { left, top });
            let label: String = label.chars().take(LINE_LENGTH / LABEL_PEN.scale).collect();
            let label_top = top - LABEL_HEIGHT + GAP / 2;
            LABEL_PEN.write(&mut frame, &label, left + WIDTH / 2, label_top);
        }
        Self {
            frame,
            places,
            caption_pen,
            caption_strip,
        }
    }

    pub fn size(&self) -> Size {
        Size {
            width: self.frame.width(),
            height: self.frame.height(),
        }
    }

    /// Makes a frame from a picture for each tube.
    pub fn compose<'a>(&'a mut self, pictures: &[&'a Picture], caption: &str) -> &'a Picture {
        let lines = lines_of(caption);
        let has_strip = self.caption_strip < self.frame.height();
        if let [picture] = pictures
            && lines.is_empty()
            && !has_strip
        {
            return picture;
        }
        for (picture, place) in pictures.iter().zip(&self.places) {
            let pixels: &[u32] = cast_slice(picture.rgba());
            for (y, row) in (place.top..).zip(pixels.chunks(WIDTH)) {
                self.frame.row_mut(y)[place.left..][..WIDTH].copy_from_slice(row);
            }
        }
        for y in self.caption_strip..self.frame.height() {
            self.frame.row_mut(y).fill(OPAQUE_BLACK);
        }

        let line_height = CELL_HEIGHT * self.caption_pen.scale;
        let highest_top = self.frame.height() - lines.len() * line_height;
        let mut top = self.caption_strip.min(highest_top);
        let centre = self.frame.width() / 2;
        for line in &lines {
            self.caption_pen.write(&mut self.frame, line, centre, top);
            top += line_height;
        }
        &self.frame
    }
}

/// Whether a caption has more lines than a film shows.
pub fn is_too_long(caption: &str) -> bool {
    wrap(caption, LINE_LENGTH).len() > MOST_LINES
}

/// Breaks a caption into as few lines as hold it, which are as even as they can be.
fn lines_of(caption: &str) -> Vec<String> {
    let mut lines = wrap(caption, LINE_LENGTH);
    let words = caption.split_whitespace();
    let longest_word = words.map(|word| word.chars().count()).max().unwrap_or(1);
    if (2..=MOST_LINES).contains(&lines.len()) {
        for length in (longest_word..LINE_LENGTH).rev() {
            let narrower = wrap(caption, length);
            if narrower.len() > lines.len() {
                break;
            }
            lines = narrower;
        }
    }
    lines.truncate(MOST_LINES);
    lines
}

/// Fills each line with words, up to `length` characters. A word that is longer than that is broken.
fn wrap(text: &str, length: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let mut line: Vec<char> = Vec::new();
        for word in paragraph.split_whitespace() {
            let letters: Vec<char> = word.chars().collect();
            for piece in letters.chunks(length) {
                if !line.is_empty() && line.len() + 1 + piece.len() > length {
                    lines.push(line.drain(..).collect());
                }
                if !line.is_empty() {
                    line.push(' ');
                }
                line.extend(piece);
            }
        }
        if !line.is_empty() {
            lines.push(line.into_iter().collect());
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(16))]

        #[test]
        fn any_caption_fits_beside_any_number_of_tubes_and_keeps_its_letters(
            caption in "([a-zé♞]{1,70}[ \n]{1,2}){0,8}",
            tubes in 1_usize..=5,
        ) {
            let lines = lines_of(&caption);
            let letters = |text: &str| text.split_whitespace().collect::<String>();
            if !is_too_long(&caption) {
                prop_assert_eq!(letters(&lines.concat()), letters(&caption));
            }

            let white = Picture::from_rgba(WIDTH, &vec![255; 4 * WIDTH * HEIGHT]);
            Montage::of_one_tube().compose(&[&white], &caption);
            let label = "a tube with a name that is wider than its picture";
            let mut montage = Montage::side_by_side(&vec![label; tubes], &[&caption]);
            let places = montage.places.clone();
            let frame = montage.compose(&vec![&white; tubes], &caption);
            for Place { left, top } in places {
                let middle = left + WIDTH / 2;
                prop_assert!((top..top + HEIGHT).all(|y| frame.rgb(middle, y) == [255; 3]));
            }
        }
    }
}
