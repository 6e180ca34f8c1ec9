//! Shakes the gamepads as the machine's mechanism shakes.

use super::schedule::Step;
use super::simulation::Simulation;
use super::view::View;
use super::workspace::Workspace;
use crate::devices::sounds::Vibration;
use crate::machine::parts::mechanism;
use bevy::input::gamepad::{GamepadRumbleIntensity, GamepadRumbleRequest};
use bevy::prelude::*;
use std::time::Duration;

/// A rumble ends by itself after this long, so that a window which has stalled leaves no pad buzzing.
const LENGTH: Duration = Duration::from_millis(500);
const RENEWAL: Duration = Duration::from_millis(300);
/// A smaller change than this could not be felt, so it waits for the next renewal.
const SMALLEST_CHANGE: f32 = 0.05;

/// What the pads were last told.
#[derive(Default)]
struct Sent {
    vibration: Vibration,
    at: Duration,
}

pub fn plugin(app: &mut App) {
    app.add_systems(Update, rumble.in_set(Step::Present));
}

fn rumble(
    pads: Query<Entity, With<Gamepad>>,
    simulation: Res<Simulation>,
    view: Res<View>,
    workspace: Res<Workspace>,
    time: Res<Time<Real>>,
    mut sent: Local<Sent>,
    mut requests: MessageWriter<GamepadRumbleRequest>,
) {
    let is_still = simulation.is_paused() || workspace.holds_machine();
    // During the demo nobody is holding the pad, which would walk off its table.
    let is_felt = view.rumble && !pads.is_empty() && !is_still && !simulation.is_playing_demo();
    let none = Vibration::default();
    let vibration = if is_felt {
        mechanism::vibration(&simulation.machine)
    } else {
        none
    };

    let is_due = if vibration == none {
        sent.vibration != none
    } else {
        let change = (vibration.heavy - sent.vibration.heavy).abs()
            + (vibration.light - sent.vibration.light).abs();
        change >= SMALLEST_CHANGE || time.elapsed() >= sent.at + RENEWAL
    };
    if !is_due {
        return;
    }
    sent.vibration = vibration;
    sent.at = time.elapsed();
    for gamepad in &pads {
        // Rumbles add up, so the old one is stopped first.
        requests.write(GamepadRumbleRequest::Stop { gamepad });
        if vibration != none {
            requests.write(GamepadRumbleRequest::Add {
                gamepad,
                duration: LENGTH,
                intensity: GamepadRumbleIntensity {
                    strong_motor: vibration.heavy.min(1.0),
                    weak_motor: vibration.light.min(1.0),
                },
            });
        }
    }
}
