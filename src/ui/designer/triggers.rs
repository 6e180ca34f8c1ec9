//! The one place that lists every way to every page, and edits the triggers.

use super::desk::{Desk, Mode, ToolsTab};
use super::pickers::{self, key_name};
use super::widgets::{action, column, compact, dropdown, hint, pick, remove_button};
use crate::designer::editor::words_on;
use crate::designer::selection::Place;
use crate::devices::remote::Key;
use crate::scene::design::Design;
use crate::scene::design::behaviour::{Action, Condition, Event, Trigger};
use crate::ui::theme;
use bevy_egui::egui::style::ScrollStyle;
use bevy_egui::egui::{DragValue, Frame, Label, RichText, ScrollArea, Stroke, Ui};

const NAME_WIDTH: f32 = 130.0;
const KIND_WIDTH: f32 = 116.0;
const DETAIL_WIDTH: f32 = 176.0;
const FROM_WIDTH: f32 = 170.0;
const WIDEST_CARD: f32 = 900.0;
const USUAL_WAIT_S: f32 = 3.0;

pub fn show(ui: &mut Ui, desk: &mut Desk) {
    compact(ui);
    ui.spacing_mut().scroll = ScrollStyle::solid();
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.set_max_width(ui.available_width().min(WIDEST_CARD));
        ui.label(RichText::new("What shows each page").size(16.0));
        hint(
            ui,
            "Back closes a page that a key opened. A page that a state shows leaves when the state ends. The appliance's own keys go on working.",
        );
        for page in 0..desk.editor.design().pages.len() {
            ui.add_space(3.0);
            ui.push_id(page, |ui| card(ui, desk, page));
        }
    });
}

fn card(ui: &mut Ui, desk: &mut Desk, page: usize) {
    let is_unreachable = desk.review.unreachable_pages.contains(&page);
    let edge = if is_unreachable {
        theme::ALARM
    } else {
        theme::PANEL
    };
    let frame = Frame::new()
        .fill(theme::PANEL)
        .stroke(Stroke::new(1.0, edge))
        .corner_radius(6)
        .inner_margin(10);
    frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.horizontal_top(|ui| {
            column(ui, NAME_WIDTH, |ui| {
                let name = RichText::new(&desk.editor.design().pages[page].name).size(14.0);
                ui.add(Label::new(name.color(theme::ACCENT)).truncate());
                if is_unreachable {
                    ui.colored_label(theme::ALARM, "Nothing reaches this page.");
                }
            });
            ui.vertical(|ui| ways(ui, desk, page));
        });
    });
}

fn ways(ui: &mut Ui, desk: &mut Desk, page: usize) {
    if page == 0 {
        ui.label("At power-on, because it is the first page.");
    }
    if desk.editor.design().turns_pages_by_itself() {
        ui.label("By Left and Right, until the design has a trigger or a menu.");
    }
    for row in opening_rows(desk.editor.design(), page) {
        let link = ui.link(row.describe(desk.editor.design()));
        if link.on_hover_text("Go to that row").clicked() {
            desk.editor.selection.page = row.page;
            desk.editor.select(Place::new(row.line, 0));
            desk.mode = Mode::Type;
            desk.tools_tab = ToolsTab::Menu;
        }
    }

    // The widgets change a copy of the triggers, which then replaces them as an edit.
    let design = desk.editor.design();
    let mut triggers = design.pages[page].triggers.clone();
    let mut removed = None;
    for (index, trigger) in triggers.iter_mut().enumerate() {
        ui.push_id(index, |ui| {
            ui.horizontal_top(|ui| {
                trigger_settings(ui, design, trigger);
                if remove_button(ui, "Remove this trigger") {
                    removed = Some(index);
                }
            });
        });
    }
    if let Some(index) = removed {
        triggers.remove(index);
    }
    if action(
        ui,
        "Add a trigger",
        "Show this page on a key, on a state or after a time",
    ) {
        triggers.push(Trigger::on(on_a_free_key(design)));
    }
    if triggers != design.pages[page].triggers {
        desk.attempt(|editor| editor.edit_design(|design| design.pages[page].triggers = triggers));
    }
}

fn kind_name(event: &Event) -> &'static str {
    match event {
        Event::Key(_) => "On a key",
        Event::When(_) => "On a state",
        Event::After(_) => "After a time",
        Event::Changes(_) => "On a change",
    }
}

