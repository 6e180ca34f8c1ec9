//! The left panel: the pages, one page's settings, and the chip.

use super::Desk;
use super::widgets::{heading, hint, named, offer};
use crate::chips::upd6144::{Background, RATED_HZ};
use crate::designer::{Blink, Design};
use bevy_egui::egui::{Button, DragValue, TextEdit, Ui};

const BACKGROUNDS: [Background; 4] = [
    Background::None,
    Background::Fringe,
    Background::Square,
    Background::Solid,
];

impl Desk {
    pub(super) fn settings(&mut self, ui: &mut Ui) {
        self.page_list(ui);
        self.page_settings(ui);
        self.chip_settings(ui);
    }

    fn page_list(&mut self, ui: &mut Ui) {
        heading(ui, "Pages");
        let (at, count) = (self.editor.selection.page, self.editor.design().pages.len());
        for index in 0..count {
            let name = &self.editor.design().pages[index].name;
            let button = Button::selectable(index == at, name)
                .right_text("")
                .truncate();
            if ui.add_sized([ui.available_width(), 20.0], button).clicked() {
                self.editor.selection.page = index;
            }
        }
        ui.horizontal(|ui| {
            for (name, is_copy) in [("Add", false), ("Copy", true)] {
                ui.button(name)
                    .clicked()
                    .then(|| self.attempt(|editor| editor.add_page(is_copy)));
            }
            let raise = offer(ui, "Raise", false, (at == 0).then_some("it is the first"));
            if offer(
                ui,
                "Delete",
                false,
                (count == 1).then_some("it is the only page"),
            ) || raise
            {
                self.attempt(|editor| {
                    editor.edit(|design, selection| {
                        if raise {
                            design.pages.swap(at - 1, at)
                        } else {
                            _ = design.pages.remove(at)
                        }
                        selection.page = at.saturating_sub(1);
                        Ok(())
                    })
                });
            }
        });
    }

    fn page_settings(&mut self, ui: &mut Ui) {
        heading(ui, "This page");
        let mut page = self.editor.page().clone();
        named(ui, "Name", |ui| {
            ui.add(TextEdit::singleline(&mut page.name).char_limit(60))
        });
        named(ui, "Position", |ui| {
            ui.add(
                DragValue::new(&mut page.h)
                    .range(1..=31)
                    .speed(0.1)
                    .prefix("H "),
            );
            ui.add(
                DragValue::new(&mut page.v)
                    .range(0..=31)
                    .speed(0.1)
                    .prefix("V "),
            );
        });
        named(ui, "Blink", |ui| {
            for (blink, name) in Blink::ALL.into_iter().zip(["Off", "1:3", "3:1", "1:1"]) {
                offer(ui, name, page.blink == blink, None).then(|| page.blink = blink);
            }
        });
        ui.checkbox(&mut page.smoothing, "Smooth the diagonals");
        hint(ui, "Background");
        ui.horizontal(|ui| {
            for background in BACKGROUNDS {
                offer(
                    ui,
                    &format!("{background:?}"),
                    page.background == background,
                    None,
                )
                .then(|| page.background = background);
            }
        });
        if matches!(page.background, Background::Square | Background::Solid) {
            page.background_colour = self
                .swatches(ui, page.background_colour)
                .unwrap_or(page.background_colour);
        }
        if page != *self.editor.page() {
            self.attempt(|editor| editor.edit_page(|old, _| *old = page));
        }
    }

    fn chip_settings(&mut self, ui: &mut Ui) {
        heading(ui, "Design");
        let (mut name, mut chip) = (self.editor.design().name.clone(), self.editor.design().chip);
        named(ui, "Name", |ui| {
            ui.add(TextEdit::singleline(&mut name).char_limit(60))
        });
        if ui
            .checkbox(&mut chip.double_speed, "Double-speed option")
            .changed()
        {
            chip.oscillator_hz = Design::usual_hz(chip.double_speed);
        }
        hint(ui, "For a television that scans at 31.47 kHz.");
        if ui
            .checkbox(&mut chip.mask_pulse, "Mask-pulse option")
            .changed()
        {
            self.notifications.push(Ok(
                "Colours and sizes are now the nearest that this chip has. Undo brings the old ones back.".into(),
            ));
        }
        hint(
            ui,
            "Keeps chosen lines off the tape, but leaves only four colours and two sizes.",
        );
        let mut mhz = f64::from(chip.oscillator_hz) / 1e6;
        let rated = f64::from(*RATED_HZ.start()) / 1e6..=f64::from(*RATED_HZ.end()) / 1e6;
        if named(ui, "Oscillator", |ui| {
            ui.add(
                DragValue::new(&mut mhz)
                    .range(rated)
                    .speed(0.01)
                    .suffix(" MHz"),
            )
        })
        .changed()
        {
            chip.oscillator_hz = (mhz * 1e6).round() as u32;
        }
        if (&name, chip) != (&self.editor.design().name, self.editor.design().chip) {
            self.attempt(|editor| {
                editor.edit(|design, _| {
                    design.set_mask_pulse(chip.mask_pulse);
                    (design.name, design.chip) = (name, chip);
                    Ok(())
                })
            });
        }
    }
}
