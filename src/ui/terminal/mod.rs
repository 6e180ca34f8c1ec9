//! A terminal's panel. The machine holds the bytes; the screen that they make is worked out here.

mod keys;
mod screen;

use super::theme;
use crate::chips::serial::{Format, Parity, Settings};
use crate::devices::terminal::{Flow, Pacing, Terminal};
use crate::error::Result;
use crate::machine::Machine;
use crate::machine::parts::FASTEST_BAUD;
use crate::scene::files;
use crate::scene::scenario::Action;
use crate::time::Time;
use bevy_egui::egui::containers::menu::{MenuButton, MenuConfig};
use bevy_egui::egui::{
    Align, Button, DragValue, EventFilter, Grid, Id, Key, Layout, PopupCloseBehavior, RichText,
    Sense, TextEdit, Ui,
};
use std::num::NonZero;
use std::path::Path;

const COLUMNS: u16 = 80;
const ROWS: u16 = 24;
const SCROLLBACK: usize = 2000;
const BAUDS: [u32; 8] = [300, 1200, 2400, 9600, 19_200, 38_400, 57_600, 115_200];

pub struct TerminalPanel {
    pub name: String,
    parser: vt100::Parser,
    /// How many of the terminal's bytes the screen has had, and how many had come when it was last cleared.
    shown: usize,
    cleared: usize,
    is_hex: bool,
    /// The part of a row that the wheel has turned through.
    wheel: f32,
    path: String,
    path_error: Option<String>,
    /// It takes the keyboard when it is next drawn.
    pub wants_focus: bool,
    pub has_focus: bool,
}

fn blank_screen() -> vt100::Parser {
    let [rows, columns] = const { [NonZero::new(ROWS).unwrap(), NonZero::new(COLUMNS).unwrap()] };
    vt100::Parser::new(rows, columns, SCROLLBACK)
}

impl TerminalPanel {
    pub fn new(name: String) -> Self {
        let (shown, cleared, is_hex, wheel, path, path_error, wants_focus, has_focus) =
            Default::default();
        Self {
            name,
            parser: blank_screen(),
            shown,
            cleared,
            is_hex,
            wheel,
            path,
            path_error,
            wants_focus,
            has_focus,
        }
    }

    /// Call when the machine jumps in time.
    pub fn start_over(&mut self) {
        (self.parser, self.shown, self.cleared) = (blank_screen(), 0, 0);
    }

    /// The step that sends a file as it is, at the terminal's pace.
    pub fn upload(&self, path: &Path) -> Result<Action> {
        Ok(Action::Send {
            to: Some(self.name.clone()),
            bytes: files::read(path, files::MEGABYTE)?.into(),
        })
    }

    pub fn draw(&mut self, ui: &mut Ui, machine: &Machine, inputs: &mut Vec<Action>) {
        let Ok(terminal) = machine.terminal(Some(&self.name)) else {
            return;
        };
        self.parser.process(terminal.received_after(self.shown));
        self.shown = terminal.received_count();
        if ui.horizontal(|ui| self.header(ui, terminal, inputs)).inner {
            let upload = self.upload(self.path.trim().as_ref());
            self.path_error = upload
                .map(|upload| inputs.push(upload))
                .err()
                .map(|error| error.to_string());
        }
        ui.add_space(2.0);
        if self.is_hex {
            screen::draw_hex(ui, &self.name, terminal, self.cleared)
        } else {
            self.glass(ui, inputs)
        }
    }

