//! Compiles a design into the tables that the player reads. `tables.inc` gives their layout.

use super::drawing::{self, cell_number};
use super::values::{self, FIELDS_SHOWN, LAST_KEY, Test};
use crate::chips::upd6144::{Assumed, DISPLAY_OFF};
use crate::scene::design::behaviour::{Action, Event, Row};
use crate::scene::design::field::DIGITS;
use crate::scene::design::page::Page;
use crate::scene::design::source::Range;
use crate::scene::design::transitions::Transition;
use crate::scene::design::{Design, stream};
use crate::time::Time;

/// Ends a list of triggers. It also stands for any page, and for no source.
const NONE: u8 = 0xFF;

// What an appliance has.
const HAS_CAMERA: u8 = 0x01;
const HAS_DECK: u8 = 0x02;
const HAS_TUNER: u8 = 0x04;

// What OK does on a row.
const DO_NOTHING: u8 = 0;
const OPEN: u8 = 2;
const GO_BACK: u8 = 4;
const PRESS: u8 = 6;
const CHANGE: u8 = 8;

/// The header has the offsets of the four lists of triggers, and of the list of pages.
const LISTS: usize = 5;

/// A run of the tables' bytes, and what it is for.
pub struct Section {
    pub purpose: String,
    pub bytes: Vec<u8>,
}

impl Section {
    fn new(purpose: impl Into<String>, bytes: Vec<u8>) -> Self {
        let purpose = purpose.into();
        Self { purpose, bytes }
    }
}

pub fn bytes(design: &Design) -> Vec<u8> {
    let sections = sections(design).into_iter();
    sections.flat_map(|section| section.bytes).collect()
}

/// The tables, in order.
pub fn sections(design: &Design) -> Vec<Section> {
    let setting = Section::new("The appliance, the digits and the date", setting(design));
    let variables = Section::new("The variables", variables(design));
    let mut triggers = trigger_lists(design);
    let mut pages = Vec::new();
    for page in &design.pages {
        let purpose = format!("The page `{}`", page.name);
        pages.push(Section::new(purpose, page_bytes(design, page)));
    }

    // Offsets that are too large for a word belong to tables that fit no ROM.
    let mut offset = setting.bytes.len() + 2 * LISTS + variables.bytes.len();
    let mut list_offsets = Vec::new();
    for list in &triggers {
        list_offsets.extend((offset as u16).to_le_bytes());
        offset += list.bytes.len();
    }
    list_offsets.extend((offset as u16).to_le_bytes());
    offset += 2 * pages.len();
    let mut page_offsets = Vec::new();
    for page in &pages {
        page_offsets.extend((offset as u16).to_le_bytes());
        offset += page.bytes.len();
    }

    let list_offsets = Section::new("Where the lists are", list_offsets);
    let mut sections = vec![setting, list_offsets, variables];
    sections.append(&mut triggers);
    sections.push(Section::new("Where the pages are", page_offsets));
    sections.append(&mut pages);
    sections
}

fn setting(design: &Design) -> Vec<u8> {
    let appliance = design.appliance;
    let mut parts = 0;
    if appliance.has_camera() {
        parts |= HAS_CAMERA;
    }
    if appliance.has_deck() {
        parts |= HAS_DECK;
    }
    if appliance.has_tuner() {
        parts |= HAS_TUNER;
    }

    let mut bytes = vec![parts];
    for digit in DIGITS.chars() {
        // A font may lack digits if no field shows any.
        bytes.push(design.font.code(digit).unwrap_or(DISPLAY_OFF));
    }
    let date = design.date;
    bytes.extend([
        date.month() as u8,
        date.day() as u8,
        (date.year() % 100) as u8,
        date.hour() as u8,
        date.minute() as u8,
        date.second() as u8,
        (date.year() / 100) as u8,
    ]);
    bytes
}

fn variables(design: &Design) -> Vec<u8> {
    let mut bytes = vec![design.variables.len() as u8];
    for variable in &design.variables {
        bytes.extend(variable.start.to_le_bytes());
    }
    bytes
}

