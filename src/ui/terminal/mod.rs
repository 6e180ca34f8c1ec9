//! A terminal's panel. The machine holds the bytes that the terminal has received, and the panel works out the screen
//! that they make.

mod hex;
mod keys;
mod screen;
mod setup;

use super::theme;
use crate::devices::terminal::Terminal;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::scene::files;
use crate::scene::scenario::Action;
use bevy_egui::egui::{
    Align, Button, EventFilter, Id, Key, Layout, Modifiers, RichText, Sense, TextEdit, Ui,
};
use keys::CursorKeys;
use setup::Setup;
use std::path::Path;

/// With more bytes than this waiting, the terminal is sending a file or a paste, which can be cancelled.
const LONGEST_TYPING_BACKLOG: usize = 8;
/// How far the wheel must scroll, in points, to move the screen by a row.
const WHEEL_POINTS_PER_ROW: f32 = 16.0;
/// The terminal takes the keys that would otherwise move the focus away from it.
const KEEP_EVERY_KEY: EventFilter = EventFilter {
    tab: true,
    horizontal_arrows: true,
    vertical_arrows: true,
    escape: true,
};

pub struct TerminalPanel {
    pub name: String,
    parser: vt100::Parser,
    /// How many of the terminal's received bytes the parser has had.
    bytes_parsed: usize,
    /// How many bytes had been received when the screen was last cleared.
    bytes_cleared: usize,
    is_hex: bool,
    /// The fraction of a row that the wheel has turned through.
    wheel_rows: f32,
    /// What has been typed into the menu that sends a file.
    path: String,
    path_error: Option<Error>,
    /// The panel takes the keyboard when it is next drawn.
    pub wants_focus: bool,
    pub has_focus: bool,
}

impl TerminalPanel {
    pub fn new(name: String) -> Self {
        Self {
            name,
            parser: screen::blank(),
            bytes_parsed: 0,
            bytes_cleared: 0,
            is_hex: false,
            wheel_rows: 0.0,
            path: String::new(),
            path_error: None,
            wants_focus: false,
            has_focus: false,
        }
    }

    /// Call when the machine jumps in time.
    pub fn start_over(&mut self) {
        self.parser = screen::blank();
        self.bytes_parsed = 0;
        self.bytes_cleared = 0;
    }

    /// The step that sends a file as it is, at the terminal's pace.
    pub fn upload(&self, path: &Path) -> Result<Action> {
        let contents = files::read(path, files::MEGABYTE)?;
        Ok(self.send(contents.into()))
    }

    fn send(&self, bytes: Vec<u8>) -> Action {
        Action::Send {
            to: Some(self.name.clone()),
            bytes,
        }
    }

    /// Draws the panel, and adds what the user does in it to `inputs`.
    pub fn draw(&mut self, ui: &mut Ui, machine: &Machine, inputs: &mut Vec<Action>) {
        let Ok(terminal) = machine.chip::<Terminal>(Some(&self.name)) else {
            return;
        };
        self.parser
            .process(terminal.received_after(self.bytes_parsed));
        self.bytes_parsed = terminal.received_count();

        ui.horizontal(|ui| self.draw_header(ui, terminal, inputs));
        ui.add_space(2.0);
        if self.is_hex {
            hex::draw(ui, &self.name, terminal, self.bytes_cleared);
        } else {
            self.draw_screen(ui, inputs);
        }
    }

    fn draw_header(&mut self, ui: &mut Ui, terminal: &Terminal, inputs: &mut Vec<Action>) {
        let colour = if self.has_focus {
            theme::ACCENT
        } else {
            theme::TEXT
        };
        ui.label(RichText::new(&self.name).size(15.0).color(colour));
        if let Some(settings) = terminal.settings().tx {
            let before = Setup::new(settings, terminal.pacing);
            let mut after = before;
            theme::lasting_menu(ui, &settings.to_string(), |ui| after.edit(ui));
            if after != before {
                inputs.push(after.to_action(&self.name));
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            self.draw_buttons(ui, terminal, inputs);
        });
    }

    fn draw_buttons(&mut self, ui: &mut Ui, terminal: &Terminal, inputs: &mut Vec<Action>) {
        if ui.button("Clear").clicked() {
            self.parser = screen::blank();
            self.bytes_cleared = self.bytes_parsed;
        }
        if ui.add(Button::new("Hex").selected(self.is_hex)).clicked() {
            self.is_hex = !self.is_hex;
        }
        if ui.button("Break").clicked() {
            let to = Some(self.name.clone());
            inputs.push(Action::SendBreak { to });
        }
        if terminal.unsent() > LONGEST_TYPING_BACKLOG {
            let title = format!("Cancel {} bytes", terminal.unsent());
            if ui
                .button(RichText::new(title).color(theme::ACCENT))
                .clicked()
            {
                let to = Some(self.name.clone());
                inputs.push(Action::CancelSending { to });
            }
        } else {
            theme::lasting_menu(ui, "Send file", |ui| self.draw_file_menu(ui, inputs));
        }
    }

    fn draw_file_menu(&mut self, ui: &mut Ui, inputs: &mut Vec<Action>) {
        ui.colored_label(theme::FAINT, "Type a path, or drop a file on the window.");
        let field = ui.add(TextEdit::singleline(&mut self.path).desired_width(320.0));
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.button("Send").clicked() || is_entered {
            match self.upload(self.path.trim().as_ref()) {
                Ok(upload) => {
                    inputs.push(upload);
                    self.path_error = None;
                }
                Err(error) => self.path_error = Some(error),
            }
        }
        if let Some(error) = &self.path_error {
            ui.colored_label(theme::ALARM, error.to_string());
        }
    }

    fn draw_screen(&mut self, ui: &mut Ui, inputs: &mut Vec<Action>) {
        let rect = ui.available_rect_before_wrap();
        ui.advance_cursor_after_rect(rect);
        let response = ui.interact(rect, Id::new(("terminal", &self.name)), Sense::click());
        if response.clicked() || self.wants_focus {
            response.request_focus();
            self.wants_focus = false;
        }
        response.context_menu(|ui| {
            if ui.button("Copy the screen").clicked() {
                ui.copy_text(self.parser.screen().contents());
            }
        });

        self.has_focus = response.has_focus();
        if self.has_focus {
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, KEEP_EVERY_KEY));
            self.read_keys(ui, inputs);
        }
        if response.hovered() {
            self.scroll(ui);
        }
        screen::draw(ui, rect, self.parser.screen(), self.has_focus);
    }

    fn read_keys(&mut self, ui: &Ui, inputs: &mut Vec<Action>) {
        let cursor_keys = CursorKeys::of(self.parser.screen());
        if ui.ctx().any_popup_open() {
            // The menu has seen this Escape and is closing, so it is not for the firmware.
            ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
        }
        let mut typed = Vec::new();
        ui.input(|input| {
            for event in &input.events {
                typed.extend(keys::bytes(event, cursor_keys));
            }
        });
        if !typed.is_empty() {
            inputs.push(self.send(typed));
            self.parser.screen_mut().set_scrollback(0);
        }
    }

    fn scroll(&mut self, ui: &Ui) {
        self.wheel_rows += ui.input(|input| input.smooth_scroll_delta.y) / WHEEL_POINTS_PER_ROW;
        let whole_rows = self.wheel_rows as isize;
        self.wheel_rows = self.wheel_rows.fract();
        let screen = self.parser.screen_mut();
        screen.set_scrollback(screen.scrollback().saturating_add_signed(whole_rows));
    }
}
