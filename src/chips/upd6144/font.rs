//! The character ROM, and the smoothing that is applied to it.

use std::sync::{Arc, LazyLock};

/// The code that shows nothing, not even a square background.
pub const DISPLAY_OFF: u8 = 0x3F;

/// How each code reads as text, unless a font says otherwise.
pub const CHARACTERS: &str = "0123456789:<>-., ABCDEFGHIJKLMNOPQRSTUVWXYZ█▌·▶◀■‖●⏏[=_]/+%?!♪◷ ";

/// A glyph as it is drawn: 18 rows of 12 half-dots, with bit 0 on the left.
pub type HalfDots = [u16; 2 * Font::ROWS];

/// Nine rows of six dots, with bit 0 on the left.
pub type Dots = [u8; Font::ROWS];

/// 64 glyphs of 6 × 9 dots, and the character that each stands for.
#[derive(Clone, Debug, PartialEq)]
pub struct Font {
    dots: [Dots; 64],
    plain: [HalfDots; 64],
    smoothed: [HalfDots; 64],
    characters: [char; 64],
}

/// Empty glyphs, with the usual characters.
impl Default for Font {
    fn default() -> Self {
        let mut usual = CHARACTERS.chars();
        let characters = [(); _].map(|()| usual.next().unwrap_or(' '));
        Self {
            dots: [[0; _]; _],
            plain: [[0; _]; _],
            smoothed: [[0; _]; _],
            characters,
        }
    }
}

impl Font {
    pub const COLUMNS: usize = 6;
    pub const ROWS: usize = 9;

    /// Overscan's own.
    pub fn built_in() -> Arc<Self> {
        static FONT: LazyLock<Arc<Font>> = LazyLock::new(|| {
            let (mut font, mut grey) = (Font::default(), [0; 96 * 36]);
            let picture = png::Decoder::new(std::io::Cursor::new(include_bytes!(
                "../../../assets/font.png"
            )))
            .read_info();
            picture
                .and_then(|mut picture| picture.next_frame(&mut grey))
                .expect("it is 96 × 36 pixels of 8-bit grey");
            for (at, _) in grey.iter().enumerate().filter(|pixel| *pixel.1 >= 128) {
                let (x, y) = (at % 96, at / 96);
                font.set_dot(
                    (y / Font::ROWS * 16 + x / Font::COLUMNS) as u8,
                    [x % Font::COLUMNS, y % Font::ROWS],
                    true,
                );
            }
            font.into()
        });
        FONT.clone()
    }

    pub fn dots(&self, code: u8) -> Dots {
        self.dots[usize::from(code)]
    }

    /// The last code stays empty.
    pub fn set_dots(&mut self, code: u8, dots: Dots) {
        if code == DISPLAY_OFF {
            return;
        }
        let (mut plain, mut smoothed) = ([0; _], [0; _]);
        let dot = |x: usize, y: usize| y < Self::ROWS && dots[y] >> x & 1 != 0;
        for (x, y) in (0..Self::ROWS).flat_map(|y| (0..Self::COLUMNS).map(move |x| (x, y))) {
            let block = [dot(x, y), dot(x + 1, y), dot(x, y + 1), dot(x + 1, y + 1)];
            // Where two dots touch only at a corner, the four half-dots round that corner are lit.
            let diagonal = matches!(
                block,
                [true, false, false, true] | [false, true, true, false]
            );
            for row in 2 * y..2 * y + 2 {
                if block[0] {
                    plain[row] |= 0b11 << (2 * x);
                    smoothed[row] |= 0b11 << (2 * x);
                }
                if diagonal {
                    smoothed[row + 1] |= 0b110 << (2 * x);
                }
            }
        }
        let code = usize::from(code);
        (self.dots[code], self.plain[code], self.smoothed[code]) = (dots, plain, smoothed);
    }

    pub fn set_dot(&mut self, code: u8, [x, y]: [usize; 2], is_lit: bool) {
        let mut dots = self.dots(code);
        dots[y] = dots[y] & !(1 << x) | u8::from(is_lit) << x;
        self.set_dots(code, dots);
    }

    pub fn glyph(&self, code: u8, smoothing: bool) -> &HalfDots {
        &(if smoothing {
            &self.smoothed
        } else {
            &self.plain
        })[usize::from(code)]
    }

    /// One row of a glyph's outline, whose bit 0 is a half-dot left of its cell.
    pub fn fringe(&self, code: u8, smoothing: bool, row: usize) -> u16 {
        let glyph = self.glyph(code, smoothing);
        let near =
            glyph[row.saturating_sub(1)] | glyph[row] | glyph[(row + 1).min(glyph.len() - 1)];
        near | near << 1 | near << 2
    }

    /// Where a glyph's dots start and end, across and down, as shares of its cell. `None` if it has none.
    pub fn extent(&self, code: u8) -> Option<[[f32; 2]; 2]> {
        let dots = self.dots(code);
        let down = [
            dots.iter().position(|&row| row != 0)?,
            dots.iter().rposition(|&row| row != 0)? + 1,
        ];
        let all = dots.iter().fold(0, |all, row| all | row);
        let across = [all.trailing_zeros(), all.ilog2() + 1];
        Some([
            across.map(|x| x as f32 / Self::COLUMNS as f32),
            down.map(|y| y as f32 / Self::ROWS as f32),
        ])
    }

    pub fn characters(&self) -> [char; 64] {
        self.characters
    }

    pub fn character(&self, code: u8) -> char {
        self.characters[usize::from(code)]
    }

    /// The last is always a space.
    pub fn set_characters(&mut self, characters: [char; 64]) -> Result<(), String> {
        let drawn = &characters[..usize::from(DISPLAY_OFF)];
        for (code, &c) in drawn.iter().enumerate() {
            if c.is_control() || c == '␣' || c.is_whitespace() && c != ' ' {
                return Err(format!("{c:?} cannot stand for a glyph"));
            } else if let Some(other) = drawn[..code].iter().position(|&other| other == c) {
                return Err(format!(
                    "{c:?} stands for both glyph 0x{other:02X} and glyph 0x{code:02X}"
                ));
            }
        }
        self.characters[..drawn.len()].copy_from_slice(drawn);
        Ok(())
    }

    /// A space is the blank that has a background.
    pub fn code(&self, character: char) -> Result<u8, String> {
        let find = |wanted| (0..DISPLAY_OFF).find(|&code| self.character(code) == wanted);
        find(character).ok_or_else(|| {
            let capital = character.to_ascii_uppercase();
            let hint = find(capital)
                .map(|_| format!("; it has {capital:?}"))
                .unwrap_or_default();
            format!(
                "the font has no {character:?} (U+{:04X}){hint}",
                u32::from(character)
            )
        })
    }
}