    /// Returns whether the user asked for the file to be sent.
    fn header(&mut self, ui: &mut Ui, terminal: &Terminal, inputs: &mut Vec<Action>) -> bool {
        let menu = |title: String| {
            MenuButton::new(title)
                .config(MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside))
        };
        let mut wants_upload = false;
        ui.label(
            RichText::new(&self.name)
                .size(15.0)
                .color(if self.has_focus {
                    theme::ACCENT
                } else {
                    theme::TEXT
                }),
        );
        if let Some(settings) = terminal.settings().tx {
            menu(settings.to_string()).ui(ui, |ui| {
                inputs.extend(set_up(ui, &self.name, terminal.pacing, settings))
            });
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.button("Clear").clicked() {
                (self.parser, self.cleared) = (blank_screen(), self.shown);
            }
            self.is_hex ^= ui.add(Button::new("Hex").selected(self.is_hex)).clicked();
            if ui.button("Break").clicked() {
                inputs.push(Action::SendBreak {
                    to: Some(self.name.clone()),
                });
            }
            if terminal.unsent() > 8 {
                if ui
                    .button(
                        RichText::new(format!("Cancel {} bytes", terminal.unsent()))
                            .color(theme::ACCENT),
                    )
                    .clicked()
                {
                    inputs.push(Action::CancelSending {
                        to: Some(self.name.clone()),
                    });
                }
                return;
            }
            menu("Send file".into()).ui(ui, |ui| {
                ui.label(
                    RichText::new("Type a path, or drop a file on the window.").color(theme::FAINT),
                );
                let field = ui.add(TextEdit::singleline(&mut self.path).desired_width(320.0));
                wants_upload = ui.button("Send").clicked()
                    || field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
                self.path_error
                    .as_ref()
                    .map(|error| ui.colored_label(theme::ALARM, error));
            });
        });
        wants_upload
    }

    fn glass(&mut self, ui: &mut Ui, inputs: &mut Vec<Action>) {
        let (rect, id) = (
            ui.available_rect_before_wrap(),
            Id::new(("terminal", &self.name)),
        );
        ui.advance_cursor_after_rect(rect);
        let response = ui.interact(rect, id, Sense::click());
        if response.clicked() || std::mem::take(&mut self.wants_focus) {
            response.request_focus();
        }
        response.context_menu(|ui| {
            if ui.button("Copy the screen").clicked() {
                ui.copy_text(self.parser.screen().contents());
            }
        });
        self.has_focus = response.has_focus();

        let vt = self.parser.screen_mut();
        if self.has_focus {
            let all = EventFilter {
                tab: true,
                horizontal_arrows: true,
                vertical_arrows: true,
                escape: true,
            };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(id, all));
            let typed: Vec<_> = ui.input(|input| {
                input
                    .events
                    .iter()
                    .flat_map(|event| keys::bytes(event, vt.application_cursor()))
                    .collect()
            });
            if !typed.is_empty() {
                inputs.push(Action::Send {
                    to: Some(self.name.clone()),
                    bytes: typed,
                });
                vt.set_scrollback(0);
            }
        }
        if response.hovered() {
            self.wheel += ui.input(|input| input.smooth_scroll_delta.y) / 16.0;
            vt.set_scrollback(vt.scrollback().saturating_add_signed(self.wheel as isize));
            self.wheel = self.wheel.fract();
        }
        screen::draw(ui, rect, vt, self.has_focus);
    }
}

fn set_up(ui: &mut Ui, name: &str, old_pacing: Pacing, old: Settings) -> Option<Action> {
    let (old_baud, mut format) = (old.rate.baud().round() as u32, old.format);
    let (mut baud, mut pacing) = (old_baud, old_pacing);
    Grid::new("set-up").spacing([12.0, 6.0]).show(ui, |ui| {
        let mut row = |title, contents: &mut dyn FnMut(&mut Ui)| {
            ui.label(RichText::new(title).color(theme::FAINT));
            ui.horizontal(contents);
            ui.end_row();
        };
        row("Baud", &mut |ui| {
            BAUDS
                .into_iter()
                .for_each(|choice| _ = ui.selectable_value(&mut baud, choice, choice.to_string()));
            ui.add(DragValue::new(&mut baud).range(1..=FASTEST_BAUD));
        });
        let Format {
            data_bits,
            parity,
            stop_halves,
        } = &mut format;
        row("Data bits", &mut |ui| {
            (5..=8)
                .for_each(|choice| _ = ui.selectable_value(data_bits, choice, choice.to_string()))
        });
        row("Parity", &mut |ui| {
            Parity::ALL
                .into_iter()
                .for_each(|choice| _ = ui.selectable_value(parity, choice, format!("{choice:?}")))
        });
        row("Stop bits", &mut |ui| {
            (2..)
                .zip(["1", "1.5", "2"])
                .for_each(|(choice, name)| _ = ui.selectable_value(stop_halves, choice, name))
        });
        for (title, delay) in [
            ("After a character", &mut pacing.after_character),
            ("After a line", &mut pacing.after_line),
        ] {
            row(title, &mut |ui| {
                let mut ms = delay.as_seconds() * 1000.0;
                if ui
                    .add(DragValue::new(&mut ms).range(0.0..=10_000.0).suffix(" ms"))
                    .changed()
                {
                    *delay = Time::from_seconds(ms / 1000.0);
                }
            });
        }
        row("Flow control", &mut |ui| {
            ui.selectable_value(&mut pacing.flow, Flow::Ignored, "None");
            ui.selectable_value(&mut pacing.flow, Flow::Obeyed, "RTS/CTS");
        });
    });
    let [char_delay_ms, line_delay_ms] =
        [pacing.after_character, pacing.after_line].map(|delay| delay.as_seconds() * 1000.0);
    let (part, rts_cts) = (Some(name.into()), pacing.flow == Flow::Obeyed);
    ((baud, format, pacing) != (old_baud, old.format, old_pacing)).then(|| Action::SetTerminal {
        part,
        baud,
        format: format.to_string(),
        char_delay_ms,
        line_delay_ms,
        rts_cts,
    })
}
