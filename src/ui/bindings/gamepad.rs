//! A gamepad's controls, and their names.

use super::action::Action;
use bevy::input::gamepad::{GamepadAxis, GamepadButton};

/// Something on a gamepad that can be held.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Control {
    Button(GamepadButton),
    /// A stick that is pushed along one axis, towards `sign`, further than across it.
    Stick {
        along: GamepadAxis,
        across: GamepadAxis,
        sign: f32,
    },
}

/// What one control does.
#[derive(Clone, Copy)]
pub struct PadBinding {
    /// The control's name in [`CONTROLS`].
    pub name: &'static str,
    pub control: Control,
    pub action: Action,
}

const fn stick(along: GamepadAxis, across: GamepadAxis, sign: f32) -> Control {
    Control::Stick {
        along,
        across,
        sign,
    }
}

/// Every control, with its name in a bindings file.
pub const CONTROLS: [(&str, Control); 25] = {
    use Control::Button;
    use GamepadAxis::*;
    use GamepadButton::*;
    [
        ("South", Button(South)),
        ("East", Button(East)),
        ("North", Button(North)),
        ("West", Button(West)),
        ("Start", Button(Start)),
        ("Select", Button(Select)),
        ("Mode", Button(Mode)),
        ("DPadUp", Button(DPadUp)),
        ("DPadDown", Button(DPadDown)),
        ("DPadLeft", Button(DPadLeft)),
        ("DPadRight", Button(DPadRight)),
        ("LeftBumper", Button(LeftTrigger)),
        ("RightBumper", Button(RightTrigger)),
        ("LeftTrigger", Button(LeftTrigger2)),
        ("RightTrigger", Button(RightTrigger2)),
        ("LeftThumb", Button(LeftThumb)),
        ("RightThumb", Button(RightThumb)),
        ("LeftStickUp", stick(LeftStickY, LeftStickX, 1.0)),
        ("LeftStickDown", stick(LeftStickY, LeftStickX, -1.0)),
        ("LeftStickLeft", stick(LeftStickX, LeftStickY, -1.0)),
        ("LeftStickRight", stick(LeftStickX, LeftStickY, 1.0)),
        ("RightStickUp", stick(RightStickY, RightStickX, 1.0)),
        ("RightStickDown", stick(RightStickY, RightStickX, -1.0)),
        ("RightStickLeft", stick(RightStickX, RightStickY, -1.0)),
        ("RightStickRight", stick(RightStickX, RightStickY, 1.0)),
    ]
};
