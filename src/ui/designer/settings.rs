//! The left panel: the list of pages, and the settings of a page, of the design and of its variables.

use super::colours::swatch;
use super::desk::{Desk, SettingsTab};
use super::inks::ink_shade;
use super::widgets::{capitalised, heading, hint, named, pick, tabs, text_row};
use super::{pages, variables};
use crate::chips::upd6144::RATED_HZ;
use crate::scene::design::appliance::Appliance;
use crate::scene::design::date;
use crate::scene::design::ink::Ink;
use bevy_egui::egui::{DragValue, Ui};

const TABS: [(SettingsTab, &str); 3] = [
    (SettingsTab::Page, "Page"),
    (SettingsTab::Design, "Design"),
    (SettingsTab::Variables, "Variables"),
];
const HZ_PER_MHZ: f64 = 1e6;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    pages::list(ui, desk);
    tabs(ui, &mut desk.settings_tab, &TABS);
    ui.push_id(desk.settings_tab, |ui| match desk.settings_tab {
        SettingsTab::Page => pages::settings(ui, desk),
        SettingsTab::Design => design_settings(ui, desk),
        SettingsTab::Variables => variables::show(ui, desk),
    });
}

fn design_settings(ui: &mut Ui, desk: &mut Desk) {
    let name = desk.editor.design().name.clone();
    text_row(ui, "Name", &name, |name| {
        desk.editor.edit_design(|design| design.name = name.into())
    });
    appliance(ui, desk);
    let start = date::write(desk.editor.design().date);
    text_row(ui, "Clock", &start, |text| {
        let start = date::parse(text)?;
        desk.editor.edit_design(|design| design.date = start)
    })
    .on_hover_text("The date and time at power-on");

    heading(ui, "Chip");
    named(ui, "Oscillator", |ui| oscillator(ui, desk));
    mask_pulse(ui, desk);
    if desk.editor.design().chip.mask_pulse {
        heading(ui, "Its four colours");
        mask_colours(ui, desk);
    }
}

fn appliance(ui: &mut Ui, desk: &mut Desk) {
    let present = desk.editor.design().appliance;
    let mut appliance = present;
    named(ui, "Runs on", |ui| {
        let all = Appliance::ALL.iter().copied();
        pick(ui, "appliance", &mut appliance, all, |one| {
            capitalised(one.noun())
        })
        .on_hover_text("The appliance decides which values and states the design can use");
    });
    if appliance == present {
        return;
    }
    let pages = desk.editor.design().pages.clone();
    desk.attempt(|editor| editor.edit_design(|design| design.set_appliance(appliance)));
    if desk.editor.design().pages != pages {
        desk.notify(format!(
            "The values and states that a {} lacks were taken out of the design. Undo brings them back.",
            appliance.noun()
        ));
    }
}

fn oscillator(ui: &mut Ui, desk: &mut Desk) {
    let to_mhz = |hz: &u32| f64::from(*hz) / HZ_PER_MHZ;
    let mut mhz = to_mhz(&desk.editor.design().chip.oscillator_hz);
    let value = DragValue::new(&mut mhz)
        .range(to_mhz(RATED_HZ.start())..=to_mhz(RATED_HZ.end()))
        .speed(0.01)
        .suffix(" MHz");
    let response = ui
        .add(value)
        .on_hover_text("A faster oscillator makes the characters narrower");
    if response.changed() {
        let hz = (mhz * HZ_PER_MHZ).round() as u32;
        desk.attempt(|editor| editor.edit_design(|design| design.chip.oscillator_hz = hz));
    }
}

fn mask_pulse(ui: &mut Ui, desk: &mut Desk) {
    let mut has_option = desk.editor.design().chip.mask_pulse;
    if ui.checkbox(&mut has_option, "Mask-pulse option").changed() {
        desk.attempt(|editor| editor.edit_design(|design| design.set_mask_pulse(has_option)));
        desk.notify(
            "Colours and sizes are now the nearest that this chip has. Undo brings the old ones back.",
        );
    }
    hint(
        ui,
        "Keeps chosen lines off the tape, but leaves only four colours and two sizes.",
    );
}

fn mask_colours(ui: &mut Ui, desk: &mut Desk) {
    let present = desk.editor.design().mask_colours;
    for (index, ink) in present.into_iter().enumerate() {
        let mut picked = ink;
        ui.horizontal(|ui| {
            swatch(ui, ink_shade(ink), false);
            let all = Ink::ALL.iter().copied();
            let id = format!("colour {index}");
            pick(ui, &id, &mut picked, all, |ink| capitalised(ink.name()));
        });
        if picked != ink {
            desk.attempt(|editor| editor.set_mask_colour(index, picked));
        }
    }
}
