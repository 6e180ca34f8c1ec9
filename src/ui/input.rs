//! Turns the keyboard and gamepads into [`Request`]s. A held key repeats because the remote itself does.

use super::bindings::{Action, Bindings, CONTROLS, Control, Make, PadBinding, name_of};
use super::keyboard::latin_equivalent;
use super::schedule::Step;
use super::simulation::Simulation;
use super::view::View;
use super::workspace::Workspace;
use crate::machine::Machine;
use crate::machine::parts::{button, camera};
use bevy::ecs::system::SystemParam;
use bevy::input::keyboard::{KeyboardFocusLost, KeyboardInput};
use bevy::prelude::*;
use bevy_egui::input::EguiWantsInput;
use std::time::Duration;

/// A stick counts as held once it is pushed this far.
const STICK_PUSHED: f32 = 0.6;
/// A stick that is held stays so until it is back within this.
const STICK_RELEASED: f32 = 0.4;
/// A stick pans once it is pushed this far.
const DEAD_ZONE: f32 = 0.15;
/// Start opens the quick menu once it has been held for this long.
const LONG_PRESS: Duration = Duration::from_millis(500);
/// With one of these down, a key is a shortcut for a panel or for the host. The right Alt key types characters.
const CHORD_KEYS: [KeyCode; 5] = [
    KeyCode::AltLeft,
    KeyCode::ControlLeft,
    KeyCode::ControlRight,
    KeyCode::SuperLeft,
    KeyCode::SuperRight,
];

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

/// How the camera is being turned. It changes only when the user does something.
#[derive(Resource, Default, Clone, Copy, PartialEq)]
pub struct Panning {
    keys: Vec2,
    sticks: Vec2,
}

impl Panning {
    /// Towards the right and towards the foot, each from −1 to 1.
    pub fn rate(&self) -> [f32; 2] {
        let sum = self.keys + self.sticks;
        sum.clamp(Vec2::NEG_ONE, Vec2::ONE).into()
    }
}

/// What is down on any gamepad.
#[derive(Resource, Default)]
pub struct Pressed {
    pub controls: Vec<&'static str>,
    /// The make of the gamepad that was used last, if any is connected.
    pub make: Option<Make>,
}

pub fn plugin(app: &mut App) {
    app.add_message::<Request>();
    app.init_resource::<Panning>();
    app.init_resource::<Pressed>();
    app.add_systems(
        Update,
        (read_keyboard, read_gamepads, read_start, note_pressed).in_set(Step::ReadInput),
    );
}

fn pan_direction(action: Action) -> Vec2 {
    match action {
        Action::Pan(x, y) => Vec2::new(x.into(), y.into()),
        _ => Vec2::ZERO,
    }
}

/// Decides whether a control is the machine's, or is meant for something else in the window.
#[derive(SystemParam)]
struct Focus<'w> {
    view: Res<'w, View>,
    keys: Res<'w, ButtonInput<KeyCode>>,
    panels: Option<Res<'w, EguiWantsInput>>,
    workspace: Res<'w, Workspace>,
    simulation: Res<'w, Simulation>,
}