/// A key that shows no page yet, if there is one.
fn on_a_free_key(design: &Design) -> Event {
    let is_free = |event: &Event| {
        let mut triggers = design.pages.iter().flat_map(|page| &page.triggers);
        triggers.all(|trigger| trigger.on != *event)
    };
    let mut events = pickers::keys().into_iter().map(Event::Key);
    events.find(is_free).unwrap_or(Event::Key(Key::Menu))
}

/// One event of each kind, for the user to start from.
fn kinds(design: &Design) -> Vec<Event> {
    let mut kinds = vec![on_a_free_key(design)];
    let state = pickers::states(design).next();
    kinds.extend(state.map(Condition::While).map(Event::When));
    kinds.push(Event::After(USUAL_WAIT_S));
    kinds.push(Event::Changes(
        pickers::adjustable_sources(design).remove(0),
    ));
    kinds
}

fn trigger_settings(ui: &mut Ui, design: &Design, trigger: &mut Trigger) {
    column(ui, KIND_WIDTH, |ui| {
        let present = kind_name(&trigger.on);
        dropdown(ui, "kind", present, |ui| {
            for kind in kinds(design) {
                let is_present = kind_name(&kind) == present;
                if ui.selectable_label(is_present, kind_name(&kind)).clicked() && !is_present {
                    trigger.on = kind;
                }
            }
        });
    });
    column(ui, DETAIL_WIDTH, |ui| match &mut trigger.on {
        Event::Key(key) => {
            pickers::key(ui, key);
        }
        Event::When(condition) => pickers::condition(ui, design, condition),
        Event::After(seconds) => {
            let wait = DragValue::new(seconds).range(Event::SECONDS).speed(0.05);
            ui.add(wait.suffix(" seconds"))
                .on_hover_text("How long the other page is shown first");
        }
        Event::Changes(source) => {
            pickers::source(ui, source, design.sources())
                .on_hover_text("The page appears when this value changes, unless a menu is open");
        }
    });
    column(ui, FROM_WIDTH, |ui| {
        let pages = [None]
            .into_iter()
            .chain(pickers::page_names(design).map(Some));
        let name =
            |page: &Option<String>| format!("from {}", page.as_deref().unwrap_or("any page"));
        pick(ui, "from", &mut trigger.from, pages, name)
            .on_hover_text("The page that must be on the screen for this trigger to work");
    });
}

/// A row of a menu whose OK opens a page.
struct OpeningRow {
    page: usize,
    line: usize,
}

impl OpeningRow {
    fn describe(&self, design: &Design) -> String {
        let page = &design.pages[self.page];
        let mut row = words_on(page, self.line, &design.font);
        if row.is_empty() {
            row = format!("line {}", self.line);
        }
        format!("By OK on {row}, in {}", page.name)
    }
}

fn opening_rows(design: &Design, opened: usize) -> Vec<OpeningRow> {
    let opens = Some(Action::Open(design.pages[opened].name.clone()));
    let mut rows = Vec::new();
    for (page, contents) in design.pages.iter().enumerate() {
        for (line, contents) in contents.lines.iter().enumerate() {
            if contents.row.as_ref().is_some_and(|row| row.ok == opens) {
                rows.push(OpeningRow { page, line });
            }
        }
    }
    rows
}

/// Every way to a page, each in a few words.
pub fn ways_to(design: &Design, page: usize) -> Vec<String> {
    let mut ways = Vec::new();
    if page == 0 {
        ways.push("At power-on".to_owned());
    }
    if design.turns_pages_by_itself() {
        ways.push("By Left and Right, until there is a trigger".to_owned());
    }
    for trigger in &design.pages[page].triggers {
        let mut way = describe(&trigger.on);
        if let Some(from) = &trigger.from {
            way += &format!(", from {from}");
        }
        ways.push(way);
    }
    for row in opening_rows(design, page) {
        ways.push(row.describe(design));
    }
    ways
}

fn describe(event: &Event) -> String {
    match event {
        Event::Key(key) => format!("On the {} key", key_name(*key)),
        Event::When(Condition::Compare(source, comparison, value)) => {
            format!("While {} {} {value}", source.label(), comparison.label())
        }
        Event::When(condition) => pickers::condition_name(condition),
        Event::After(seconds) => format!("After {seconds} s"),
        Event::Changes(source) => format!("When {} changes", source.label()),
    }
}