/// The transitions that states cause, in the player's order. It opens the page of every state that has begun, so
/// the one that should win comes last.
pub(super) fn state_transitions(design: &Design) -> Vec<Transition> {
    let mut transitions = design.transitions();
    transitions.retain(|transition| matches!(transition.on, Event::When(_)));
    transitions.reverse();
    transitions
}

fn trigger_lists(design: &Design) -> Vec<Section> {
    let mut keys = Vec::new();
    let mut states = Vec::new();
    let mut changes = Vec::new();
    let mut times = Vec::new();
    for transition in design.transitions() {
        match transition.on {
            Event::Key(_) => keys.extend(trigger(design, &transition)),
            Event::Changes(_) => changes.extend(trigger(design, &transition)),
            Event::After(_) => times.extend(trigger(design, &transition)),
            Event::When(_) => {}
        }
    }
    for transition in state_transitions(design) {
        states.extend(trigger(design, &transition));
    }

    let mut lists = vec![
        Section::new("The triggers on keys", keys),
        Section::new("The triggers on states", states),
        Section::new("The triggers on changes", changes),
        Section::new("The triggers after a time", times),
    ];
    for list in &mut lists {
        list.bytes.push(NONE);
    }
    lists
}

fn trigger(design: &Design, transition: &Transition) -> Vec<u8> {
    let test = match &transition.on {
        Event::Key(key) => Test::equal(LAST_KEY, *key as u16),
        Event::When(condition) => Test::of(design, condition),
        Event::Changes(source) => Test::within(values::number(design, source), 0, u16::MAX),
        Event::After(seconds) => {
            let fields = f64::from(*seconds) / Time::FIELD.as_seconds();
            Test::within(FIELDS_SHOWN, fields.round() as u16, u16::MAX)
        }
    };
    let from = transition.from.map_or(NONE, |page| page as u8);
    let mut bytes = vec![transition.to as u8, from];
    bytes.extend(test.bytes());
    bytes
}

fn page_bytes(design: &Design, page: &Page) -> Vec<u8> {
    let mut bytes = stream::settings(page, &Assumed::default());
    let cursor = page.cursor.cell(&design.font);
    bytes.push(stream::attribute(cursor.colour, cursor.blink));
    bytes.push(cursor.code);
    bytes.push(page.rows().count() as u8);
    for (index, line) in page.lines.iter().enumerate() {
        let Some(row) = &line.row else {
            continue;
        };
        let test = match &line.when {
            Some(condition) => Test::of(design, condition),
            None => Test::ALWAYS,
        };
        bytes.extend(row_range(design, row));
        bytes.push(cell_number(index, page.cursor.column));
        bytes.extend(test.bytes());
        bytes.extend(row_action(design, row));
    }
    bytes.extend(drawing::instructions(design, page));
    bytes
}

fn row_range(design: &Design, row: &Row) -> Vec<u8> {
    let (value, range) = match &row.value {
        Some(source) => (values::number(design, source), design.range(source)),
        None => (NONE, Range::new(0, 0)),
    };
    let Range { min, max, step, .. } = range;
    let mut past_highest = max;
    let mut past_lowest = min;
    if range.wraps {
        past_highest = min;
        past_lowest = max - (max - min) % step;
    }

    let mut bytes = vec![value];
    for word in [min, max, step, past_highest, past_lowest] {
        bytes.extend(word.to_le_bytes());
    }
    bytes
}

fn row_action(design: &Design, row: &Row) -> [u8; 4] {
    match &row.ok {
        None => [DO_NOTHING, 0, 0, 0],
        Some(Action::Open(name)) => [OPEN, design.page_index(name).unwrap_or(0) as u8, 0, 0],
        Some(Action::Back) => [GO_BACK, 0, 0, 0],
        Some(Action::Press(key)) => [PRESS, *key as u8, 0, 0],
        Some(Action::Set(source, value)) => {
            let [low, high] = value.to_le_bytes();
            [CHANGE, values::number(design, source), low, high]
        }
    }
}
