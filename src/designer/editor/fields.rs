//! Adds live fields, and binds them to the values that they show.

use super::Editor;
use crate::chips::upd6144::COLUMNS;
use crate::designer::names::free_name;
use crate::designer::selection::Place;
use crate::error::{Error, Result};
use crate::scene::design::Design;
use crate::scene::design::date::{TIME_FORMAT, USUAL_FORMATS};
use crate::scene::design::field::{Field, Shows};
use crate::scene::design::page::{EMPTY, Page};
use crate::scene::design::source::Source;

const USUAL_BAR_CELLS: u8 = 5;

/// A field that has yet to be given a place.
#[derive(Clone)]
pub struct NewField {
    pub name: String,
    pub shows: Shows,
    pub source: Option<Source>,
}

impl NewField {
    /// A field that is bound to nothing.
    pub fn plain(shows: Shows) -> Self {
        Self {
            name: shows.kind().to_owned(),
            shows,
            source: None,
        }
    }

    /// A field that shows a source in the way that appliances usually do.
    pub fn showing(source: Source, design: &Design) -> Self {
        let shows = match source {
            _ if !source.words().is_empty() => Shows::Choice {
                words: words_of(&source),
                sample: 0,
            },
            Source::TapeCounter | Source::TapeRemaining => Shows::Clock {
                sample: "0:12:34".into(),
            },
            Source::Time => Shows::Clock {
                sample: "16:05".into(),
            },
            Source::Zoom
            | Source::Volume
            | Source::Brightness
            | Source::Contrast
            | Source::Colour
            | Source::Tint => Shows::Bar {
                cells: USUAL_BAR_CELLS,
                sample: USUAL_BAR_CELLS,
            },
            _ => return Self::counting(source, design),
        };
        Self::bound(shows, source)
    }

    /// A field that shows a source as a number.
    pub(super) fn counting(source: Source, design: &Design) -> Self {
        let range = design.range(&source);
        let shows = Shows::Counter {
            digits: range.max.to_string().len() as u8,
            zeros: source == Source::Minute,
            sample: range.min.midpoint(range.max),
        };
        Self::bound(shows, source)
    }

    fn bound(shows: Shows, source: Source) -> Self {
        Self {
            name: source.label().to_owned(),
            shows,
            source: Some(source),
        }
    }

    /// The fields that work on a design's appliance with no more setting up.
    pub fn ready_made(design: &Design) -> Vec<Self> {
        let date = |name: &str, format: &str| Self {
            name: name.into(),
            ..Self::plain(Shows::Date {
                format: format.into(),
            })
        };
        let mut fields = vec![date("date", USUAL_FORMATS[0]), date("time", TIME_FORMAT)];
        if Source::Battery.is_on(design.appliance) {
            fields.push(Self {
                name: "battery gauge".into(),
                ..Self::plain(Shows::Battery { cells: 2 })
            });
        }
        let usual_sources = [
            Source::TapeCounter,
            Source::TapeRemaining,
            Source::DeckMode,
            Source::TapeSpeed,
            Source::Zoom,
            Source::FocusMode,
            Source::WhiteBalance,
            Source::Channel,
            Source::Volume,
            Source::Brightness,
        ];
        for source in usual_sources {
            if source.is_on(design.appliance) {
                fields.push(Self::showing(source, design));
            }
        }
        fields
    }
}

impl Editor {
    /// Adds a live field at the cursor, in the pen's style, and selects it. A field that would pass
    /// the end of the line ends there instead.
    pub fn add_field(&mut self, new: NewField) -> Result<()> {
        let mut place = self.selection.corner();
        let width = new.shows.width();
        place.column = place.column.min(last_start_for(width));
        if !is_free(self.page(), place, width) {
            return Err(Error::new(format!(
                "it would cover text; it needs {width} empty cells from the cursor"
            )));
        }
        let field = self.placed(new, place);
        self.edit_page(|page, _| page.fields.push(field))?;
        self.select(place);
        Ok(())
    }

    pub(super) fn placed(&self, new: NewField, place: Place) -> Field {
        Field {
            name: free_name(&new.name, ' ', |name| self.page().has_field_named(name)),
            line: place.line,
            column: place.column,
            colour: self.pen.colour,
            blink: self.pen.blink,
            shows: new.shows,
            source: new.source,
            when: None,
        }
    }

    /// The index of the field at the selection's corner.
    pub fn selected_field(&self) -> Option<usize> {
        self.page().field_index_at(self.selection.corner())
    }

    /// Replaces a field, and selects it. A field that grows past the end of its line grows leftwards.
    pub fn replace_field(&mut self, index: usize, mut field: Field) -> Result<()> {
        field.column = field.column.min(last_start_for(field.shows.width()));
        let place = Place::new(field.line, field.column);
        self.edit_page(|page, _| page.fields[index] = field)?;
        self.select(place);
        Ok(())
    }

    /// Gives a field its source. A choice takes the source's own words, if it has any.
    pub fn bind_field(&mut self, index: usize, source: Option<Source>) -> Result<()> {
        let mut field = self.page().fields[index].clone();
        if let Shows::Choice { words, sample } = &mut field.shows
            && let Some(source) = &source
            && !source.words().is_empty()
        {
            *words = words_of(source);
            *sample = 0;
        }
        field.source = source;
        self.replace_field(index, field)
    }

    /// Types a symbol. If a choice is selected, it goes at the end of the word that is on show.
    pub fn put_symbol(&mut self, code: u8) -> Result<()> {
        if let Some(index) = self.selected_field() {
            let mut field = self.page().fields[index].clone();
            if let Shows::Choice { words, sample } = &mut field.shows {
                let shown = usize::from(*sample).min(words.len() - 1);
                words[shown].push(self.design.font.character(code));
                return self.replace_field(index, field);
            }
        }
        self.put(code)
    }
}

/// The column at which a field of this width ends its line.
fn last_start_for(width: usize) -> usize {
    COLUMNS.saturating_sub(width)
}

fn words_of(source: &Source) -> Vec<String> {
    source.words().iter().map(ToString::to_string).collect()
}

/// Whether so many cells from a place have neither text nor a field.
pub(super) fn is_free(page: &Page, start: Place, width: usize) -> bool {
    let columns = (start.column..COLUMNS).take(width);
    let mut places = columns.map(|column| Place::new(start.line, column));
    places.all(|place| page.cell(place) == EMPTY && page.field_at(place).is_none())
}
