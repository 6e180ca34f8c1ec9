//! The middle of the workspace while a design is tried: the running picture, the page and the remote.
//!
//! The large picture is the one that has the keyboard, and a click on a small one brings it forward.

use super::canvas::{self, ASPECT, WHOLE_TEXTURE};
use super::desk::Desk;
use super::pickers::key_name;
use super::textures::Screen;
use super::view_bar;
use super::widgets::{action, capitalised, compact, hint};
use crate::devices::deck::Deck;
use crate::devices::remote::Key;
use crate::machine::parts::battery::Charge;
use crate::machine::parts::tube;
use crate::scene::design::appliance::Appliance;
use crate::scene::scenario;
use crate::ui::bindings::{Action, Bindings};
use crate::ui::panels::Panels;
use crate::ui::{remote, theme};
use bevy_egui::egui::{
    Align, Align2, Color32, CursorIcon, FontId, Layout, Rect, Sense, Slider, Stroke, StrokeKind,
    Ui, pos2, vec2,
};

const GAP: f32 = 10.0;
const CAPTION_HEIGHT: f32 = 20.0;
/// The most of the room's width that the remote takes.
const REMOTE_SHARE: f32 = 0.2;
/// The small pictures take at least this share of the room's height.
const SMALL_SHARE: f32 = 0.26;
/// The keys that the strip under the pictures names, if the appliance has a use for them.
const MENU_KEYS: [Key; 4] = [Key::Ok, Key::Back, Key::Menu, Key::Info];
const DECK_KEYS: [Key; 5] = [Key::Record, Key::Stop, Key::Rewind, Key::Play, Key::Eject];
const CAMERA_KEYS: [Key; 2] = [Key::ZoomIn, Key::ZoomOut];
const TUNER_KEYS: [Key; 4] = [
    Key::ChannelUp,
    Key::ChannelDown,
    Key::VolumeUp,
    Key::VolumeDown,
];

/// The bar above the pictures.
pub fn bar(ui: &mut Ui, desk: &mut Desk) {
    compact(ui);
    ui.horizontal(|ui| {
        if action(ui, "Restart", "Run the design again from power-on") {
            desk.start_trial();
        }
        view_bar::footage_button(ui, desk);
        let Some(trial) = &mut desk.trial else {
            return;
        };
        if let Ok(charge) = trial.controller.machine.chip::<Charge>(None) {
            let mut percent = charge.percent;
            ui.separator();
            ui.colored_label(theme::FAINT, "Battery");
            if ui
                .add(Slider::new(&mut percent, 0..=100).suffix("%"))
                .changed()
            {
                trial.controller.input(scenario::Action::Battery(percent));
            }
        }
        if let Ok(deck) = trial.controller.machine.chip::<Deck>(None) {
            let time_code = deck.time_code().to_string();
            let (time, _frames) = time_code.split_once(';').unwrap_or((&time_code, ""));
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.monospace(time);
                ui.colored_label(theme::ACCENT, capitalised(deck.transport.describe()));
            });
        }
    });
}

/// The strip under the pictures, which says what the keys do.
pub fn legend(ui: &mut Ui, desk: &Desk, bindings: &Bindings) {
    compact(ui);
    let Some(trial) = &desk.trial else {
        return;
    };
    if let Some(error) = trial.error() {
        let text = format!(
            "The last edit is not running. {}",
            capitalised(error.cause())
        );
        ui.colored_label(theme::ALARM, text);
    } else if trial.has_keyboard {
        let mut text = "Arrows: the remote's.".to_owned();
        for key in named_keys(desk.editor.design().appliance) {
            if let Some(bound) = bindings.keys_for(Action::Remote(key)).next() {
                // The spaces within an entry do not break.
                let entry = format!("{}: {bound}", key_name(key)).replace(' ', "\u{A0}");
                text += &format!("   {entry}");
            }
        }
        hint(ui, text);
    } else {
        hint(
            ui,
            "The keyboard edits the page, and the running design shows each edit. The remote and a gamepad still work.",
        );
    }
}

fn named_keys(appliance: Appliance) -> Vec<Key> {
    let mut keys = MENU_KEYS.to_vec();
    if appliance.has_deck() {
        keys.extend(DECK_KEYS);
    }
    if appliance.has_camera() {
        keys.extend(CAMERA_KEYS);
    }
    if appliance.has_tuner() {
        keys.extend(TUNER_KEYS);
    }
    keys
}

