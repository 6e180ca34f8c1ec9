//! Drop-down lists of the things that behaviour is made of: sources, conditions, keys and pages.

use super::desk::{Desk, SettingsTab};
use super::widgets::{capitalised, column, dropdown, pick};
use crate::devices::remote::Key;
use crate::scene::design::Design;
use crate::scene::design::behaviour::{Comparison, Condition, State};
use crate::scene::design::source::Source;
use bevy_egui::egui::{DragValue, Response, Ui};

/// The keys that most designs use come first in a list.
const USUAL_KEYS: [Key; 5] = [Key::Menu, Key::Info, Key::Ok, Key::Back, Key::Record];
const COMPARISON_WIDTH: f32 = 78.0;

/// A variable keeps its own spelling.
fn source_name(source: &Source) -> String {
    match source {
        Source::Variable(name) => name.clone(),
        _ => capitalised(source.label()),
    }
}

pub fn adjustable_sources(design: &Design) -> Vec<Source> {
    let mut sources = design.sources();
    sources.retain(Source::is_adjustable);
    sources
}

pub fn source(ui: &mut Ui, source: &mut Source, options: Vec<Source>) -> Response {
    pick(ui, "source", source, options, source_name)
}

/// Picks one of the options, nothing, or a variable that is made for the purpose.
pub fn optional_source(
    ui: &mut Ui,
    desk: &mut Desk,
    source: &mut Option<Source>,
    options: Vec<Source>,
) -> Response {
    let text = source.as_ref().map_or("Nothing".into(), source_name);
    dropdown(ui, "optional source", &text, |ui| {
        ui.selectable_value(source, None, "Nothing");
        if ui.selectable_label(false, "A new variable").clicked() {
            match desk.editor.add_variable() {
                Ok(variable) => *source = Some(variable),
                Err(error) => desk.refuse(error),
            }
            desk.settings_tab = SettingsTab::Variables;
        }
        ui.separator();
        for option in options {
            let name = source_name(&option);
            ui.selectable_value(source, Some(option), name);
        }
    })
}

/// Picks one of a source's values: by its word if it has one, and otherwise as a number.
pub fn value(ui: &mut Ui, design: &Design, source: &Source, value: &mut u16) {
    let range = design.range(source);
    if source.words().is_empty() {
        let number = DragValue::new(value).range(range.min..=range.max);
        ui.add(number.clamp_existing_to_range(false).speed(0.2));
        return;
    }
    let word = |value: &u16| {
        let index = value.checked_sub(range.min);
        match index.and_then(|index| source.words().get(usize::from(index))) {
            Some(word) => word.to_string(),
            None => value.to_string(),
        }
    };
    pick(ui, "value", value, range.min..=range.max, word);
}

pub fn key(ui: &mut Ui, key: &mut Key) -> Response {
    pick(ui, "key", key, keys(), |&key| key_name(key))
}

/// The remote's keys, with the usual ones first and the digits last.
pub fn keys() -> Vec<Key> {
    let others = Key::ALL.iter().filter(|key| !USUAL_KEYS.contains(key));
    let mut others: Vec<Key> = others.copied().collect();
    others.sort_by_key(|&key| (key as u8 <= Key::Digit9 as u8, key as u8));
    USUAL_KEYS.into_iter().chain(others).collect()
}

/// A key's name in words, such as `Volume up`.
pub fn key_name(key: Key) -> String {
    if key == Key::Ok {
        return "OK".into();
    }
    let mut words = String::new();
    for letter in key.name().chars() {
        if !words.is_empty() && !letter.is_ascii_lowercase() {
            words.push(' ');
        }
        words.push(letter.to_ascii_lowercase());
    }
    capitalised(words)
}

/// Picks a condition, or none, which means always.
pub fn optional_condition(ui: &mut Ui, design: &Design, condition: &mut Option<Condition>) {
    ui.vertical(|ui| {
        let text = condition.as_ref().map_or("Always".into(), condition_name);
        dropdown(ui, "condition", &text, |ui| {
            ui.selectable_value(condition, None, "Always");
            if let Some(picked) = condition_entries(ui, design, condition.as_ref()) {
                *condition = Some(picked);
            }
        });
        if let Some(condition) = condition {
            comparison(ui, design, condition);
        }
    });
}

pub fn condition(ui: &mut Ui, design: &Design, condition: &mut Condition) {
    dropdown(ui, "condition", &condition_name(condition), |ui| {
        if let Some(picked) = condition_entries(ui, design, Some(condition)) {
            *condition = picked;
        }
    });
    comparison(ui, design, condition);
}

/// The states that the design's appliance has.
pub fn states(design: &Design) -> impl Iterator<Item = State> {
    let states = State::ALL.iter().copied();
    states.filter(|state| state.is_on(design.appliance))
}

pub fn condition_name(condition: &Condition) -> String {
    match condition {
        Condition::While(state) => phrases(*state)[0].into(),
        Condition::Unless(state) => phrases(*state)[1].into(),
        Condition::Compare(..) => "While a value…".into(),
    }
}

/// How to say that a state holds, and that it does not.
fn phrases(state: State) -> [&'static str; 2] {
    match state {
        State::Standby => ["On standby", "Except on standby"],
        State::Recording => ["While recording", "Except while recording"],
        State::Playing => ["While playing", "Except while playing"],
        State::Paused => ["While paused", "Except while paused"],
        State::Winding => ["While winding", "Except while winding"],
        State::NoTape => ["With no tape", "With a tape"],
        State::TapeEnd => ["Near the tape's end", "Before the tape's end"],
        State::LowBattery => ["With a low battery", "With a good battery"],
        State::NoSignal => ["With no signal", "With a signal"],
        State::CameraOff => ["With the camera off", "With the camera on"],
    }
}

/// Returns the condition that was clicked.
fn condition_entries(
    ui: &mut Ui,
    design: &Design,
    present: Option<&Condition>,
) -> Option<Condition> {
    let compare = match present {
        Some(present @ Condition::Compare(..)) => present.clone(),
        _ => {
            let source = design.variables.last().map(|variable| variable.source());
            first_comparison(design, source.unwrap_or(design.sources().remove(0)))
        }
    };
    let mut entries: Vec<_> = states(design).map(Condition::While).collect();
    entries.push(compare);
    entries.extend(states(design).map(Condition::Unless));

    let mut clicked = None;
    for entry in entries {
        let is_present = present == Some(&entry);
        if ui
            .selectable_label(is_present, condition_name(&entry))
            .clicked()
        {
            clicked = Some(entry);
        }
    }
    clicked
}

fn first_comparison(design: &Design, source: Source) -> Condition {
    let lowest = design.range(&source).min;
    Condition::Compare(source, Comparison::Is, lowest)
}

/// The rest of a condition that compares a value.
fn comparison(ui: &mut Ui, design: &Design, condition: &mut Condition) {
    let Condition::Compare(compared, comparison, number) = condition else {
        return;
    };
    let mut picked = compared.clone();
    source(ui, &mut picked, design.sources());
    ui.horizontal(|ui| {
        column(ui, COMPARISON_WIDTH, |ui| {
            let all = Comparison::ALL.iter().copied();
            pick(ui, "comparison", comparison, all, |one| one.label().into());
        });
        value(ui, design, compared, number);
    });
    if picked != *compared {
        *condition = first_comparison(design, picked);
    }
}

pub fn page_names(design: &Design) -> impl Iterator<Item = String> {
    design.pages.iter().map(|page| page.name.clone())
}
