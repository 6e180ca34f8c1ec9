//! The designer's three strips: its menus, the choice of view, and what the judge has found.

use super::files::{Errand, Leaving};
use super::widgets::{compact, hint, offer};
use super::{Desk, Mode};
use crate::designer::judge::{self, Flaw};
use crate::scene::rig::View;
use crate::scene::{files, footage};
use crate::ui::simulation::Controller;
use crate::ui::theme;
use crate::workbench::project::Language;
use bevy_egui::egui::style::ScrollStyle;
use bevy_egui::egui::{Align, Button, DragValue, Label, Layout, RichText, ScrollArea, Sense, Ui};

impl Desk {
    pub(super) fn menus(&mut self, ui: &mut Ui, controller: &mut Controller) {
        ui.horizontal(|ui| {
            if ui
                .button("‹ Machine")
                .on_hover_text("The design stays open")
                .clicked()
            {
                self.is_dismissed = true;
            }
            ui.menu_button("File", |ui| self.file_menu(ui, controller));
            ui.menu_button("Export", |ui| {
                let sources = [Language::Asm, Language::C];
                let errands = [Errand::Stream]
                    .into_iter()
                    .chain(sources.map(Errand::Source))
                    .chain([Errand::Png, Errand::Sheet]);
                for errand in errands.chain(sources.map(Errand::Project)) {
                    ui.button(format!("{}…", errand.title()))
                        .clicked()
                        .then(|| self.ask_for(errand));
                }
            });
            let [can_undo, can_redo] = self.editor.has_steps();
            ui.add_enabled(can_undo, Button::new("Undo"))
                .on_hover_text("Ctrl+Z")
                .clicked()
                .then(|| self.editor.undo());
            ui.add_enabled(can_redo, Button::new("Redo"))
                .on_hover_text("Ctrl+Y")
                .clicked()
                .then(|| self.editor.redo());
            ui.separator();
            for (mode, name, help) in [
                (
                    Mode::Type,
                    "Type",
                    "Click and type. Drag to select, and drag a selection to move it.",
                ),
                (
                    Mode::MovePage,
                    "Move page",
                    "Drag the page in the chip's own steps. The right button always does.",
                ),
                (Mode::Dots, "Draw glyphs", "Change the font, dot by dot."),
            ] {
                ui.add(Button::new(name).selected(self.mode == mode))
                    .on_hover_text(help)
                    .clicked()
                    .then(|| self.mode = mode);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.button("Run as firmware")
                    .clicked()
                    .then(|| self.ask_for(Errand::Project(Language::Asm)));
                ui.add(Label::new(RichText::new(self.title()).color(theme::FAINT)).truncate());
            });
        });
    }

    fn file_menu(&mut self, ui: &mut Ui, controller: &mut Controller) {
        let item = |ui: &mut Ui, name: &str, key: &str| {
            ui.add(Button::new(name).shortcut_text(key)).clicked()
        };
        item(ui, "New", "Ctrl+N").then(|| self.leave(Leaving::New, controller));
        item(ui, "Open…", "Ctrl+O").then(|| self.ask_for(Errand::Open));
        item(ui, "Save", "Ctrl+S").then(|| self.save(None, controller));
        item(ui, "Save as…", "").then(|| self.ask_for(Errand::SaveAs));
        ui.separator();
        for display in controller
            .machine
            .osd_names()
            .into_iter()
            .map(String::from)
            .collect::<Vec<_>>()
        {
            item(ui, &format!("Capture the machine's {display}"), "")
                .then(|| self.leave(Leaving::Capture(display), controller));
        }
        for file in files::built_in_overlays() {
            let name = file
                .trim_start_matches("overlays/")
                .trim_end_matches(".ron");
            item(ui, &format!("Example: {name}"), "")
                .then(|| self.leave(Leaving::Open(files::built_in(file)), controller));
        }
    }

    pub(super) fn view_bar(&mut self, ui: &mut Ui) {
        compact(ui);
        ui.horizontal_wrapped(|ui| {
            for view in View::ALL {
                let is_shown = self.stage.view == view && !self.stage.is_side_by_side;
                if offer(
                    ui,
                    view.title().trim_start_matches("Tape "),
                    is_shown,
                    self.editor.design().bars_view(view),
                ) {
                    (self.stage.view, self.stage.is_side_by_side) = (view, false);
                }
            }
            self.stage.is_side_by_side ^= offer(ui, "All", self.stage.is_side_by_side, None);
            ui.separator();
            ui.menu_button(format!("Over {}", self.stage.footage_name), |ui| {
                for name in footage::BUILT_IN
                    .into_iter()
                    .filter(|name| ui.button(*name).clicked())
                {
                    self.notifications
                        .extend(self.stage.film(name.as_ref()).err().map(Err));
                }
                ui.button("A picture or video…")
                    .on_hover_text("Or drop one on the window")
                    .clicked()
                    .then(|| self.ask_for(Errand::Footage));
            });
            self.shows_guides ^= offer(ui, "Guides", self.shows_guides, None);
            let overscan = DragValue::new(&mut self.overscan_percent)
                .range(0..=20)
                .speed(0.1)
                .prefix("Overscan ")
                .suffix("%");
            ui.add(overscan)
                .on_hover_text("How much of the width and height the tube loses");
        });
    }

    pub(super) fn findings(&mut self, ui: &mut Ui) {
        compact(ui);
        ui.spacing_mut().item_spacing.y = 2.0;
        let (design, page) = (self.editor.design(), self.editor.page());
        let Some(preview) = self.stage.preview() else {
            return;
        };
        let sentences = judge::describe(design, page, &self.stage.findings);
        let count = if sentences.len() > 1 {
            format!(" It has {} flaws.", sentences.len())
        } else {
            String::new()
        };
        hint(
            ui,
            format!(
                "This page is {}.{count}",
                preview.cost(&preview.stream(design, page))
            ),
        );
        ui.spacing_mut().scroll = ScrollStyle::solid();
        if sentences.is_empty() {
            ui.colored_label(
                theme::COMMENT,
                "Nothing is cropped, and everything stands out from this footage.",
            );
        }
        ScrollArea::vertical()
            .min_scrolled_height(0.0)
            .auto_shrink(false)
            .show(ui, |ui| {
                for (first, sentence) in sentences {
                    let colour = if first.flaw == Flaw::Cropped {
                        theme::ALARM
                    } else {
                        theme::FLAG
                    };
                    if ui
                        .add(
                            Label::new(RichText::new(sentence).color(colour)).sense(Sense::click()),
                        )
                        .clicked()
                    {
                        self.editor.select([first.line, first.column]);
                    }
                }
            });
    }
}
