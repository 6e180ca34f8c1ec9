//! Drawing glyphs where they stand on the page, so that a shape can run across several cells.

use super::editor::{Editor, erase};
use super::selection::{Place, Selection};
use crate::chips::upd6144::{COLUMNS, Cell, DISPLAY_OFF, Font, LINES};
use crate::error::{Error, Result};
use crate::scene::design::Design;
use crate::scene::fonts::Stencil;
use std::collections::HashSet;
use std::sync::Arc;

/// A glyph that is a piece of a picture is written in text as one of these characters.
const PIECE_NAMES: &str = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩБДЖЗИЙЛЦЧШЩЪЫЭЮЯбвгджзийлмнптф";

impl Editor {
    /// Changes a dot of the glyph at `place`, and so wherever else that glyph is used. Lighting a
    /// dot in a blank cell gives the cell a glyph of its own.
    ///
    /// `dot` is the dot's column and row within the glyph.
    pub fn paint(&mut self, place: Place, dot: [usize; 2], is_lit: bool) -> Result<()> {
        let pen = self.pen;
        self.edit(|design, selection| {
            let page = &design.pages[selection.page];
            let mut code = page.cells(&design.font)[place.line][place.column].code;
            let is_blank = design.font.character(code) == ' ';
            if is_blank {
                if !is_lit || page.field_at(place).is_some() {
                    return Ok(());
                }
                code = claim_glyph(design)?;
                design.pages[selection.page].set_cell(place, Cell { code, ..pen });
            }
            Arc::make_mut(&mut design.font).set_dot(code, dot, is_lit);
            Ok(())
        })
    }

    /// Changes a dot of a glyph, whether or not any page uses it.
    pub fn paint_glyph(&mut self, code: u8, dot: [usize; 2], is_lit: bool) -> Result<()> {
        self.edit(|design, _| {
            Arc::make_mut(&mut design.font).set_dot(code, dot, is_lit);
            Ok(())
        })
    }

    /// Changes the character that stands for a glyph in text.
    pub fn rename_glyph(&mut self, code: u8, character: char) -> Result<()> {
        self.edit(|design, _| set_character(design, code, character))
    }

    /// Cuts a stencil into glyphs, and lays them from the cursor.
    pub fn cut(&mut self, stencil: &Stencil) -> Result<()> {
        let pen = self.pen;
        self.edit(|design, selection| lay(design, selection, stencil, pen))
    }

    /// The glyphs that [`cut`](Self::cut) would take over. No page uses them.
    pub fn glyphs_taken_by(&self, stencil: &Stencil) -> Result<Vec<u8>> {
        let mut design = self.design().clone();
        let mut selection = self.selection;
        lay(&mut design, &mut selection, stencil, self.pen)?;
        let is_taken = |&code: &u8| design.font.dots(code) != self.design().font.dots(code);
        Ok((0..DISPLAY_OFF).filter(is_taken).collect())
    }
}

/// Lays a stencil from the selection's corner, and selects the cells that it covers.
fn lay(design: &mut Design, selection: &mut Selection, stencil: &Stencil, pen: Cell) -> Result<()> {
    let corner = selection.corner();
    let room_across = (COLUMNS - corner.column) * Font::COLUMNS;
    let room_down = (LINES - corner.line) * Font::ROWS;
    if stencil.width > room_across || stencil.height > room_down {
        return Err(Error::new(format!(
            "it is {} × {} dots, and from the cursor there is room for {room_across} × {room_down}",
            stencil.width, stencil.height
        )));
    }
    selection.cursor = corner;
    selection.anchor = Place {
        line: corner.line + stencil.height.div_ceil(Font::ROWS) - 1,
        column: corner.column + stencil.width.div_ceil(Font::COLUMNS) - 1,
    };

    let page = &mut design.pages[selection.page];
    for place in selection.places() {
        if let Some(field) = page.field_at(place) {
            return Err(Error::new(format!(
                "the live field `{}` is in the way",
                field.name
            )));
        }
        // The glyphs of what is replaced become free for the stencil.
        erase(page, place);
        // Lines of different sizes would tear the picture apart.
        page.lines[place.line].size = page.lines[corner.line].size;
    }
    for place in selection.places() {
        let left = (place.column - corner.column) * Font::COLUMNS;
        let top = (place.line - corner.line) * Font::ROWS;
        let code = glyph_with_dots(design, stencil.glyph(left, top, 1))?;
        design.pages[selection.page].set_cell(place, Cell { code, ..pen });
    }
    Ok(())
}

/// Finds a glyph that has these dots, or makes one. So equal pieces of a picture share a glyph.
fn glyph_with_dots(design: &mut Design, dots: [u8; Font::ROWS]) -> Result<u8> {
    if let Some(code) = (0..=DISPLAY_OFF).rfind(|&code| design.font.dots(code) == dots) {
        return Ok(code);
    }
    let code = claim_glyph(design)?;
    Arc::make_mut(&mut design.font).set_dots(code, dots);
    Ok(code)
}

/// Empties and renames a glyph that no page uses. It takes the last one, because the font's
/// symbols come after its letters.
fn claim_glyph(design: &mut Design) -> Result<u8> {
    let used = used_codes(design);
    let is_free = |code: &u8| !used.contains(code) && design.font.character(*code) != ' ';
    let Some(code) = (0..DISPLAY_OFF).rfind(is_free) else {
        return Err(Error::new("every one of the chip's glyphs is in use"));
    };
    let characters = design.font.characters();
    let name = PIECE_NAMES.chars().find(|name| !characters.contains(name));
    set_character(design, code, name.unwrap_or('?'))?;
    Arc::make_mut(&mut design.font).set_dots(code, [0; Font::ROWS]);
    Ok(code)
}

fn set_character(design: &mut Design, code: u8, character: char) -> Result<()> {
    let font = Arc::make_mut(&mut design.font);
    let mut characters = font.characters();
    characters[usize::from(code)] = character;
    font.set_characters(characters).map_err(Error::new)
}

/// The codes that any page's text has, or that any of its fields could show.
fn used_codes(design: &Design) -> HashSet<u8> {
    let mut used = HashSet::new();
    for page in &design.pages {
        for line in &page.lines {
            used.extend(line.cells.map(|cell| cell.code));
        }
    }
    for character in design.live_characters().chars() {
        used.extend(design.font.code(character).ok());
    }
    used
}
