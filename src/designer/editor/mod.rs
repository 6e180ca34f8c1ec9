//! A design that is being edited, with its selection, its pen and its history.
//!
//! An edit that would leave something the chip cannot show is refused with an error, and changes
//! nothing.

mod behaviour;
mod bottom;
mod clip;
mod fields;
mod history;

pub use behaviour::words_on;
pub use bottom::Descent;
pub use fields::NewField;

use super::names::free_name;
use super::selection::{Offset, Place, Selection};
use crate::chips::upd6144::{Background, Cell};
use crate::error::{Error, Result};
use crate::scene::design::Design;
use crate::scene::design::field::Field;
use crate::scene::design::ink::Ink;
use crate::scene::design::page::{EMPTY, Line, Page};
use crate::scene::design::spelling;
use clip::{Clip, holds_whole_line, off_the_page};
use history::{History, State};

pub struct Editor {
    design: Design,
    pub selection: Selection,
    /// The colour and blink of what is typed next. Its code is not used.
    pub pen: Cell,
    history: History,
    clipboard: Clip,
    last_move: Option<Move>,
}

/// A selection that has just been moved. Moving it again uncovers whatever it was put on.
struct Move {
    lifted: Lifted,
    /// The selection and the page that the move left. Any change to either ends the move.
    selection: Selection,
    page: Page,
}

/// What is being moved, and the page without it.
#[derive(Clone)]
struct Lifted {
    clip: Clip,
    under: Page,
}

impl Editor {
    pub fn new(design: Design) -> Self {
        Self {
            pen: Cell {
                colour: design.white(),
                ..EMPTY
            },
            design,
            selection: Selection::default(),
            history: History::default(),
            clipboard: Clip::default(),
            last_move: None,
        }
    }

    pub fn design(&self) -> &Design {
        &self.design
    }

    /// The page that the selection is on.
    pub fn page(&self) -> &Page {
        &self.design.pages[self.selection.page]
    }

    /// Makes any change to the design. All changes until [`end_gesture`](Self::end_gesture) are one
    /// step to undo.
    pub fn edit(
        &mut self,
        change: impl FnOnce(&mut Design, &mut Selection) -> Result<()>,
    ) -> Result<()> {
        let mut after = self.state();
        change(&mut after.design, &mut after.selection)?;
        after.design.check()?;
        after.selection.page = after.selection.page.min(after.design.pages.len() - 1);
        if after.design != self.design {
            self.history.record(self.state());
        }
        self.restore(after);
        Ok(())
    }

    /// Like [`edit`](Self::edit), for a change that cannot fail and leaves the selection alone.
    pub fn edit_design(&mut self, change: impl FnOnce(&mut Design)) -> Result<()> {
        self.edit(|design, _| {
            change(design);
            Ok(())
        })
    }

    /// Like [`edit`](Self::edit), for a change to the selected page alone.
    pub fn edit_page(&mut self, change: impl FnOnce(&mut Page, &mut Selection)) -> Result<()> {
        self.edit(|design, selection| {
            change(&mut design.pages[selection.page], selection);
            Ok(())
        })
    }

    /// Like [`edit`](Self::edit), for the same change to every selected line.
    pub fn edit_lines(&mut self, change: impl Fn(&mut Line)) -> Result<()> {
        self.edit_page(|page, selection| {
            for line in &mut page.lines[selection.lines()] {
                change(line);
            }
        })
    }

    fn state(&self) -> State {
        State {
            design: self.design.clone(),
            selection: self.selection,
        }
    }

    fn restore(&mut self, state: State) {
        if state.design.chip.mask_pulse != self.design.chip.mask_pulse {
            // The two kinds of chip number their colours differently.
            self.pen.colour = state.design.white();
            self.clipboard = Clip::default();
        }
        self.design = state.design;
        self.selection = state.selection;
    }

