//! The left panel: the list of pages, one page's settings, and the design's chip.

use super::colours::swatches;
use super::desk::Desk;
use super::widgets::{choice, choice_unless, heading, hint, name_row, named};
use crate::chips::upd6144::{Background, RATED_HZ};
use crate::designer::editor::Editor;
use crate::designer::{Blink, Design, Page};
use crate::scene::design::appliance::Appliance;
use bevy_egui::egui::{Button, DragValue, Ui};

const BACKGROUNDS: [Background; 4] = [
    Background::None,
    Background::Fringe,
    Background::Square,
    Background::Solid,
];
const HZ_PER_MHZ: f64 = 1e6;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    heading(ui, "Pages");
    page_list(ui, desk);
    ui.horizontal(|ui| page_buttons(ui, desk));
    heading(ui, "This page");
    page_settings(ui, desk);
    heading(ui, "Design");
    design_settings(ui, desk);
}

fn page_list(ui: &mut Ui, desk: &mut Desk) {
    let present = desk.editor.selection.page;
    let mut chosen = present;
    for (index, page) in desk.editor.design().pages.iter().enumerate() {
        // The empty text on the right pushes the name to the left.
        let button = Button::selectable(index == present, &page.name)
            .right_text("")
            .truncate();
        if ui.add_sized([ui.available_width(), 20.0], button).clicked() {
            chosen = index;
        }
    }
    desk.editor.selection.page = chosen;
}

fn page_buttons(ui: &mut Ui, desk: &mut Desk) {
    if ui.button("Add").clicked() {
        desk.attempt(Editor::add_empty_page);
    }
    if ui.button("Copy").clicked() {
        desk.attempt(Editor::duplicate_page);
    }
    let is_first = desk.editor.selection.page == 0;
    if choice_unless(ui, "Raise", false, is_first.then_some("it is the first")) {
        desk.attempt(Editor::raise_page);
    }
    let is_alone = desk.editor.design().pages.len() == 1;
    if choice_unless(
        ui,
        "Delete",
        false,
        is_alone.then_some("it is the only page"),
    ) {
        desk.attempt(Editor::delete_page);
    }
}

/// The widgets change a copy of the page, which then replaces it as an edit.
fn page_settings(ui: &mut Ui, desk: &mut Desk) {
    let mut page = desk.editor.page().clone();
    name_row(ui, &mut page.name);
    named(ui, "Position", |ui| {
        let h = DragValue::new(&mut page.h).range(Page::H_RANGE);
        ui.add(h.speed(0.1).prefix("H "));
        let v = DragValue::new(&mut page.v).range(Page::V_RANGE);
        ui.add(v.speed(0.1).prefix("V "));
    });
    named(ui, "Blink", |ui| {
        for blink in Blink::ALL {
            if choice(ui, blink_label(blink), page.blink == blink) {
                page.blink = blink;
            }
        }
    });
    ui.checkbox(&mut page.smoothing, "Smooth the diagonals");
    hint(ui, "Background");
    ui.horizontal(|ui| {
        for background in BACKGROUNDS {
            if choice(
                ui,
                &format!("{background:?}"),
                page.background == background,
            ) {
                page.background = background;
            }
        }
    });
    if page.has_filled_background()
        && let Some(colour) = swatches(ui, desk, page.background_colour)
    {
        page.background_colour = colour;
    }
    if page != *desk.editor.page() {
        desk.attempt(|editor| editor.edit_page(|old, _| *old = page));
    }
}

/// The ratio of the time that a blinking character is lit to the time that it is dark.
fn blink_label(blink: Blink) -> &'static str {
    match blink {
        Blink::Never => "Off",
        Blink::Short => "1:3",
        Blink::Long => "3:1",
        Blink::Even => "1:1",
    }
}

fn design_settings(ui: &mut Ui, desk: &mut Desk) {
    let mut name = desk.editor.design().name.clone();
    let mut chip = desk.editor.design().chip;
    name_row(ui, &mut name);

    let double_speed = ui.checkbox(&mut chip.double_speed, "Double-speed option");
    if double_speed.changed() {
        chip.oscillator_hz = Design::usual_hz(chip.double_speed);
    }
    hint(ui, "For a television that scans at 31.47 kHz.");

    let mask_pulse = ui.checkbox(&mut chip.mask_pulse, "Mask-pulse option");
    if mask_pulse.changed() {
        desk.notify(
            "Colours and sizes are now the nearest that this chip has. Undo brings the old ones back.",
        );
    }
    hint(
        ui,
        "Keeps chosen lines off the tape, but leaves only four colours and two sizes.",
    );
    named(ui, "Oscillator", |ui| {
        oscillator(ui, &mut chip.oscillator_hz)
    });

    let design = desk.editor.design();
    if name == design.name && chip == design.chip {
        return;
    }
    desk.attempt(|editor| {
        editor.edit(|design, _| {
            design.set_mask_pulse(chip.mask_pulse);
            if chip.double_speed != design.chip.double_speed {
                design.set_appliance(Appliance::usual(chip.double_speed));
            }
            design.chip = chip;
            design.name = name;
            Ok(())
        })
    });
}

fn oscillator(ui: &mut Ui, hz: &mut u32) {
    let to_mhz = |hz: &u32| f64::from(*hz) / HZ_PER_MHZ;
    let mut mhz = to_mhz(hz);
    let value = DragValue::new(&mut mhz)
        .range(to_mhz(RATED_HZ.start())..=to_mhz(RATED_HZ.end()))
        .speed(0.01)
        .suffix(" MHz");
    if ui.add(value).changed() {
        *hz = (mhz * HZ_PER_MHZ).round() as u32;
    }
}
