//! A design being edited: the selection, the pen, and what can be undone.

use super::design::tidy;
use super::file::{code, spell};
use super::{Design, EMPTY, Field, Page, Shows};
use crate::chips::upd6144::{Background, COLUMNS, Cell, LINES};
use std::ops::RangeInclusive;

const MOST_STEPS: usize = 1000;

/// A line and a column.
pub type Place = [usize; 2];
pub type Outcome = Result<(), String>;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Selection {
    pub page: usize,
    pub anchor: Place,
    pub cursor: Place,
}

impl Selection {
    /// Its lines, or its columns.
    pub fn span(&self, axis: usize) -> RangeInclusive<usize> {
        self.anchor[axis].min(self.cursor[axis])..=self.anchor[axis].max(self.cursor[axis])
    }

    pub fn corner(&self) -> Place {
        [0, 1].map(|axis| *self.span(axis).start())
    }

    pub fn contains(&self, [line, column]: Place) -> bool {
        self.span(0).contains(&line) && self.span(1).contains(&column)
    }

    pub fn places(self) -> impl Iterator<Item = Place> {
        self.span(0)
            .flat_map(move |line| self.span(1).map(move |column| [line, column]))
    }

    pub fn holds(&self, field: &Field) -> bool {
        self.contains([field.line, field.column])
    }
}

/// Cells and fields, placed from the corner of the selection that they came from.
#[derive(Clone, Default)]
struct Clip {
    cells: Vec<(Place, Cell)>,
    fields: Vec<Field>,
    text: String,
}

/// What has just been moved, and the page without it.
#[derive(Clone)]
struct Floating {
    clip: Clip,
    under: Page,
    place: Selection,
    result: Page,
}

pub struct Editor {
    design: Design,
    pub selection: Selection,
    /// The colour and blink of what is typed next.
    pub pen: Cell,
    past: Vec<(Design, Selection)>,
    future: Vec<(Design, Selection)>,
    /// Whether the gesture in progress already has its step to undo.
    has_step: bool,
    clip: Clip,
    floating: Option<Floating>,
}

impl Editor {
    pub fn new(design: Design) -> Self {
        let (selection, past, future, has_step, clip) = Default::default();
        Self {
            pen: Cell {
                colour: design.white(),
                ..EMPTY
            },
            design,
            selection,
            past,
            future,
            has_step,
            clip,
            floating: None,
        }
    }

    pub fn design(&self) -> &Design {
        &self.design
    }

    pub fn page(&self) -> &Page {
        &self.design.pages[self.selection.page]
    }

    /// Makes a change, unless it leaves something that the chip could not show. Changes are one step to undo until
    /// [`end_gesture`](Self::end_gesture).
    pub fn edit(&mut self, change: impl FnOnce(&mut Design, &mut Selection) -> Outcome) -> Outcome {
        let (mut design, mut selection) = (self.design.clone(), self.selection);
        change(&mut design, &mut selection).and_then(|()| design.check())?;
        selection.page = selection.page.min(design.pages.len() - 1);
        let before = self.replace((design, selection));
        if before.0 != self.design && !std::mem::replace(&mut self.has_step, true) {
            self.past
                .drain(..(self.past.len() + 1).saturating_sub(MOST_STEPS));
            self.past.push(before);
            self.future.clear();
        }
        Ok(())
    }

    pub fn edit_page(&mut self, change: impl FnOnce(&mut Page, &mut Selection)) -> Outcome {
        self.edit(|design, selection| {
            change(&mut design.pages[selection.page], selection);
            Ok(())
        })
    }

    fn replace(&mut self, (design, selection): (Design, Selection)) -> (Design, Selection) {
        if design.chip.mask_pulse != self.design.chip.mask_pulse {
            // The chips' colours differ.
            (self.pen.colour, self.clip) = (design.white(), Clip::default());
        }
        (
            std::mem::replace(&mut self.design, design),
            std::mem::replace(&mut self.selection, selection),
        )
    }

    pub fn end_gesture(&mut self) {
        self.has_step = false;
    }

    /// Whether there is anything to undo, and to redo.
    pub fn has_steps(&self) -> [bool; 2] {
        [!self.past.is_empty(), !self.future.is_empty()]
    }

    pub fn undo(&mut self) {
        let now = self.past.pop().map(|then| self.replace(then));
        self.future.extend(now);
        self.end_gesture();
    }

