//! Turns the keyboard and gamepads into [`Request`]s. A held key repeats because the remote itself does.

use super::Step;
use super::bindings::{Action, Bindings, CONTROLS, Control};
use super::session::Session;
use bevy::input::keyboard::{KeyboardFocusLost, KeyboardInput};
use bevy::prelude::*;
use bevy_egui::input::EguiWantsInput;

/// A stick counts as pushed beyond the first of these, and stays so until it is back within the second.
const STICK_PUSHED: f32 = 0.6;
const STICK_RELEASED: f32 = 0.4;

/// The start or end of an action.
#[derive(Message, Clone, Copy, Debug)]
pub struct Request {
    pub action: Action,
    pub down: bool,
}

impl Request {
    pub fn start(action: Action) -> Self {
        Self { action, down: true }
    }

    pub fn end(action: Action) -> Self {
        Self {
            action,
            down: false,
        }
    }
}

/// A stick pans once it is pushed this far.
const DEAD_ZONE: f32 = 0.15;

/// How the camera is being turned. It changes only when the user does something.
#[derive(Resource, Default, Clone, Copy, PartialEq)]
pub struct Panning {
    keys: Vec2,
    sticks: Vec2,
}

impl Panning {
    pub fn rate(&self) -> [f32; 2] {
        (self.keys + self.sticks)
            .clamp(Vec2::NEG_ONE, Vec2::ONE)
            .into()
    }
}

/// The names of the controls that are down on any gamepad.
#[derive(Resource, Default)]
pub struct Pressed(pub Vec<&'static str>);

fn pan_direction(action: Action) -> Vec2 {
    if let Action::Pan(x, y) = action {
        Vec2::new(x.into(), y.into())
    } else {
        Vec2::ZERO
    }
}

pub fn plugin(app: &mut App) {
    app.add_message::<Request>()
        .init_resource::<Panning>()
        .init_resource::<Pressed>()
        .add_systems(
            Update,
            (keyboard, gamepads, note_pressed).in_set(Step::ReadInput),
        );
}

fn keyboard(
    mut inputs: MessageReader<KeyboardInput>,
    mut focus_lost: MessageReader<KeyboardFocusLost>,
    keys: Res<ButtonInput<KeyCode>>,
    panels: Option<Res<EguiWantsInput>>,
    (bindings, session): (Res<Bindings>, Res<Session>),
    mut held: Local<Vec<(KeyCode, Action)>>,
    (mut requests, mut panning): (MessageWriter<Request>, ResMut<Panning>),
) {
    use KeyCode::{AltLeft, ControlLeft, ControlRight, SuperLeft, SuperRight};
    let is_chord = keys.any_pressed([AltLeft, ControlLeft, ControlRight, SuperLeft, SuperRight]);
    let is_typing = session.preferences.is_designing
        || panels.is_some_and(|panels| panels.wants_keyboard_input());
    for input in inputs.read().filter(|input| !input.repeat) {
        // A release goes by the physical key, since Shift may have changed what it types.
        requests.write_batch(
            held.extract_if(.., |held| held.0 == input.key_code)
                .map(|held| Request::end(held.1)),
        );
        // A terminal has no use for the function keys. The designer leaves only full screen.
        let spared = if session.preferences.is_designing {
            KeyCode::F11..=KeyCode::F11
        } else {
            KeyCode::F1..=KeyCode::F12
        };
        let is_for_others = is_chord || is_typing && !spared.contains(&input.key_code);
        if let Some(action) = bindings
            .for_key(&input.logical_key)
            .filter(|_| input.state.is_pressed() && !is_for_others)
        {
            held.push((input.key_code, action));
            requests.write(Request::start(action));
        }
    }
    if focus_lost.read().count() > 0 {
        requests.write_batch(held.drain(..).map(|held| Request::end(held.1)));
    }
    let keys = held.iter().map(|held| pan_direction(held.1)).sum();
    panning.set_if_neq(Panning { keys, ..*panning });
}

fn gamepads(
    pads: Query<&Gamepad>,
    (bindings, session): (Res<Bindings>, Res<Session>),
    mut held: Local<Vec<(Control, Action)>>,
    mut requests: MessageWriter<Request>,
    mut panning: ResMut<Panning>,
) {
    let (were_held, mut sticks) = (std::mem::take(&mut *held), Vec2::ZERO);
    // A gamepad that is unplugged leaves the query, which releases whatever it held.
    for (&(_, control, action), pad) in bindings
        .gamepad(session.machine.camera().is_ok())
        .filter(|_| !session.preferences.is_rebinding && !session.preferences.is_designing)
        .flat_map(|binding| pads.iter().map(move |pad| (binding, pad)))
    {
        let (push, threshold) = match control {
            Control::Button(button) => (
                f32::from(pad.pressed(button) || pad.just_pressed(button)),
                0.5,
            ),
            Control::Stick {
                along,
                across,
                sign,
            } => {
                let [along, across] = [along, across].map(|axis| pad.get(axis).unwrap_or(0.0));
                let was_held = were_held.contains(&(control, action));
                (
                    sign * along,
                    if was_held {
                        STICK_RELEASED
                    } else {
                        STICK_PUSHED.max(across.abs())
                    },
                )
            }
        };
        sticks += pan_direction(action) * ((push - DEAD_ZONE) / (1.0 - DEAD_ZONE)).max(0.0);
        if push > threshold && !held.contains(&(control, action)) {
            held.push((control, action));
        }
    }
    requests.write_batch(
        were_held
            .iter()
            .filter(|was| !held.contains(was))
            .map(|was| Request::end(was.1)),
    );
    requests.write_batch(
        held.iter()
            .filter(|is| !were_held.contains(is))
            .map(|is| Request::start(is.1)),
    );
    panning.set_if_neq(Panning { sticks, ..*panning });
}

fn note_pressed(pads: Query<&Gamepad>, mut pressed: ResMut<Pressed>) {
    let is_down = |pad: &Gamepad, control| match control {
        Control::Button(button) => pad.pressed(button),
        Control::Stick { along, sign, .. } => sign * pad.get(along).unwrap_or(0.0) > STICK_PUSHED,
    };
    pressed.0 = CONTROLS
        .iter()
        .filter(|control| pads.iter().any(|pad| is_down(pad, control.1)))
        .map(|control| control.0)
        .collect();
}
