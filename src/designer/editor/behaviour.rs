//! The edits that make a design behave: conditions, the rows of a menu, and variables.

use super::Editor;
use super::fields::{NewField, is_free};
use crate::chips::upd6144::Font;
use crate::designer::names::free_name;
use crate::designer::selection::{Offset, Place};
use crate::devices::remote::Key;
use crate::error::{Error, Result};
use crate::scene::design::behaviour::{Action, Condition, Event, Row, Trigger};
use crate::scene::design::page::{EMPTY, Page, text_of};
use crate::scene::design::source::{Source, Variable};

impl Editor {
    /// The condition of the first character or field that is selected.
    pub fn condition(&self) -> Option<&Condition> {
        let page = self.page();
        for place in self.selection.places() {
            if let Some(field) = page.field_at(place) {
                return field.when.as_ref();
            }
            if page.cell(place) != EMPTY {
                return page.lines[place.line].cells_when[place.column].as_ref();
            }
        }
        None
    }

    /// Whether any character or field is selected.
    pub fn has_selected_anything(&self) -> bool {
        let mut places = self.selection.places();
        places.any(|place| !is_free(self.page(), place, 1))
    }

    /// Shows the selected characters and fields only under a condition or, with none, always.
    pub fn set_condition(&mut self, condition: Option<Condition>) -> Result<()> {
        self.edit_page(|page, selection| {
            for place in selection.places() {
                if let Some(index) = page.field_index_at(place) {
                    page.fields[index].when = condition.clone();
                } else if page.cell(place) != EMPTY {
                    page.lines[place.line].cells_when[place.column] = condition.clone();
                }
            }
        })
    }

    /// Makes the selected lines rows of the page's menu. Of several lines, the empty ones are left out.
    pub fn add_rows(&mut self) -> Result<()> {
        self.edit_page(|page, selection| {
            let is_one_line = selection.lines().count() == 1;
            for line in selection.lines() {
                if page.lines[line].row.is_none() && (is_one_line || has_text(page, line)) {
                    page.lines[line].row = Some(Row::default());
                    let has_moved = make_room_for_cursor(page, line);
                    // Typing carries on from the end of the text.
                    if has_moved && selection.is_one_cell() {
                        let place = selection.cursor.saturating_add(Offset::new(0, 1));
                        selection.collapse_to(place);
                    }
                }
            }
        })
    }

    /// Chooses what OK does on the row that the selection starts on.
    pub fn set_row_action(&mut self, action: Option<Action>) -> Result<()> {
        self.edit_page(|page, selection| {
            let line = &mut page.lines[selection.corner().line];
            line.row.get_or_insert_default().ok = action;
        })
    }

    /// Adds an empty page for the row to open, which is named after the row, and turns to it.
    pub fn open_new_page_from_row(&mut self) -> Result<()> {
        let row = self.selection;
        let text = words_on(self.page(), row.corner().line, &self.design.font);
        if text.is_empty() {
            self.add_empty_page()?;
        } else {
            self.add_empty_page_named(&text.to_lowercase())?;
        }
        let name = self.page().name.clone();
        self.edit(|design, _| {
            let line = &mut design.pages[row.page].lines[row.corner().line];
            line.row.get_or_insert_default().ok = Some(Action::Open(name));
            Ok(())
        })
    }

    /// Puts an empty page before the first, so that the first can be closed, and opens that with the Menu key.
    pub fn open_first_page_with_menu_key(&mut self) -> Result<()> {
        let name = free_name("clear", ' ', |name| self.design.page_index(name).is_some());
        self.edit(|design, selection| {
            let trigger = Trigger::on(Event::Key(Key::Menu));
            design.pages[0].triggers.push(trigger);
            design.pages.insert(0, Page::new(name));
            selection.page += 1;
            Ok(())
        })
    }

    /// Chooses what Left and Right change on a row. A field at the end of the row shows the value,
    /// unless the row shows it already or has no room. The row ends after `visible_columns`.
    pub fn set_row_value(&mut self, value: Option<Source>, visible_columns: usize) -> Result<()> {
        let line = self.selection.corner().line;
        let mut page = self.page().clone();
        let row = page.lines[line].row.get_or_insert_default();
        let old = std::mem::replace(&mut row.value, value.clone());
        if let Some(source) = value {
            if old.as_ref().is_some_and(|old| *old != source) {
                page.fields
                    .retain(|field| field.line != line || field.source != old);
            }
            self.show_value(&mut page, Place::new(line, visible_columns), source);
        }
        self.edit_page(|old, _| *old = page)
    }

    /// Adds a field that stops just before `end`. A number takes the place of a field that is too wide.
    fn show_value(&self, page: &mut Page, end: Place, source: Source) {
        let mut on_line = page.fields.iter().filter(|field| field.line == end.line);
        if on_line.any(|field| field.source.as_ref() == Some(&source)) {
            return;
        }
        let usual = NewField::showing(source.clone(), &self.design);
        for new in [usual, NewField::counting(source, &self.design)] {
            // An empty cell parts the field from the row's text.
            let needed = 1 + new.shows.width();
            if let Some(gap) = end.column.checked_sub(needed)
                && is_free(page, Place::new(end.line, gap), needed)
            {
                page.fields
                    .push(self.placed(new, Place::new(end.line, gap + 1)));
                return;
            }
        }
    }

    /// Adds a variable with a free name and the usual range.
    pub fn add_variable(&mut self) -> Result<Source> {
        let variables = &self.design.variables;
        let is_taken = |name: &str| variables.iter().any(|variable| variable.name == name);
        let variable = Variable::new(free_name("value", ' ', is_taken));
        let source = variable.source();
        self.edit(|design, _| {
            design.variables.push(variable);
            Ok(())
        })?;
        Ok(source)
    }

    /// Replaces a variable. Whatever uses it follows a new name, and its step and its start are
    /// brought within a new range.
    pub fn replace_variable(&mut self, index: usize, mut variable: Variable) -> Result<()> {
        let range = &mut variable.range;
        if range.min >= range.max {
            return Err(Error::new("its highest value must be above its lowest"));
        }
        range.step = range.step.clamp(1, range.max - range.min);
        variable.start = variable.start.clamp(range.min, range.max);
        self.edit(|design, _| {
            design.rename_variable(index, &variable.name);
            design.variables[index] = variable;
            Ok(())
        })
    }
}

/// A line's own text, without its fields and with single spaces.
pub fn words_on(page: &Page, line: usize, font: &Font) -> String {
    let text = text_of(&page.lines[line].cells, font);
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Whether a line has any character or field.
pub(super) fn has_text(page: &Page, line: usize) -> bool {
    !is_free(page, Place::new(line, 0), Place::LAST.column + 1)
}

/// The cursor covers whatever is under it, so a row that starts there moves one cell to the right if
/// it can. Returns whether it moved.
fn make_room_for_cursor(page: &mut Page, line: usize) -> bool {
    let start = page.cursor.column;
    let is_free_at = |&column: &usize| is_free(page, Place::new(line, column), 1);
    if is_free_at(&start) {
        return false;
    }
    // The gap before a value at the end of the row takes up the move.
    let Some(gap) = (start..=Place::LAST.column).rfind(is_free_at) else {
        return false;
    };
    page.lines[line].cells[start..=gap].rotate_right(1);
    page.lines[line].cells_when[start..=gap].rotate_right(1);
    for field in &mut page.fields {
        if field.line == line && (start..gap).contains(&field.column) {
            field.column += 1;
        }
    }
    true
}
