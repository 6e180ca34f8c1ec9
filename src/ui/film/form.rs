//! The choices about a film, as the user fills them in.

use crate::error::Result;
use crate::scene::design::date;
use crate::scene::pictures::Fit;
use crate::ui::theme;
use crate::video::vhs::{Character, Speed};
use crate::workbench::film::{self, Options};
use bevy_egui::egui::{Button, Grid, Slider, TextEdit, Ui, vec2};
use std::path::{Path, PathBuf};

const FIELD_WIDTH: f32 = 230.0;

/// A file that the user has asked to choose.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Clip,
    Design,
    Output,
}

pub struct Form {
    pub clip: PathBuf,
    pub options: Options,
    /// The date as it has been typed.
    date: String,
    /// Why the last try failed.
    pub objection: Option<String>,
}

impl Default for Form {
    fn default() -> Self {
        Self {
            clip: PathBuf::new(),
            options: Options::default(),
            date: date::write(date::USUAL_START),
            objection: None,
        }
    }
}

impl Form {
    fn has_date(&self) -> bool {
        self.options.shows_date || self.options.design.is_some()
    }

    /// The options as they stand, if a film can be made with them.
    pub fn checked_options(&self) -> Result<Options> {
        let mut options = self.options.clone();
        // The dialog that names the film asks before it replaces any file.
        options.overwrite = true;
        if self.has_date() {
            options.set_date(&self.date)?;
        }
        film::check(&options)?;
        Ok(options)
    }

    /// Takes a design and its date, or says why a film cannot use it.
    pub fn choose_design(&mut self, path: PathBuf) {
        match film::read_design(&path) {
            Ok(design) => {
                self.date = date::write(design.date);
                self.options.design = Some(path);
            }
            Err(error) => self.objection = Some(error.to_string()),
        }
    }

    /// Returns the file that the user now wants to choose, if there is one.
    pub fn draw(&mut self, ui: &mut Ui) -> Option<Wanted> {
        let mut wanted = None;
        ui.spacing_mut().slider_width = FIELD_WIDTH;
        Grid::new("film").spacing(vec2(16.0, 8.0)).show(ui, |ui| {
            ui.label("Clip");
            if file_button(ui, &name_of(&self.clip)) {
                wanted = Some(Wanted::Clip);
            }
            ui.end_row();

            ui.label("Design");
            ui.horizontal(|ui| {
                if self.design_row(ui) {
                    wanted = Some(Wanted::Design);
                }
            });
            ui.end_row();
            self.text_rows(ui);
            self.tape_rows(ui);
        });
        if let Some(objection) = &self.objection {
            ui.colored_label(theme::ALARM, objection);
        }
        wanted
    }

    /// Returns whether the user wants to choose a design.
    fn design_row(&mut self, ui: &mut Ui) -> bool {
        let Some(design) = &self.options.design else {
            return file_button(ui, "Date and time");
        };
        let wants_another = file_button(ui, &name_of(design));
        if ui.button("Remove").clicked() {
            self.options.design = None;
        }
        wants_another
    }

    fn text_rows(&mut self, ui: &mut Ui) {
        ui.label("Date");
        ui.horizontal(|ui| {
            ui.add_enabled(self.has_date(), text_field(&mut self.date));
            if self.options.design.is_none() {
                ui.checkbox(&mut self.options.shows_date, "Show it");
            }
        });
        ui.end_row();

        ui.label("Title");
        let title =
            text_field(&mut self.options.title).hint_text("Shown for the first few seconds");
        if ui.add(title).changed() {
            self.objection = film::check(&self.options)
                .err()
                .map(|error| error.to_string());
        }
        ui.end_row();
    }

    fn tape_rows(&mut self, ui: &mut Ui) {
        let options = &mut self.options;
        ui.label("Picture");
        ui.horizontal(|ui| {
            ui.selectable_value(&mut options.fit, Fit::Fill, "Fill the frame");
            ui.selectable_value(&mut options.fit, Fit::Whole, "Show all of it");
        });
        ui.end_row();

        ui.label("Tape speed");
        ui.horizontal(|ui| {
            for speed in Speed::ALL {
                let name = speed.name();
                ui.selectable_value(&mut options.speed, speed, name);
            }
        });
        ui.end_row();

        ui.label("Wear");
        ui.add(Slider::new(&mut options.wear, Character::RANGE).fixed_decimals(2));
        ui.end_row();

        ui.label("Generations")
            .on_hover_text("1 is the camcorder's own tape, and 2 is a copy of it.");
        ui.add(Slider::new(&mut options.generations, Options::GENERATIONS));
        ui.end_row();
    }
}

fn text_field(text: &mut String) -> TextEdit<'_> {
    TextEdit::singleline(text)
        .margin(vec2(9.0, 4.0))
        .desired_width(FIELD_WIDTH)
}

/// Returns whether it was clicked.
fn file_button(ui: &mut Ui, name: &str) -> bool {
    let button = Button::new(name).right_text("…").truncate();
    ui.add_sized(vec2(FIELD_WIDTH, 24.0), button).clicked()
}

pub fn name_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    name.to_string_lossy().into()
}
