//! Writes the parts of a design that say how it behaves.

use super::layout::quoted;
use crate::scene::design::Design;
use crate::scene::design::appliance::Appliance;
use crate::scene::design::behaviour::{Action, Condition, Cursor, Event, Row, Trigger};
use crate::scene::design::date;
use crate::scene::design::ink::Ink;
use crate::scene::design::page::{Line, Page};
use crate::scene::design::source::{Range, Source, Variable};

impl Design {
    /// The oldest version of the format that can hold the design, so that older programs open all
    /// the designs that they can.
    pub(super) fn version(&self) -> u32 {
        let is_still = self.appliance == Appliance::usual(self.chip.double_speed)
            && self.mask_colours == Ink::USUAL
            && self.date == date::USUAL_START
            && self.variables.is_empty()
            && self.pages.iter().all(is_still);
        if is_still { 1 } else { 2 }
    }
}

fn is_still(page: &Page) -> bool {
    let has_still_lines = page.lines.iter().all(|line| line_entries(line).is_empty());
    let has_still_fields = page
        .fields
        .iter()
        .all(|field| field.shows.takes_a_value() && field.source.is_none() && field.when.is_none());
    has_still_lines
        && has_still_fields
        && page.triggers.is_empty()
        && page.cursor == Cursor::default()
}

pub fn variable_text(variable: &Variable) -> String {
    let Range {
        min,
        max,
        step,
        wraps,
    } = variable.range;
    let name = quoted(&variable.name);
    let start = variable.start;
    format!("(name: {name}, min: {min}, max: {max}, step: {step}, wraps: {wraps}, start: {start})")
}

pub fn source_text(source: &Source) -> String {
    match source {
        Source::Variable(name) => format!("Variable({})", quoted(name)),
        built_in => format!("{built_in:?}"),
    }
}

pub fn condition_text(condition: &Condition) -> String {
    match condition {
        Condition::While(state) => format!("While({state:?})"),
        Condition::Unless(state) => format!("Unless({state:?})"),
        Condition::Compare(source, comparison, value) => {
            format!("Compare({}, {comparison:?}, {value})", source_text(source))
        }
    }
}

pub fn trigger_text(trigger: &Trigger) -> String {
    let event = match &trigger.on {
        Event::Key(key) => format!("Key({})", quoted(key.name())),
        Event::When(condition) => format!("When({})", condition_text(condition)),
        Event::After(seconds) => format!("After({seconds})"),
        Event::Changes(source) => format!("Changes({})", source_text(source)),
    };
    match &trigger.from {
        Some(page) => format!("(on: {event}, from: {})", quoted(page)),
        None => format!("(on: {event})"),
    }
}

/// A line's conditions and its row, each as `key: value`.
pub fn line_entries(line: &Line) -> Vec<String> {
    let mut entries = Vec::new();
    if let Some(condition) = &line.when {
        entries.push(format!("when: {}", condition_text(condition)));
    }

    let mut runs = Vec::new();
    let mut column = 0;
    for run in line.cells_when.chunk_by(PartialEq::eq) {
        let count = run.len();
        if let Some(condition) = &run[0] {
            let when = condition_text(condition);
            runs.push(format!("(column: {column}, count: {count}, when: {when})"));
        }
        column += count;
    }
    if !runs.is_empty() {
        entries.push(format!("cells: [{}]", runs.join(", ")));
    }

    if let Some(row) = &line.row {
        entries.push(format!("row: {}", row_text(row)));
    }
    entries
}

fn row_text(row: &Row) -> String {
    let mut entries = Vec::new();
    if let Some(source) = &row.value {
        entries.push(format!("value: {}", source_text(source)));
    }
    if let Some(action) = &row.ok {
        entries.push(format!("ok: {}", action_text(action)));
    }
    format!("({})", entries.join(", "))
}

fn action_text(action: &Action) -> String {
    match action {
        Action::Open(page) => format!("Open({})", quoted(page)),
        Action::Back => "Back".to_owned(),
        Action::Press(key) => format!("Press({})", quoted(key.name())),
        Action::Set(source, value) => format!("Set({}, {value})", source_text(source)),
    }
}
