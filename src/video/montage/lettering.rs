//! The lettering of captions: the display's own capitals and digits, with small letters and punctuation to match.

use crate::chips::upd6144::Font;
use crate::video::picture::{OPAQUE_BLACK, Picture};
use std::sync::LazyLock;

/// The size of one character's cell at a scale of 1, in pixels.
pub const CELL_WIDTH: usize = 2 * Font::COLUMNS;
pub const CELL_HEIGHT: usize = 2 * Font::ROWS + DESCENT;
/// How many pixels lower than the others a character with a tail is drawn.
const DESCENT: usize = 4;
const WITH_TAILS: &str = "gjpqy;";

/// The characters besides capitals and digits that are taken from the display's font.
const DISPLAYS_OWN: &str = " :<>-.,/+%?!▶◀■●♪";

/// Each shape is seven rows of five dots. The display's zero is the same as its O, so zero is here too.
#[rustfmt::skip]
const SHAPES: &[(char, &str)] = &[
    ('a', "..... ..... .###. ....# .#### #...# .####"),
    ('b', "#.... #.... ####. #...# #...# #...# ####."),
    ('c', "..... ..... .#### #.... #.... #.... .####"),
    ('d', "....# ....# .#### #...# #...# #...# .####"),
    ('e', "..... ..... .###. #...# ##### #.... .###."),
    ('f', "...## ..#.. .#### ..#.. ..#.. ..#.. ..#.."),
    ('g', ".#### #...# #...# #...# .#### ....# .###."),
    ('h', "#.... #.... ####. #...# #...# #...# #...#"),
    ('i', "..#.. ..... .##.. ..#.. ..#.. ..#.. .###."),
    ('j', "...#. ..... ...#. ...#. ...#. ...#. .##.."),
    ('k', "#.... #.... #..#. #.#.. ###.. #..#. #...#"),
    ('l', ".##.. ..#.. ..#.. ..#.. ..#.. ..#.. .###."),
    ('m', "..... ..... ####. #.#.# #.#.# #.#.# #.#.#"),
    ('n', "..... ..... ####. #...# #...# #...# #...#"),
    ('o', "..... ..... .###. #...# #...# #...# .###."),
    ('p', "####. #...# #...# #...# ####. #.... #...."),
    ('q', ".#### #...# #...# #...# .#### ....# ....#"),
    ('r', "..... ..... #.### ##... #.... #.... #...."),
    ('s', "..... ..... .#### #.... .###. ....# ####."),
    ('t', ".#... .#... ####. .#... .#... .#... ..###"),
    ('u', "..... ..... #...# #...# #...# #...# .####"),
    ('v', "..... ..... #...# #...# .#.#. .#.#. ..#.."),
    ('w', "..... ..... #...# #...# #.#.# #.#.# .#.#."),
    ('x', "..... ..... #...# .#.#. ..#.. .#.#. #...#"),
    ('y', "#...# #...# #...# #...# .#### ....# .###."),
    ('z', "..... ..... ##### ...#. ..#.. .#... #####"),
    ('0', ".###. #...# #..## #.#.# ##..# #...# .###."),
    ('"', ".#.#. .#.#. ..... ..... ..... ..... ....."),
    ('#', ".#.#. .#.#. ##### .#.#. ##### .#.#. .#.#."),
    ('$', "..#.. .#### #.#.. .###. ..#.# ####. ..#.."),
    ('&', ".#... #.#.. #.#.. .#... #.#.# #..#. .##.#"),
    ('\'', "..#.. ..#.. ..... ..... ..... ..... ....."),
    ('(', "...#. ..#.. .#... .#... .#... ..#.. ...#."),
    (')', ".#... ..#.. ...#. ...#. ...#. ..#.. .#..."),
    ('*', "..... ..#.. #.#.# .###. #.#.# ..#.. ....."),
    (';', "..#.. ..... ..... ..#.. ..#.. .#... ....."),
    ('=', "..... ..... ##### ..... ##### ..... ....."),
    ('@', ".###. #...# #.### #.#.# #.### #.... .###."),
    ('[', ".###. .#... .#... .#... .#... .#... .###."),
    ('\\', "..... #.... .#... ..#.. ...#. ....# ....."),
    (']', ".###. ...#. ...#. ...#. ...#. ...#. .###."),
    ('^', "..#.. .#.#. #...# ..... ..... ..... ....."),
    ('_', "..... ..... ..... ..... ..... ..... #####"),
    ('`', ".#... ..#.. ..... ..... ..... ..... ....."),
    ('{', "...## ..#.. ..#.. .#... ..#.. ..#.. ...##"),
    ('|', "..#.. ..#.. ..#.. ..#.. ..#.. ..#.. ..#.."),
    ('}', "##... ..#.. ..#.. ...#. ..#.. ..#.. ##..."),
    ('~', "..... ..... .#... #.#.# ...#. ..... ....."),
    ('°', "..#.. .#.#. ..#.. ..... ..... ..... ....."),
    ('µ', "..... ..... #..#. #..#. #..#. ###.# #...."),
    ('…', "..... ..... ..... ..... ..... ..... #.#.#"),
];