    pub fn end_gesture(&mut self) {
        self.history.end_gesture();
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(&mut self) {
        if let Some(earlier) = self.history.undo(self.state()) {
            self.restore(earlier);
        }
    }

    pub fn redo(&mut self) {
        if let Some(later) = self.history.redo(self.state()) {
            self.restore(later);
        }
    }

    /// Puts the cursor at a place. A live field there is selected whole.
    pub fn select(&mut self, place: Place) {
        match self.page().field_at(place).map(Field::columns) {
            Some(columns) => {
                self.selection.cursor = Place::new(place.line, columns.start);
                self.selection.anchor = Place::new(place.line, columns.end - 1);
            }
            None => self.selection.collapse_to(place),
        }
    }

    pub fn select_all(&mut self) {
        self.selection.cursor = Place::FIRST;
        self.selection.anchor = Place::LAST;
    }

    /// Moves the cursor, and selects only the cell that it reaches.
    pub fn move_cursor(&mut self, offset: Offset) {
        let place = self.selection.cursor.saturating_add(offset);
        self.selection.collapse_to(place);
    }

    /// Moves the cursor, and leaves the anchor where it is.
    pub fn extend_selection(&mut self, offset: Offset) {
        self.selection.cursor = self.selection.cursor.saturating_add(offset);
    }

    /// Turns that many pages forwards or back, as far as there are any.
    pub fn turn_pages(&mut self, count: isize) {
        let page = self.selection.page.saturating_add_signed(count);
        self.selection.page = page.min(self.design.pages.len() - 1);
    }

    /// Writes one character code with the pen, and moves to the next cell.
    pub fn put(&mut self, code: u8) -> Result<()> {
        let place = self.selection.corner();
        if let Some(field) = self.page().field_at(place) {
            return Err(Error::new(format!(
                "the live field `{}` is there; move it or delete it",
                field.name
            )));
        }
        let cell = Cell { code, ..self.pen };
        self.edit_page(|page, selection| {
            // A character that is typed over another keeps its condition.
            if code == EMPTY.code {
                erase(page, place);
            } else {
                page.set_cell(place, cell);
            }
            selection.collapse_to(place.next());
        })
    }

    /// The code that typing a character gives.
    fn code_of(&self, character: char) -> Result<u8> {
        let font = &self.design.font;
        // An empty cell would leave a hole in a row of square backgrounds.
        if character == ' '
            && self.page().background == Background::Square
            && let Ok(space) = font.code(' ')
        {
            return Ok(space);
        }
        // A small letter that the font lacks is typed as its capital.
        spelling::code(font, character).or_else(|missing| {
            spelling::code(font, character.to_ascii_uppercase()).map_err(|_| missing)
        })
    }

    pub fn type_text(&mut self, text: &str) -> Result<()> {
        for character in text.chars() {
            self.put(self.code_of(character)?)?;
        }
        Ok(())
    }

    /// Deletes the selection or, if that is a single cell, whatever is before it.
    pub fn backspace(&mut self) -> Result<()> {
        if self.selection.is_one_cell() {
            self.select(self.selection.cursor.previous());
        }
        self.delete()
    }

    pub fn delete(&mut self) -> Result<()> {
        self.edit_page(|page, selection| clear(page, *selection))
    }

    /// Changes the colour or blink of the pen, and of everything that is selected.
    pub fn style(&mut self, change: impl Fn(&mut Cell)) -> Result<()> {
        change(&mut self.pen);
        self.edit_page(|page, selection| {
            for place in selection.places() {
                let mut cell = page.cell(place);
                change(&mut cell);
                page.set_cell(place, cell);
            }
            for field in &mut page.fields {
                if selection.holds(field) {
                    style_field(field, &change);
                }
            }
        })
    }

    fn clip_selection(&self) -> Clip {
        Clip::of_selection(self.page(), self.selection, &self.design.font)
    }

    /// Copies the selection, and returns its text for the system's clipboard.
    pub fn copy(&mut self) -> String {
        self.clipboard = self.clip_selection();
        self.clipboard.text.clone()
    }

    /// Pastes the text of the system's clipboard. If there is none, or it is what was last copied
    /// here, that copy is pasted with its colours and fields.
    pub fn paste(&mut self, text: Option<&str>) -> Result<()> {
        let cell_for = |character| {
            let code = self.code_of(character)?;
            Ok(Cell { code, ..self.pen })
        };
        let clip = match text {
            Some(text) if text != self.clipboard.text => Clip::of_text(text, cell_for)?,
            _ => self.clipboard.clone(),
        };
        self.edit(|design, selection| {
            clip.lay(&mut design.pages[selection.page], selection.corner())
        })
    }

    /// Moves everything that is selected.
    pub fn move_selection(&mut self, offset: Offset) -> Result<()> {
        let lifted = self.lift_selection();
        let moved = |place: Place| place.checked_add(offset).ok_or_else(off_the_page);
        self.edit(|design, selection| {
            selection.anchor = moved(selection.anchor)?;
            selection.cursor = moved(selection.cursor)?;
            let page = &mut design.pages[selection.page];
            *page = lifted.under.clone();
            lifted.clip.lay(page, selection.corner())
        })?;
        self.last_move = Some(Move {
            lifted,
            selection: self.selection,
            page: self.page().clone(),
        });
        Ok(())
    }

    fn lift_selection(&self) -> Lifted {
        if let Some(last) = &self.last_move
            && last.selection == self.selection
            && last.page == *self.page()
        {
            return last.lifted.clone();
        }
        let mut under = self.page().clone();
        clear(&mut under, self.selection);
        for line in self.selection.lines() {
            if holds_whole_line(self.page(), self.selection, line) {
                under.lines[line].when = None;
                under.lines[line].row = None;
            }
        }
        Lifted {
            clip: self.clip_selection(),
            under,
        }
    }

    /// Changes one of a mask-pulse chip's four colours. If another has that ink, the two swap.
    pub fn set_mask_colour(&mut self, index: usize, ink: Ink) -> Result<()> {
        self.edit_design(|design| {
            let inks = &mut design.mask_colours;
            match inks.iter().position(|&other| other == ink) {
                Some(other) => inks.swap(index, other),
                None => inks[index] = ink,
            }
        })
    }

    /// Adds an empty page after the present one, with the same position, settings and masks.
    pub fn add_empty_page(&mut self) -> Result<()> {
        self.add_empty_page_named("page")
    }

    fn add_empty_page_named(&mut self, name: &str) -> Result<()> {
        let emptied = |line: &Line| Line {
            is_masked: line.is_masked,
            ..Line::default()
        };
        self.insert_page(Page {
            lines: self.page().lines.each_ref().map(emptied),
            fields: Vec::new(),
            name: name.into(),
            ..self.page().clone()
        })?;
        self.select(Place::FIRST);
        Ok(())
    }

    /// Adds a copy of the present page after it.
    pub fn duplicate_page(&mut self) -> Result<()> {
        self.insert_page(self.page().clone())
    }

    /// The page's name gets a number if another page has it.
    fn insert_page(&mut self, mut page: Page) -> Result<()> {
        page.name = free_name(&page.name, ' ', |name| {
            self.design.page_index(name).is_some()
        });
        // One event cannot show two pages.
        page.triggers.clear();
        self.edit(|design, selection| {
            selection.page += 1;
            design.pages.insert(selection.page, page);
            Ok(())
        })
    }

    /// Renames the present page. The triggers and rows that name it follow.
    pub fn rename_page(&mut self, name: &str) -> Result<()> {
        let index = self.selection.page;
        if name.trim().is_empty() {
            return Err(Error::new("a page needs a name"));
        }
        if self
            .design
            .page_index(name)
            .is_some_and(|other| other != index)
        {
            return Err(Error::new("another page has that name"));
        }
        self.edit_design(|design| design.rename_page(index, name))
    }

    /// Swaps the present page with the one before it, if there is one.
    pub fn raise_page(&mut self) -> Result<()> {
        self.edit(|design, selection| {
            let earlier = selection.page.saturating_sub(1);
            design.pages.swap(earlier, selection.page);
            selection.page = earlier;
            Ok(())
        })
    }

    /// Deletes the present page, and turns to the one before it.
    pub fn delete_page(&mut self) -> Result<()> {
        self.edit(|design, selection| {
            design.remove_page(selection.page);
            selection.page = selection.page.saturating_sub(1);
            Ok(())
        })
    }
}

/// Empties the selected cells, and removes the selected fields.
fn clear(page: &mut Page, selection: Selection) {
    for place in selection.places() {
        erase(page, place);
    }
    page.fields.retain(|field| !selection.holds(field));
}

/// Empties a cell, and takes its condition away.
pub(super) fn erase(page: &mut Page, place: Place) {
    page.set_cell(place, EMPTY);
    page.lines[place.line].cells_when[place.column] = None;
}

/// Changes a field's colour and blink as `change` would change a cell's.
fn style_field(field: &mut Field, change: impl Fn(&mut Cell)) {
    let mut cell = Cell {
        code: 0,
        colour: field.colour,
        blink: field.blink,
    };
    change(&mut cell);
    field.colour = cell.colour;
    field.blink = cell.blink;
}
