//! The tab that adds a live field, or changes the one that is selected.

use super::desk::Desk;
use super::widgets::{action, capitalised, dropdown, heading, hint, named, pick, text_row};
use super::{pickers, words};
use crate::chips::upd6144::COLUMNS;
use crate::designer::Shows;
use crate::designer::editor::{Editor, NewField};
use crate::designer::selection::Place;
use crate::error::Result;
use crate::scene::design::date;
use crate::scene::design::source::Source;
use bevy_egui::egui::{DragValue, Slider, SliderClamping, Ui};

/// A sample of each form that a clock may have.
const CLOCK_SAMPLES: [&str; 4] = ["9:41", "09:41", "0:12:34", "00:12:34"];
const DATE_PATTERN_HELP: &str = "YYYY or YY is the year, MMM or MM the month, and DD the day. \
    hh is the hour to 23, h the hour to 12, mm the minute, ss the second, and am is AM or PM.";
/// The room that a slider leaves for its number.
const SLIDER_NUMBER_ROOM: f32 = 40.0;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    match desk.editor.selected_field() {
        Some(index) => field_settings(ui, desk, index),
        None => palette(ui, desk),
    }
}

fn palette(ui: &mut Ui, desk: &mut Desk) {
    let design = desk.editor.design();
    let mut live = NewField::ready_made(design);
    for variable in &design.variables {
        live.push(NewField::showing(variable.source(), design));
    }
    heading(ui, "Add a live field");
    hint(
        ui,
        format!(
            "It goes at the cursor, and follows the {}.",
            design.appliance.noun()
        ),
    );
    add_buttons(ui, desk, live);

    heading(ui, "Add a plain field");
    hint(ui, "Choose afterwards which value it shows.");
    let plain = Shows::kinds().into_iter().filter(Shows::takes_a_value);
    add_buttons(ui, desk, plain.map(NewField::plain).collect());
}

fn add_buttons(ui: &mut Ui, desk: &mut Desk, fields: Vec<NewField>) {
    ui.horizontal_wrapped(|ui| {
        for field in fields {
            let tip = format!("It takes {} cells", field.shows.width());
            if action(ui, &capitalised(&field.name), &tip) {
                desk.attempt(|editor| editor.add_field(field));
            }
        }
    });
}

fn field_settings(ui: &mut Ui, desk: &mut Desk, index: usize) {
    let field = desk.editor.page().fields[index].clone();
    heading(ui, &format!("Live {}", field.shows.kind()));
    text_row(ui, "Name", &field.name, |name| {
        let mut renamed = field.clone();
        renamed.name = name.into();
        desk.editor.replace_field(index, renamed)
    });
    if field.shows.takes_a_value() {
        source_row(ui, desk, index, field.source.clone());
    }

    // The widgets change a copy, which then replaces the field's as an edit.
    let before = desk.editor.page().fields[index].shows.clone();
    let mut shows = before.clone();
    match &mut shows {
        Shows::Counter {
            digits,
            zeros,
            sample,
        } => counter_settings(ui, digits, zeros, sample),
        Shows::Clock { sample } => clock_settings(ui, &mut desk.editor, index, sample),
        Shows::Bar { cells, sample } => bar_settings(ui, cells, sample),
        Shows::Choice { words, sample } => {
            words::show(ui, words, sample, &desk.editor.design().font);
        }
        Shows::Date { format } => date_settings(ui, &mut desk.editor, index, format),
        Shows::Battery { cells } => {
            let value = DragValue::new(cells).range(Shows::BATTERY_CELLS);
            named(ui, "Cells", |ui| ui.add(value.speed(0.05)));
        }
    }
    if shows != before {
        desk.attempt(|editor| set_shows(editor, index, shows));
    }
    ui.add_space(4.0);
    if action(ui, "Delete the field", "Key: Delete") {
        desk.editor.select(Place::new(field.line, field.column));
        desk.attempt(Editor::delete);
    }
}

fn set_shows(editor: &mut Editor, index: usize, shows: Shows) -> Result<()> {
    let mut field = editor.page().fields[index].clone();
    field.shows = shows;
    editor.replace_field(index, field)
}

fn source_row(ui: &mut Ui, desk: &mut Desk, index: usize, present: Option<Source>) {
    let mut source = present.clone();
    let options = desk.editor.design().sources();
    named(ui, "Shows", |ui| {
        pickers::optional_source(ui, desk, &mut source, options)
            .on_hover_text("The value that the field follows while the design runs");
    });
    if source.is_none() {
        hint(ui, "It will show its sample until it is given a value.");
    }
    if source != present {
        desk.attempt(|editor| editor.bind_field(index, source));
    }
}

fn counter_settings(ui: &mut Ui, digits: &mut u8, zeros: &mut bool, sample: &mut u16) {
    named(ui, "Digits", |ui| {
        let value = DragValue::new(digits).range(Shows::COUNTER_DIGITS);
        ui.add(value.speed(0.05));
        ui.checkbox(zeros, "Leading zeros");
    });
    named(ui, "Sample", |ui| ui.add(DragValue::new(sample)));
}

fn clock_settings(ui: &mut Ui, editor: &mut Editor, index: usize, sample: &mut String) {
    let form = |time: &str| time.replace(|digit: char| digit.is_ascii_digit(), "0");
    named(ui, "Form", |ui| {
        dropdown(ui, "form", &form(sample), |ui| {
            for usual in CLOCK_SAMPLES {
                if ui
                    .selectable_label(form(usual) == form(sample), form(usual))
                    .clicked()
                {
                    *sample = usual.into();
                }
            }
        });
    });
    text_row(ui, "Sample", sample, |typed| {
        let sample = typed.into();
        set_shows(editor, index, Shows::Clock { sample })
    });
}

fn bar_settings(ui: &mut Ui, cells: &mut u8, sample: &mut u8) {
    named(ui, "Cells", |ui| {
        ui.add(DragValue::new(cells).range(1..=COLUMNS).speed(0.05))
    });
    let halves = 2 * *cells;
    named(ui, "Sample", |ui| {
        ui.spacing_mut().slider_width = ui.available_width() - SLIDER_NUMBER_ROOM;
        ui.add(Slider::new(sample, 0..=halves).clamping(SliderClamping::Edits))
    });
}

fn date_settings(ui: &mut Ui, editor: &mut Editor, index: usize, format: &mut String) {
    let usual = date::USUAL_FORMATS.map(String::from);
    let example = |format: &String| date::text(format, date::USUAL_START).trim().to_owned();
    named(ui, "Format", |ui| {
        pick(ui, "format", format, usual, example)
    });
    text_row(ui, "Pattern", format, |typed| {
        let format = typed.into();
        set_shows(editor, index, Shows::Date { format })
    });
    hint(ui, DATE_PATTERN_HELP);
}
