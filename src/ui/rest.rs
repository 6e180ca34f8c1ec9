//! A window in which nothing moves is drawn only after an event. Now and then it wakes, to see whether a file has been saved.

use super::Step;
use super::session::Session;
use super::view::View;
use bevy::input::gamepad::GamepadEvent;
use bevy::prelude::*;
use bevy::window::{RequestRedraw, WindowEvent};
use bevy::winit::{UpdateMode, WinitSettings};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};
use std::time::Duration;

const RESTING_FRAME: Duration = Duration::from_millis(400);
/// The panels finish their fades within this time of an event.
const SETTLING: Duration = Duration::from_secs(1);

pub fn plugin(app: &mut App) {
    app.add_systems(Update, rest.after(Step::Present));
    // egui asks for another frame after each one, in two ways.
    app.add_systems(EguiPrimaryContextPass, hush.run_if(run_once));
    app.add_systems(Last, |mut redraws: ResMut<Messages<RequestRedraw>>| {
        redraws.clear()
    });
}

fn hush(mut contexts: EguiContexts) -> Result {
    contexts.ctx_mut()?.set_request_repaint_callback(|_| {});
    Ok(())
}

fn rest(
    (mut events, mut gamepads): (MessageReader<WindowEvent>, MessageReader<GamepadEvent>),
    (mut is_covered, mut calm): (Local<bool>, Local<Duration>),
    mut session: ResMut<Session>,
    mut settings: ResMut<WinitSettings>,
    (time, view, mut camera): (Res<Time<Real>>, Res<View>, Single<&mut Camera>),
) {
    let mut is_stirred =
        !session.paused || session.preferences.is_designing || session.reloader.is_busy();
    is_stirred |= gamepads.read().count() > 0 || view.notice().is_some();
    for event in events.read() {
        match event {
            WindowEvent::WindowOccluded(cover) => *is_covered = cover.occluded,
            // It comes from any window.
            WindowEvent::MouseMotion(_) => continue,
            _ => {}
        }
        is_stirred = true;
    }
    // One long frame, as in a rewind, must not use up the time.
    *calm = if is_stirred {
        Duration::ZERO
    } else {
        *calm + time.delta().min(SETTLING / 8)
    };
    session.preferences.is_hidden = *is_covered && !session.has_audience();
    let is_resting = session.preferences.is_hidden || *calm > SETTLING;
    let mode = if is_resting {
        UpdateMode::reactive_low_power(RESTING_FRAME)
    } else {
        UpdateMode::Continuous
    };
    (settings.focused_mode, settings.unfocused_mode) = (mode, mode);
    // Only the host wakes it early, as when the window has been uncovered.
    camera.is_active = !is_resting || time.delta() < RESTING_FRAME.mul_f32(0.9);
}
