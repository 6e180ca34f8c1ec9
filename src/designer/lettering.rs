//! Drawing glyphs where they stand on the page, so that a shape can run across several.

use super::Design;
use super::editor::{Editor, Outcome, Place};
use crate::chips::upd6144::{COLUMNS, Cell, DISPLAY_OFF, Font, LINES};
use crate::scene::fonts::Stencil;
use std::sync::Arc;

/// What a glyph that is a piece of a picture is called in text.
const PIECES: &str = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩБДЖЗИЙЛЦЧШЩЪЫЭЮЯбвгджзийлмнптф";

impl Design {
    /// Gives up the last glyph that no page uses, since the symbols come last. It is emptied and renamed.
    fn claim_glyph(&mut self) -> Result<u8, String> {
        let mut used = [false; 64];
        for page in &self.pages {
            page.lines
                .iter()
                .flat_map(|line| line.cells)
                .for_each(|cell| used[usize::from(cell.code)] = true);
            let in_fields = page
                .fields
                .iter()
                .flat_map(|field| field.shows.alphabet().chars().collect::<Vec<_>>());
            in_fields
                .flat_map(|character| self.font.code(character))
                .for_each(|code| used[usize::from(code)] = true);
        }
        let is_free = |&code: &u8| !used[usize::from(code)] && self.font.character(code) != ' ';
        let code = (0..DISPLAY_OFF)
            .rfind(is_free)
            .ok_or("every one of the chip's glyphs is in use")?;
        let (mut characters, font) = (self.font.characters(), Arc::make_mut(&mut self.font));
        characters[usize::from(code)] = PIECES
            .chars()
            .find(|piece| !characters.contains(piece))
            .unwrap_or('?');
        font.set_dots(code, [0; _]);
        font.set_characters(characters).map(|()| code)
    }
}

impl Editor {
    /// Changes a dot of the glyph in a cell, and so wherever else that glyph is used. A blank cell gets a glyph of its own.
    pub fn paint(&mut self, [line, column]: Place, [x, y]: [usize; 2], is_lit: bool) -> Outcome {
        let pen = self.pen;
        self.edit(|design, selection| {
            let mut code = design.pages[selection.page].cells(&design.font)[line][column].code;
            if design.font.character(code) == ' ' {
                if !is_lit
                    || design.pages[selection.page]
                        .field_at(line, column)
                        .is_some()
                {
                    return Ok(());
                }
                code = design.claim_glyph()?;
                design.pages[selection.page].lines[line].cells[column] = Cell { code, ..pen };
            }
            Arc::make_mut(&mut design.font).set_dot(code, [x, y], is_lit);
            Ok(())
        })
    }

    /// Cuts a picture into glyphs, a dot for each pixel, and lays them from the cursor. Equal pieces share one.
    pub fn cut(&mut self, stencil: &Stencil) -> Outcome {
        let ([top, left], pen) = (self.selection.corner(), self.pen);
        let [across, down] = [
            stencil.width.div_ceil(Font::COLUMNS),
            stencil.height.div_ceil(Font::ROWS),
        ];
        if top + down > LINES || left + across > COLUMNS {
            let [width, height] = [(COLUMNS - left) * Font::COLUMNS, (LINES - top) * Font::ROWS];
            return Err(format!(
                "it is {} × {} pixels, and from the cursor there is room for {width} × {height}",
                stencil.width, stencil.height
            ));
        }
        self.edit(|design, selection| {
            (selection.cursor, selection.anchor) =
                ([top, left], [top + down - 1, left + across - 1]);
            for [line, column] in selection.places() {
                let dots = stencil.glyph(
                    (column - left) * Font::COLUMNS,
                    (line - top) * Font::ROWS,
                    1,
                );
                let known = (0..=DISPLAY_OFF).rfind(|&code| design.font.dots(code) == dots);
                let code = known.map_or_else(|| design.claim_glyph(), Ok)?;
                Arc::make_mut(&mut design.font).set_dots(code, dots);
                design.pages[selection.page].lines[line].cells[column] =
                    super::design::tidy(Cell { code, ..pen });
            }
            Ok(())
        })
    }
}