/// Characters that are drawn as a plainer one.
#[rustfmt::skip]
const LOOKALIKES: &[(&str, char)] = &[
    ("‘’", '\''), ("“”«»", '"'), ("–—−", '-'), ("×", 'x'), ("μ", 'µ'),
    ("àáâãäå", 'a'), ("ç", 'c'), ("èéêë", 'e'), ("ìíîï", 'i'), ("ñ", 'n'), ("òóôõöø", 'o'), ("ùúûü", 'u'), ("ýÿ", 'y'),
    ("ÀÁÂÃÄÅ", 'A'), ("Ç", 'C'), ("ÈÉÊË", 'E'), ("ÌÍÎÏ", 'I'), ("Ñ", 'N'), ("ÒÓÔÕÖØ", 'O'), ("ÙÚÛÜ", 'U'), ("Ý", 'Y'),
];

/// The shapes in their order, as a font, which smooths them as the display does its own.
static ADDED: LazyLock<Font> = LazyLock::new(|| {
    let mut font = Font::default();
    for (code, (_, shape)) in (0..).zip(SHAPES) {
        for (y, row) in (1..).zip(shape.split(' ')) {
            for (x, dot) in row.chars().enumerate() {
                font.set_dot(code, [x, y], dot == '#');
            }
        }
    }
    font
});

/// A character's rows of pixels, with bit 0 on the left.
type Glyph = [u16; CELL_HEIGHT];

fn glyph(wanted: char) -> Option<Glyph> {
    let lookalike = LOOKALIKES.iter().find(|(all, _)| all.contains(wanted));
    let character = lookalike.map_or(wanted, |&(_, plain)| plain);
    let is_displays_own = character.is_ascii_uppercase()
        || ('1'..='9').contains(&character)
        || DISPLAYS_OWN.contains(character);
    let rows = if is_displays_own {
        let font = Font::built_in();
        *font.glyph(font.code(character).ok()?, true)
    } else {
        let code = SHAPES.iter().position(|&(other, _)| other == character)?;
        *ADDED.glyph(code as u8, true)
    };
    let top = if WITH_TAILS.contains(character) {
        DESCENT
    } else {
        0
    };
    let mut glyph = [0; _];
    glyph[top..][..rows.len()].copy_from_slice(&rows);
    Some(glyph)
}

pub fn can_write(character: char) -> bool {
    character.is_whitespace() || glyph(character).is_some()
}

/// How one line of text is written.
#[derive(Clone, Copy)]
pub struct Pen {
    /// Each pixel of a character becomes a square with this side.
    pub scale: usize,
    pub colour: [u8; 3],
}

impl Pen {
    /// Writes on black, about the column `centre`. The text must fit. A character that is lacking becomes a question mark.
    pub fn write(self, picture: &mut Picture, text: &str, centre: usize, top: usize) {
        let [red, green, blue] = self.colour;
        let ink = u32::from_ne_bytes([red, green, blue, u8::MAX]);
        let cell_width = CELL_WIDTH * self.scale;
        let padded = format!(" {text} ");
        let mut left = centre - padded.chars().count() * cell_width / 2;
        for character in padded.chars() {
            let glyph = glyph(character).or_else(|| glyph('?')).unwrap_or_default();
            for y in 0..CELL_HEIGHT * self.scale {
                let cell = &mut picture.row_mut(top + y)[left..][..cell_width];
                for (x, pixel) in cell.iter_mut().enumerate() {
                    let is_lit = (glyph[y / self.scale] >> (x / self.scale)) & 1 != 0;
                    *pixel = if is_lit { ink } else { OPAQUE_BLACK };
                }
            }
            left += cell_width;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_printable_ascii_character_has_a_shape_of_its_own() {
        let mut seen = Vec::new();
        for character in ' '..='~' {
            let shape = glyph(character).unwrap_or_else(|| panic!("{character} is lacking"));
            assert!(!seen.contains(&shape), "{character} looks like another");
            seen.push(shape);
        }
    }
}