pub fn show(ui: &mut Ui, desk: &mut Desk, panels: &mut Panels) {
    let room = ui.available_rect_before_wrap();
    let remote_width = (room.height() * remote::ASPECT).min(REMOTE_SHARE * room.width());
    let (pictures, beside) = room.split_left_right_at_x(room.right() - remote_width);
    let places = Places::within(pictures.with_max_x(pictures.right() - GAP));
    let Some(trial) = &mut desk.trial else {
        return;
    };

    let body = Rect::from_center_size(
        beside.center(),
        vec2(remote_width, remote_width / remote::ASPECT),
    );
    let mut remote_panels = Panels {
        controller: &mut trial.controller,
        view: panels.view,
        bindings: panels.bindings,
        requests: Vec::new(),
    };
    remote::draw(ui, body, &mut remote_panels, &mut trial.key_under_pointer);
    panels.requests.append(&mut remote_panels.requests);

    let has_keyboard = trial.has_keyboard;
    let has_second_tube = tube::names(&trial.controller.machine).len() > 1;
    let deck = trial.controller.machine.chip::<Deck>(None);
    // While a camcorder plays its tape, that is the picture to watch.
    let is_playing = has_second_tube && deck.is_ok_and(Deck::is_reading);
    let (main_tube, other_tube) = if is_playing { (1, 0) } else { (0, 1) };
    let [first_small, second_small] = places.small;
    let is_swapped = if has_keyboard {
        show_tube(ui, desk, main_tube, places.large);
        canvas::show_picture(ui, desk, first_small);
        let state = if is_playing {
            "Playing the tape"
        } else {
            "Running"
        };
        let text = format!("{state}. The keyboard is the remote.");
        caption(ui, places.large, &text, theme::COMMENT);
        is_brought_forward(ui, first_small, "Click to edit the page")
    } else {
        canvas::show(ui, desk, places.large);
        show_tube(ui, desk, main_tube, first_small);
        let text = format!("Editing {}", desk.editor.page().name);
        caption(ui, places.large, &text, theme::ACCENT);
        is_brought_forward(ui, first_small, "Running. Click to operate it.")
    };
    if has_second_tube {
        show_tube(ui, desk, other_tube, second_small);
        let text = if is_playing {
            "In the viewfinder"
        } else {
            "On the tape"
        };
        caption(ui, second_small, text, theme::FAINT);
    }
    if is_swapped && let Some(trial) = &mut desk.trial {
        trial.has_keyboard = !has_keyboard;
    }
}

/// One large picture above two small ones, each with room for a caption under it.
struct Places {
    large: Rect,
    small: [Rect; 2],
}

impl Places {
    fn within(room: Rect) -> Self {
        let height = room.height() - 2.0 * CAPTION_HEIGHT;
        let large_width = room
            .width()
            .min((1.0 - SMALL_SHARE) * height / ASPECT)
            .max(GAP);
        let large_size = large_width * vec2(1.0, ASPECT);
        let small_width = ((large_width - GAP) / 2.0)
            .min((height - large_size.y) / ASPECT)
            .max(0.0);
        let small_size = small_width * vec2(1.0, ASPECT);

        let spare = height - large_size.y - small_size.y;
        let corner = pos2(
            room.center().x - large_width / 2.0,
            room.top() + spare / 2.0,
        );
        let large = Rect::from_min_size(corner.round(), large_size.round());
        let small = |left: f32| {
            Rect::from_min_size(
                pos2(left, large.bottom() + CAPTION_HEIGHT).round(),
                small_size.round(),
            )
        };
        Self {
            large,
            small: [small(large.left()), small(large.right() - small_width)],
        }
    }
}

fn show_tube(ui: &Ui, desk: &Desk, index: usize, rect: Rect) {
    if let Some(texture) = desk.textures.get(Screen::Tube(index)) {
        ui.painter()
            .image(texture.id, rect, WHOLE_TEXTURE, Color32::WHITE);
    }
}

fn caption(ui: &Ui, picture: Rect, text: &str, colour: Color32) {
    let corner = picture.left_bottom() + vec2(0.0, 3.0);
    let painter = ui.painter_at(picture.with_max_y(picture.bottom() + CAPTION_HEIGHT));
    painter.text(
        corner,
        Align2::LEFT_TOP,
        text,
        FontId::proportional(12.0),
        colour,
    );
}

/// Makes a small picture a button. Returns whether it was clicked.
fn is_brought_forward(ui: &Ui, picture: Rect, text: &str) -> bool {
    let response = ui.interact(picture, ui.id().with("small picture"), Sense::CLICK);
    if response.hovered() {
        let edge = Stroke::new(2.0, theme::ACCENT);
        ui.painter()
            .rect_stroke(picture, 0.0, edge, StrokeKind::Inside);
    }
    caption(ui, picture, text, theme::TEXT);
    response.on_hover_cursor(CursorIcon::PointingHand).clicked()
}