impl Focus<'_> {
    fn takes_gamepads(&self) -> bool {
        let workspace = &self.workspace;
        !workspace.is_rebinding && (!workspace.is_designing || workspace.trial.is_some())
    }

    /// A scene's own button comes before a binding, unless that key is working a menu.
    fn action_of_key(&self, input: &KeyboardInput, bindings: &Bindings) -> Option<Action> {
        let bound = action_for(input, bindings).map(|action| self.meaning_of(action));
        match bound {
            Some(Action::Navigate(_)) => bound,
            _ => self.button_for(input).or(bound),
        }
    }

    fn has_camera(&self) -> bool {
        match self.workspace.trial {
            Some(trial) => trial.has_camera,
            None => camera::first(&self.simulation.machine).is_ok(),
        }
    }

    /// What a control that is bound to `action` does if it is pressed now.
    fn meaning_of(&self, action: Action) -> Action {
        let has_menu = self.workspace.has_quick_menu || self.view.show_help;
        if has_menu && !self.workspace.is_designing {
            action.in_menu()
        } else {
            action
        }
    }

    fn is_for_the_machine(&self, key: KeyCode) -> bool {
        let is_asking =
            self.simulation.pending_departure().is_some() && !self.workspace.has_quick_menu;
        let has_dialog =
            self.workspace.wanted_file.is_some() || self.workspace.is_filming || is_asking;
        if has_dialog || self.keys.any_pressed(CHORD_KEYS) {
            return false;
        }
        // The designer takes every key but the one for full screen, unless a design is being operated.
        let is_for_trial = self.workspace.trial.is_some_and(|trial| trial.has_keyboard);
        if self.workspace.is_designing && !is_for_trial {
            return key == KeyCode::F11;
        }
        // Escape closes a menu or a dialog, and does nothing else.
        if key == KeyCode::Escape && (self.workspace.has_open_menu || self.workspace.is_rebinding) {
            return false;
        }
        // A terminal or a text box has no use for the function keys.
        match &self.panels {
            Some(panels) if panels.wants_keyboard_input() => {
                (KeyCode::F1..=KeyCode::F12).contains(&key)
            }
            _ => true,
        }
    }

    /// The window's own machine keeps no keys for its buttons while a design is tried.
    fn button_for(&self, input: &KeyboardInput) -> Option<Action> {
        if self.workspace.trial.is_some() {
            return None;
        }
        button_for(input, &self.simulation.machine)
    }
}

/// A binding for what a key types comes first, and then one for the Latin letter on the same key.
fn action_for(input: &KeyboardInput, bindings: &Bindings) -> Option<Action> {
    match bindings.for_key(&input.logical_key) {
        Some(action) => Some(action),
        None => bindings.for_key(&latin_equivalent(input)?),
    }
}

/// The scene's own button that a key presses.
fn button_for(input: &KeyboardInput, machine: &Machine) -> Option<Action> {
    let name = match button::on_key(machine, &name_of(&input.logical_key)) {
        Some(name) => name,
        None => button::on_key(machine, &name_of(&latin_equivalent(input)?))?,
    };
    let index = button::all(machine).position(|(other, _)| other == name)?;
    Some(Action::Button(index))
}

struct HeldKey {
    code: KeyCode,
    action: Action,
}

fn read_keyboard(
    mut inputs: MessageReader<KeyboardInput>,
    mut focus_lost: MessageReader<KeyboardFocusLost>,
    focus: Focus,
    bindings: Res<Bindings>,
    mut held: Local<Vec<HeldKey>>,
    mut requests: MessageWriter<Request>,
    mut panning: ResMut<Panning>,
) {
    for input in inputs.read().filter(|input| !input.repeat) {
        // A release goes by the physical key, since Shift may have changed what it types.
        for key in held.extract_if(.., |key| key.code == input.key_code) {
            requests.write(Request::end(key.action));
        }
        if input.state.is_pressed()
            && focus.is_for_the_machine(input.key_code)
            && let Some(action) = focus.action_of_key(input, &bindings)
        {
            held.push(HeldKey {
                code: input.key_code,
                action,
            });
            requests.write(Request::start(action));
        }
    }
    if focus_lost.read().count() > 0 {
        for key in held.drain(..) {
            requests.write(Request::end(key.action));
        }
    }
    let keys = held.iter().map(|key| pan_direction(key.action)).sum();
    panning.set_if_neq(Panning { keys, ..*panning });
}

#[derive(Clone, Copy, PartialEq)]
struct HeldControl {
    control: Control,
    action: Action,
}