    pub fn redo(&mut self) {
        let now = self.future.pop().map(|then| self.replace(then));
        self.past.extend(now);
        self.end_gesture();
    }

    /// Puts the cursor there. A live field is selected whole.
    pub fn select(&mut self, place @ [line, column]: Place) {
        (self.selection.anchor, self.selection.cursor) = match self.page().field_at(line, column) {
            Some(index) => (
                [line, self.page().fields[index].columns().end - 1],
                [line, self.page().fields[index].column],
            ),
            None => (place, place),
        };
    }

    /// Moves the cursor, and with `extends` leaves the anchor behind.
    pub fn walk(&mut self, by: [isize; 2], extends: bool) {
        let step = |axis: usize, size: usize| {
            self.selection.cursor[axis]
                .saturating_add_signed(by[axis])
                .min(size - 1)
        };
        self.selection.cursor = [step(0, LINES), step(1, COLUMNS)];
        if !extends {
            self.selection.anchor = self.selection.cursor;
        }
    }

    pub fn put(&mut self, code: u8) -> Outcome {
        let ([line, column], cell) = (self.selection.corner(), tidy(Cell { code, ..self.pen }));
        if let Some(index) = self.page().field_at(line, column) {
            return Err(format!(
                "the live field `{}` is there; move it or delete it",
                self.page().fields[index].name
            ));
        }
        self.edit_page(|page, selection| {
            page.lines[line].cells[column] = cell;
            let next = (line * COLUMNS + column + 1).min(LINES * COLUMNS - 1);
            selection.cursor = [next / COLUMNS, next % COLUMNS];
            selection.anchor = selection.cursor;
        })
    }

    /// A small letter that the font lacks is typed as its capital.
    fn code_of(&self, character: char) -> Result<u8, String> {
        let font = &self.design.font;
        match font.code(' ') {
            Ok(blank) if character == ' ' && self.page().background == Background::Square => {
                Ok(blank)
            }
            _ => code(font, character)
                .or_else(|lack| code(font, character.to_ascii_uppercase()).or(Err(lack))),
        }
    }

    pub fn type_text(&mut self, text: &str) -> Outcome {
        text.chars()
            .try_for_each(|character| self.put(self.code_of(character)?))
    }

    pub fn backspace(&mut self) -> Outcome {
        let Selection {
            anchor,
            cursor: [line, column],
            ..
        } = self.selection;
        if anchor == [line, column] {
            let before = (line * COLUMNS + column).saturating_sub(1);
            self.select([before / COLUMNS, before % COLUMNS]);
        }
        self.delete()
    }

    pub fn delete(&mut self) -> Outcome {
        self.edit_page(|page, selection| clear(page, *selection))
    }

    /// Changes the pen, and all that is selected.
    pub fn style(&mut self, change: impl Fn(&mut Cell)) -> Outcome {
        change(&mut self.pen);
        self.edit_page(|page, selection| {
            for [line, column] in selection.places() {
                let cell = &mut page.lines[line].cells[column];
                change(cell);
                *cell = tidy(*cell);
            }
            for field in page
                .fields
                .iter_mut()
                .filter(|field| selection.holds(field))
            {
                let mut cell = Cell {
                    code: 0,
                    colour: field.colour,
                    blink: field.blink,
                };
                change(&mut cell);
                (field.colour, field.blink) = (cell.colour, cell.blink);
            }
        })
    }

    fn clip(&self) -> Clip {
        let (page, selection, [top, left]) = (self.page(), self.selection, self.selection.corner());
        let cells = selection
            .places()
            .map(|[line, column]| ([line - top, column - left], page.lines[line].cells[column]));
        let fields = page.fields.iter().filter(|field| selection.holds(field));
        let fields = fields.map(|field| Field {
            line: field.line - top,
            column: field.column - left,
            ..field.clone()
        });
        let shown = page.cells(&self.design.font);
        let row = |line: usize| {
            shown[line][selection.span(1)]
                .iter()
                .map(|cell| spell(&self.design.font, cell.code))
                .collect()
        };
        Clip {
            cells: cells.collect(),
            fields: fields.collect(),
            text: selection
                .span(0)
                .map(row)
                .collect::<Vec<String>>()
                .join("\n"),
        }
    }

    /// Returns the text, for other programs.
    pub fn copy(&mut self) -> String {
        self.clip = self.clip();
        self.clip.text.clone()
    }

