//! The list of pages, and the settings of the one that is being edited.

use super::colours::swatches;
use super::desk::{Desk, Mode};
use super::triggers;
use super::widgets::{
    ROW_HEIGHT, action, choice, choice_unless, heading, hint, named, pick, text_row,
};
use crate::chips::upd6144::Background;
use crate::designer::editor::Editor;
use crate::designer::{Blink, Page};
use crate::ui::theme;
use bevy_egui::egui::{Button, DragValue, RichText, ScrollArea, Ui};

const BACKGROUNDS: [Background; 4] = [
    Background::None,
    Background::Fringe,
    Background::Square,
    Background::Solid,
];
const BLINKS: [Blink; 4] = [Blink::Short, Blink::Even, Blink::Long, Blink::Never];
/// A longer list of pages scrolls.
const LIST_HEIGHT: f32 = 176.0;

pub fn list(ui: &mut Ui, desk: &mut Desk) {
    heading(ui, "Pages");
    ScrollArea::vertical()
        .id_salt("pages")
        .max_height(LIST_HEIGHT)
        .show(ui, |ui| entries(ui, desk));
    ui.horizontal(|ui| buttons(ui, desk));
}

fn entries(ui: &mut Ui, desk: &mut Desk) {
    ui.spacing_mut().item_spacing.y = 2.0;
    let present = desk.editor.selection.page;
    let mut chosen = present;
    let memory = ui.id().with("page in view");
    let has_turned = ui.data(|data| data.get_temp(memory)) != Some(present);
    ui.data_mut(|data| data.insert_temp(memory, present));
    for (index, page) in desk.editor.design().pages.iter().enumerate() {
        let note = if desk.review.unreachable_pages.contains(&index) {
            RichText::new("never shown").color(theme::ALARM)
        } else if desk.trial.as_ref().and_then(|trial| trial.shown_page()) == Some(index) {
            RichText::new("on screen").color(theme::COMMENT)
        } else {
            // Even an empty note pushes the name to the left.
            RichText::new("")
        };
        let button = Button::selectable(index == present, &page.name)
            .right_text(note.size(11.0))
            .truncate();
        let response = ui.add_sized([ui.available_width(), ROW_HEIGHT], button);
        if index == present && has_turned {
            response.scroll_to_me(None);
        }
        if response.clicked() {
            chosen = index;
        }
    }
    desk.editor.selection.page = chosen;
}

fn buttons(ui: &mut Ui, desk: &mut Desk) {
    if action(ui, "Add", "Add an empty page after this one") {
        desk.attempt(Editor::add_empty_page);
    }
    if action(ui, "Copy", "Add a copy of this page after it") {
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
pub fn settings(ui: &mut Ui, desk: &mut Desk) {
    let name = desk.editor.page().name.clone();
    text_row(ui, "Name", &name, |name| desk.editor.rename_page(name));

    let mut page = desk.editor.page().clone();
    named(ui, "Position", |ui| {
        let h = DragValue::new(&mut page.h).range(Page::H_RANGE);
        ui.add(h.speed(0.1).prefix("H "));
        let v = DragValue::new(&mut page.v).range(Page::V_RANGE);
        ui.add(v.speed(0.1).prefix("V "));
    });
    named(ui, "Blink", |ui| {
        pick(ui, "blink", &mut page.blink, BLINKS, |&blink| {
            blink_label(blink).into()
        })
        .on_hover_text("How much of the time this page's blinking characters are lit");
    });
    ui.checkbox(&mut page.smoothing, "Smooth the diagonals");
    background(ui, desk, &mut page);
    if page != *desk.editor.page() {
        desk.attempt(|editor| editor.edit_page(|old, _| *old = page));
    }

    heading(ui, "This page is shown");
    let ways = triggers::ways_to(desk.editor.design(), desk.editor.selection.page);
    if ways.is_empty() {
        ui.colored_label(theme::ALARM, "Never: nothing leads to it.");
    }
    for way in ways {
        hint(ui, way);
    }
    if action(
        ui,
        "Edit the triggers",
        "See what shows each page, and change it",
    ) {
        desk.mode = Mode::Triggers;
    }
}

fn background(ui: &mut Ui, desk: &Desk, page: &mut Page) {
    heading(ui, "Background");
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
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
}

fn blink_label(blink: Blink) -> &'static str {
    match blink {
        Blink::Never => "Never: always lit",
        Blink::Short => "Short: lit 25%",
        Blink::Even => "Even: lit 50%",
        Blink::Long => "Long: lit 75%",
    }
}
