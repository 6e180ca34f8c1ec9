//! The overlay that shows the bindings in force, on a page for the gamepad and a page for the keyboard.
//!
//! It is drawn on a grid that is scaled to the window, so none of it is ever clipped.

mod callouts;
mod keys;
mod pad;

use super::bindings::{Action, Listener, Navigation};
use super::canvas::{Canvas, area};
use super::input::{Pressed, Request};
use super::panels::Panels;
use super::{sets, theme};
use crate::machine::parts::{camera, tube};
use bevy_egui::egui::{Context, Frame, Modal, Rect, Sense, Ui, Vec2, vec2};

const GRID: Vec2 = vec2(960.0, 560.0);
/// The most of the window's width and height that the overlay takes.
const SHARE: f32 = 0.94;
const HINT: Rect = area(20.0, 524.0, 940.0, 548.0);

/// What decides the meanings of the controls.
#[derive(Clone, Copy)]
struct Situation {
    has_camera: bool,
    listener: Listener,
}

impl Situation {
    fn of(panels: &Panels) -> Self {
        let machine = &panels.controller.machine;
        let has_camera = camera::first(machine).is_ok();
        let has_television = tube::find(machine, Some(tube::MAIN_TUBE)).is_ok();
        let is_alone = sets::sole_receiver(machine, panels.view.alone).is_some();
        let listener = if is_alone || (has_camera && !has_television) {
            Listener::Camcorder
        } else {
            Listener::Television
        };
        Self {
            has_camera,
            listener,
        }
    }
}

pub fn draw(context: &Context, panels: &mut Panels, pressed: &Pressed) {
    let scale = (SHARE * context.viewport_rect().size() / GRID).min_elem();
    let frame = Frame::window(&context.global_style()).inner_margin(0);
    let modal = Modal::new("help".into()).frame(frame).show(context, |ui| {
        let (_, place) = ui.allocate_space(GRID * scale);
        let canvas = Canvas::new(ui.painter(), place, GRID);
        let shows_pad = pressed.make.is_some() != panels.view.is_help_turned;
        draw_tabs(ui, &canvas, shows_pad, panels);

        let situation = Situation::of(panels);
        let hint = if shows_pad {
            let make = pressed.make.unwrap_or_default();
            pad::draw(&canvas, make, &pressed.controls);
            callouts::draw(&canvas, make, panels.bindings, situation);
            match pressed.make {
                Some(_) => "Press any control to find it here. Left and right turn the page, and Back closes it.",
                None => "No gamepad is connected. You can plug one in at any time.",
            }
        } else {
            keys::draw(&canvas, panels.bindings, situation);
            "The mouse works every set's own buttons. Drop a picture, a video or a tape on the window to show it."
        };
        canvas.text_in(HINT, hint, 14.0, theme::FAINT);
    });
    if modal.backdrop_response.clicked() {
        panels.requests.push(Request::start(Action::Help));
    }
}

fn draw_tabs(ui: &Ui, canvas: &Canvas, shows_pad: bool, panels: &mut Panels) {
    for (title, left, is_shown) in [
        ("Gamepad", 350.0, shows_pad),
        ("Keyboard", 485.0, !shows_pad),
    ] {
        let tab = area(left, 14.0, left + 125.0, 46.0);
        let response = ui.interact(canvas.on_screen(tab), ui.id().with(title), Sense::CLICK);
        let look = ui.style().interact_selectable(&response, is_shown);
        canvas.fill(tab, 6.0, look.weak_bg_fill);
        canvas.text_in(tab, title, 17.0, look.text_color());
        if response.clicked() && !is_shown {
            let turn = Action::Navigate(Navigation::Right);
            panels.requests.push(Request::start(turn));
        }
    }
}