    /// Text that was copied here brings its colours and fields. With no text, that is what is pasted.
    pub fn paste(&mut self, text: Option<&str>) -> Outcome {
        let mut clip = self.clip.clone();
        if let Some(text) = text.filter(|&text| text != self.clip.text) {
            clip = Clip::default();
            for (line, text) in text.lines().enumerate() {
                for (column, character) in text.trim_end().chars().enumerate() {
                    clip.cells.push((
                        [line, column],
                        tidy(Cell {
                            code: self.code_of(character)?,
                            ..self.pen
                        }),
                    ));
                }
            }
        }
        self.edit(|design, selection| {
            lay(&clip, &mut design.pages[selection.page], selection.corner())
        })
    }

    /// Moves all that is selected. Moved again at once, it uncovers whatever it was put on.
    pub fn shift(&mut self, by: [isize; 2]) -> Outcome {
        let floating = self
            .floating
            .clone()
            .filter(|float| float.place == self.selection && float.result == *self.page());
        let (clip, under) = floating
            .map(|float| (float.clip, float.under))
            .unwrap_or_else(|| {
                let mut under = self.page().clone();
                clear(&mut under, self.selection);
                (self.clip(), under)
            });
        self.edit(|design, selection| {
            for place in [&mut selection.anchor, &mut selection.cursor] {
                for (axis, size) in [LINES, COLUMNS].into_iter().enumerate() {
                    place[axis] = place[axis]
                        .checked_add_signed(by[axis])
                        .filter(|&to| to < size)
                        .ok_or(OFF_THE_PAGE)?;
                }
            }
            design.pages[selection.page] = under.clone();
            lay(&clip, &mut design.pages[selection.page], selection.corner())
        })?;
        self.floating = Some(Floating {
            clip,
            under,
            place: self.selection,
            result: self.page().clone(),
        });
        Ok(())
    }

    pub fn add_field(&mut self, shows: Shows) -> Outcome {
        let ([line, column], Cell { colour, blink, .. }) = (self.selection.corner(), self.pen);
        let name = free_name(
            shows.kind(),
            self.page().fields.iter().map(|field| &field.name),
        );
        let field = Field {
            name,
            line,
            column,
            colour,
            blink,
            shows,
        };
        if field.columns().any(|column| {
            self.page().lines[line]
                .cells
                .get(column)
                .is_some_and(|&cell| cell != EMPTY)
        }) {
            return Err(format!(
                "it would cover text; it needs {} empty cells from the cursor",
                field.columns().len()
            ));
        }
        self.edit_page(|page, _| page.fields.push(field))?;
        self.select([line, column]);
        Ok(())
    }

    /// After the present one: a copy of it, or else an empty page in the same place.
    pub fn add_page(&mut self, is_copy: bool) -> Outcome {
        let name = free_name("page", self.design.pages.iter().map(|page| &page.name));
        let mut page = Page {
            name,
            ..self.page().clone()
        };
        if !is_copy {
            (page.lines, page.fields) = Default::default();
        }
        self.edit(|design, selection| {
            selection.page += 1;
            design.pages.insert(selection.page, page);
            Ok(())
        })
    }
}

const OFF_THE_PAGE: &str = "that would go beyond the chip's 6 lines of 16 characters";

fn free_name<'a>(stem: &str, taken: impl Iterator<Item = &'a String> + Clone) -> String {
    let mut names = [stem.into()]
        .into_iter()
        .chain((2..).map(|number| format!("{stem} {number}")));
    names
        .find(|name| taken.clone().all(|other| other != name))
        .unwrap_or_default()
}

fn clear(page: &mut Page, selection: Selection) {
    selection
        .places()
        .for_each(|[line, column]| page.lines[line].cells[column] = EMPTY);
    page.fields.retain(|field| !selection.holds(field));
}

fn lay(clip: &Clip, page: &mut Page, [top, left]: Place) -> Outcome {
    for &([line, column], cell) in &clip.cells {
        match page
            .lines
            .get_mut(top + line)
            .and_then(|line| line.cells.get_mut(left + column))
        {
            Some(place) => *place = cell,
            None if cell == EMPTY => {}
            None => return Err(OFF_THE_PAGE.into()),
        }
    }
    for field in &clip.fields {
        let name = free_name(&field.name, page.fields.iter().map(|field| &field.name));
        page.fields.push(Field {
            name,
            line: field.line + top,
            column: field.column + left,
            ..field.clone()
        });
    }
    Ok(())
}