fn read_gamepads(
    pads: Query<&Gamepad>,
    bindings: Res<Bindings>,
    focus: Focus,
    mut held_before: Local<Vec<HeldControl>>,
    mut requests: MessageWriter<Request>,
    mut panning: ResMut<Panning>,
) {
    let mut held_now = Vec::new();
    let mut sticks = Vec2::ZERO;
    if focus.takes_gamepads() {
        let has_camera = focus.has_camera();
        for &PadBinding {
            control, action, ..
        } in bindings.gamepad(has_camera)
        {
            if control == Control::Button(GamepadButton::Start)
                && bindings.start_opens_menu(has_camera)
            {
                continue;
            }
            // A control keeps the meaning that it had when it was pressed, although that may have closed a menu.
            let earlier = held_before.iter().find(|held| held.control == control);
            let binding = match earlier {
                Some(&held) => held,
                None => HeldControl {
                    control,
                    action: focus.meaning_of(action),
                },
            };
            // A gamepad that is unplugged leaves the query, which releases whatever it held.
            for pad in &pads {
                let past_dead_zone = (travel(pad, control) - DEAD_ZONE) / (1.0 - DEAD_ZONE);
                sticks += pan_direction(action) * past_dead_zone.max(0.0);
                let was_held = earlier.is_some();
                if is_held(pad, control, was_held) && !held_now.contains(&binding) {
                    held_now.push(binding);
                }
            }
        }
    }
    for released in held_before.iter().filter(|old| !held_now.contains(old)) {
        requests.write(Request::end(released.action));
    }
    for pressed in held_now.iter().filter(|new| !held_before.contains(new)) {
        requests.write(Request::start(pressed.action));
    }
    *held_before = held_now;
    panning.set_if_neq(Panning { sticks, ..*panning });
}

#[derive(Clone, Copy, Default)]
enum StartButton {
    #[default]
    Up,
    /// It is not yet known whether this is a tap.
    DownFor(Duration),
}

/// A tap of Start is the power key, and a long press opens the quick menu. Any press closes that again.
fn read_start(
    pads: Query<&Gamepad>,
    bindings: Res<Bindings>,
    focus: Focus,
    time: Res<Time<Real>>,
    mut button: Local<StartButton>,
    mut requests: MessageWriter<Request>,
) {
    let before = std::mem::take(&mut *button);
    if pads.is_empty() || !focus.takes_gamepads() || !bindings.start_opens_menu(focus.has_camera())
    {
        return;
    }
    let is_new = pads
        .iter()
        .any(|pad| pad.just_pressed(GamepadButton::Start));
    let is_down = pads.iter().any(|pad| pad.pressed(GamepadButton::Start));
    let length = match before {
        StartButton::DownFor(length) => length + time.delta(),
        StartButton::Up if is_new => Duration::ZERO,
        StartButton::Up => return,
    };
    if focus.workspace.has_quick_menu || (is_down && length >= LONG_PRESS) {
        requests.write(Request::start(Action::QuickMenu));
    } else if is_down {
        *button = StartButton::DownFor(length);
    } else {
        requests.write_batch([Request::start(Action::POWER), Request::end(Action::POWER)]);
    }
}

/// How far a control is pushed, up to 1. A button that was tapped within the frame counts as down.
fn travel(pad: &Gamepad, control: Control) -> f32 {
    match control {
        Control::Button(button) => f32::from(pad.pressed(button) || pad.just_pressed(button)),
        Control::Stick { along, sign, .. } => sign * pad.get(along).unwrap_or(0.0),
    }
}

fn is_held(pad: &Gamepad, control: Control, was_held: bool) -> bool {
    let threshold = match control {
        Control::Button(_) => 0.0,
        Control::Stick { .. } if was_held => STICK_RELEASED,
        Control::Stick { across, .. } => STICK_PUSHED.max(pad.get(across).unwrap_or(0.0).abs()),
    };
    travel(pad, control) > threshold
}

fn note_pressed(
    pads: Query<(Entity, &Gamepad, &Name)>,
    mut pressed: ResMut<Pressed>,
    mut last_used: Local<Option<Entity>>,
) {
    for (entity, pad, _) in &pads {
        let is_last_gone = last_used.is_none_or(|last| !pads.contains(last));
        if is_last_gone || pad.get_just_pressed().next().is_some() {
            *last_used = Some(entity);
        }
    }
    let in_use = last_used.and_then(|entity| pads.get(entity).ok());
    pressed.make = in_use.map(|(_, pad, name)| Make::of(name, pad.vendor_id()));

    pressed.controls.clear();
    for (name, control) in CONTROLS {
        let is_down = |pad: &Gamepad| match control {
            Control::Button(button) => pad.pressed(button),
            Control::Stick { .. } => travel(pad, control) > STICK_PUSHED,
        };
        if pads.iter().any(|(_, pad, _)| is_down(pad)) {
            pressed.controls.push(name);
        }
    }
}
