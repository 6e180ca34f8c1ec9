//! Punctuation that titles often have, and that a font of only 63 glyphs leaves out.
//!
//! Each mark that a title needs takes the place of a glyph that nothing in the design uses.

use crate::chips::upd6144::{DISPLAY_OFF, Font};
use crate::error::{Error, Result};
use crate::scene::design::Design;
use std::sync::Arc;

/// Each mark's rows, from the top of a capital letter to its foot.
#[rustfmt::skip]
const MARKS: [(char, [&str; 7]); 7] = [
    ('\'', ["..#..", "..#..", ".#...", ".....", ".....", ".....", "....."]),
    ('"',  [".#.#.", ".#.#.", ".#.#.", ".....", ".....", ".....", "....."]),
    ('&',  [".##..", "#..#.", "#.#..", ".#...", "#.#.#", "#..#.", ".##.#"]),
    ('(',  ["...#.", "..#..", ".#...", ".#...", ".#...", "..#..", "...#."]),
    (')',  [".#...", "..#..", "...#.", "...#.", "...#.", "..#..", ".#..."]),
    ('#',  [".#.#.", ".#.#.", "#####", ".#.#.", "#####", ".#.#.", ".#.#."]),
    ('♥',  [".....", "##.##", "#####", "#####", ".###.", "..#..", "....."]),
];
/// The row of a glyph at which a capital letter starts.
const TOP_ROW: usize = 1;

/// Makes the design's font able to show all of `title`, or says which character it cannot.
pub fn provide(design: &mut Design, title: &str) -> Result<()> {
    for character in title.chars() {
        if character.is_whitespace() || design.font.code(character).is_ok() {
            continue;
        }
        let mark = MARKS.iter().find(|(name, _)| *name == character);
        let (Some((_, rows)), Some(code)) = (mark, unused_code(design, title)) else {
            return Err(Error::new(format!(
                "the title has `{character}`, which the camcorder's font lacks; it has A to Z, digits and common punctuation"
            )));
        };
        let font = Arc::make_mut(&mut design.font);
        let mut characters = font.characters();
        characters[usize::from(code)] = character;
        font.set_characters(characters).map_err(Error::new)?;
        draw(font, code, rows);
    }
    Ok(())
}

fn unused_code(design: &Design, title: &str) -> Option<u8> {
    let needed = format!("{title} {}", design.live_characters());
    let lines = design.pages.iter().flat_map(|page| &page.lines);
    let used_codes: Vec<u8> = lines
        .flat_map(|line| line.cells)
        .map(|cell| cell.code)
        .collect();
    (0..DISPLAY_OFF)
        .rfind(|&code| !used_codes.contains(&code) && !needed.contains(design.font.character(code)))
}

fn draw(font: &mut Font, code: u8, rows: &[&str]) {
    font.set_dots(code, [0; Font::ROWS]);
    for (y, row) in rows.iter().enumerate() {
        for (x, dot) in row.chars().enumerate() {
            font.set_dot(code, [x, TOP_ROW + y], dot == '#');
        }
    }
}
