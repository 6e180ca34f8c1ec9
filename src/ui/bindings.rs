//! Which key or gamepad control does what.

use crate::devices::remote::Key;
use crate::error::{Result, unknown};
use crate::host::export;
use crate::scene::document::{Document, Entries};
use bevy::input::gamepad::{GamepadAxis, GamepadButton};
use bevy::input::keyboard::Key as KeyboardKey;
use bevy::prelude::Resource;
use serde::Deserialize;
use std::path::{Path, PathBuf};

/// Something that the user can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Remote(Key),
    /// Towards the right and the foot, by −1, 0 or 1.
    Pan(i8, i8),
    PauseMachine,
    Reset,
    Slower,
    Faster,
    Screenshot,
    RecordVideo,
    Demo,
    ShowDebugger,
    ShowDesigner,
    StepIn,
    StepOver,
    StepOut,
    StepBack,
    StepLine,
    StepField,
    SaveScenario,
    CrtGlass,
    ShowRemote,
    ShowTerminal,
    ShowScope,
    ShowMeters,
    ShowRebinding,
    FullScreen,
    Help,
}

impl Action {
    pub fn name(self) -> &'static str {
        Self::all()
            .find(|known| known.1 == self)
            .map_or("", |known| known.0)
    }

    pub fn all() -> impl Iterator<Item = (&'static str, Self)> + Clone {
        let commands = [
            ("PanLeft", Self::Pan(-1, 0)),
            ("PanRight", Self::Pan(1, 0)),
            ("PanUp", Self::Pan(0, -1)),
            ("PanDown", Self::Pan(0, 1)),
            ("RecordVideo", Self::RecordVideo),
            ("Demo", Self::Demo),
            ("ShowDebugger", Self::ShowDebugger),
            ("ShowDesigner", Self::ShowDesigner),
            ("StepIn", Self::StepIn),
            ("StepOver", Self::StepOver),
            ("StepOut", Self::StepOut),
            ("StepBack", Self::StepBack),
            ("StepLine", Self::StepLine),
            ("StepField", Self::StepField),
            ("SaveScenario", Self::SaveScenario),
            ("PauseMachine", Self::PauseMachine),
            ("Reset", Self::Reset),
            ("Slower", Self::Slower),
            ("Faster", Self::Faster),
            ("Screenshot", Self::Screenshot),
            ("CrtGlass", Self::CrtGlass),
            ("ShowRemote", Self::ShowRemote),
            ("ShowTerminal", Self::ShowTerminal),
            ("ShowScope", Self::ShowScope),
            ("ShowMeters", Self::ShowMeters),
            ("ShowRebinding", Self::ShowRebinding),
            ("FullScreen", Self::FullScreen),
            ("Help", Self::Help),
        ];
        Key::ALL
            .iter()
            .map(|&key| (key.name(), Self::Remote(key)))
            .chain(commands)
    }
}

/// Something on a gamepad that can be held.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Control {
    Button(GamepadButton),
    /// A stick pushed along one axis, towards this sign, further than along the other.
    Stick {
        along: GamepadAxis,
        across: GamepadAxis,
        sign: f32,
    },
}

pub const CONTROLS: [(&str, Control); 25] = {
    use {Control::Button, GamepadAxis::*, GamepadButton::*};
    const fn stick(along: GamepadAxis, across: GamepadAxis, sign: f32) -> Control {
        Control::Stick {
            along,
            across,
            sign,
        }
    }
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

/// Any other key goes by the character that it types, so that bindings follow the keyboard's layout.
const NAMED_KEYS: &str = "ArrowUp ArrowDown ArrowLeft ArrowRight Enter Space Backspace Escape Tab Insert Delete Home \
                          End PageUp PageDown F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12";

#[derive(Deserialize)]
#[serde(rename = "Bindings", deny_unknown_fields)]
struct Description<'a> {
    #[serde(default, rename = "version")]
    _version: u32,
    #[serde(borrow, default)]
    keyboard: Option<Entries<'a>>,
    #[serde(borrow, default)]
    gamepad: Option<Entries<'a>>,
    #[serde(borrow, default)]
    gamepad_with_camera: Option<Entries<'a>>,
}

#[derive(Resource)]
pub struct Bindings {
    pub keyboard: Vec<(String, Action)>,
    gamepad: Vec<PadBinding>,
    /// In a scene with a camera, these take the place of those for the same controls.
    gamepad_with_camera: Vec<PadBinding>,
    /// Where changes are kept. A file that was named on the command line is never changed.
    own_file: Option<PathBuf>,
}

type PadBinding = (&'static str, Control, Action);

fn usual_document() -> Document {
    Document::new(
        "bindings.ron".as_ref(),
        include_str!("../../assets/bindings.ron"),
    )
}

impl Bindings {
    /// With no path, the user's own if they have any, and else the built-in ones.
    pub fn read(path: Option<&Path>) -> Result<Self> {
        let own = export::settings_folder()
            .map(|folder| folder.join("bindings.ron"))
            .filter(|_| path.is_none());
        let bindings = match path.or(own.as_deref().filter(|own| own.exists())) {
            Some(path) => Self::parse(&Document::read(path)?)?,
            None => Self::usual(),
        };
        Ok(Self {
            own_file: own,
            ..bindings
        })
    }

    pub fn usual() -> Self {
        Self::parse(&usual_document()).expect("a test reads them")
    }

    /// A table that is left out is the built-in one.
    pub fn parse(document: &Document) -> Result<Self> {
        fn lookup<T>(
            kind: &str,
            name: &str,
            known: impl Iterator<Item = (&'static str, T)> + Clone,
        ) -> std::result::Result<(&'static str, T), String> {
            let found = known
                .clone()
                .find(|known| known.0.eq_ignore_ascii_case(name));
            found.ok_or_else(|| unknown(kind, name, known.map(|known| known.0)))
        }
        let action = |piece| {
            let found = lookup("action", &document.parse::<String>(piece)?, Action::all());
            found
                .map(|found| found.1)
                .map_err(|cause| document.error(piece, cause))
        };

        let description: Description = document.parse_all()?;
        let mut keyboard = if description.keyboard.is_none() {
            Self::usual().keyboard
        } else {
            Vec::new()
        };
        for (name, piece) in description.keyboard.unwrap_or_default().0 {
            let name = match lookup("key", &name, NAMED_KEYS.split(' ').map(|name| (name, ()))) {
                _ if name.chars().count() == 1 => name.to_uppercase(),
                found => found
                    .map_err(|cause| document.error(piece, cause))?
                    .0
                    .into(),
            };
            keyboard.push((name, action(piece)?));
        }
        let [gamepad, gamepad_with_camera] = [description.gamepad, description.gamepad_with_camera]
            .map(|entries| {
                let binding = |(name, piece): (String, _)| {
                    let found = lookup("gamepad control", &name, CONTROLS.into_iter());
                    let (name, control) = found.map_err(|cause| document.error(piece, cause))?;
                    Ok((name, control, action(piece)?))
                };
                entries
                    .map(|entries| entries.0.into_iter().map(binding).collect::<Result<_>>())
                    .transpose()
            });
        let gamepad = gamepad?.unwrap_or_else(|| Self::usual().gamepad);
        let gamepad_with_camera =
            gamepad_with_camera?.unwrap_or_else(|| Self::usual().gamepad_with_camera);
        Ok(Self {
            keyboard,
            gamepad,
            gamepad_with_camera,
            own_file: None,
        })
    }

    pub fn bound_to(&self, control: &str, with_camera: bool) -> Option<Action> {
        let table = if with_camera {
            &self.gamepad_with_camera
        } else {
            &self.gamepad
        };
        table
            .iter()
            .find(|binding| binding.0 == control)
            .map(|binding| binding.2)
    }

    pub fn bind(&mut self, control: &str, with_camera: bool, action: Option<Action>) {
        let table = if with_camera {
            &mut self.gamepad_with_camera
        } else {
            &mut self.gamepad
        };
        table.retain(|binding| binding.0 != control);
        table.extend(
            CONTROLS
                .into_iter()
                .find(|known| known.0 == control)
                .zip(action)
                .map(|((name, control), action)| (name, control, action)),
        );
    }

    pub fn reset_gamepad(&mut self) {
        Self {
            gamepad: self.gamepad,
            gamepad_with_camera: self.gamepad_with_camera,
            ..
        } = Self::usual();
    }

    /// The keyboard's are left out while they are the usual ones, so that they can grow.
    pub fn to_ron(&self) -> String {
        let table = |name: &str, entries: Vec<(&str, Action)>| {
            let entries = entries
                .iter()
                .map(|(name, action)| format!("        {name:?}: {:?},\n", action.name()));
            format!("    {name}: {{\n{}    }},\n", String::from_iter(entries))
        };
        let pad = |name, bindings: &[PadBinding]| {
            table(
                name,
                bindings
                    .iter()
                    .map(|binding| (binding.0, binding.2))
                    .collect(),
            )
        };
        let keys = (self.keyboard != Self::usual().keyboard).then(|| {
            table(
                "keyboard",
                self.keyboard
                    .iter()
                    .map(|binding| (binding.0.as_str(), binding.1))
                    .collect(),
            )
        });
        let tables = [
            keys.unwrap_or_default(),
            pad("gamepad", &self.gamepad),
            pad("gamepad_with_camera", &self.gamepad_with_camera),
        ];
        format!("Bindings(\n    version: 1,\n{})\n", tables.concat())
    }

    pub fn save(&self) -> Result<()> {
        self.own_file
            .iter()
            .try_for_each(|path| export::replace(path, self.to_ron().as_bytes()))
    }

    pub fn gamepad(&self, has_camera: bool) -> impl Iterator<Item = &PadBinding> {
        let special = if has_camera {
            &self.gamepad_with_camera[..]
        } else {
            &[]
        };
        self.gamepad
            .iter()
            .filter(|usual| special.iter().all(|special| special.0 != usual.0))
            .chain(special)
    }

    pub fn for_key(&self, key: &KeyboardKey) -> Option<Action> {
        let name = match key {
            KeyboardKey::Character(text) => text.to_uppercase(),
            named => format!("{named:?}"),
        };
        self.keyboard
            .iter()
            .find(|binding| binding.0 == name)
            .map(|binding| binding.1)
    }

    pub fn keys_for(&self, action: Action) -> impl Iterator<Item = &str> {
        self.keyboard
            .iter()
            .filter(move |binding| binding.1 == action)
            .map(|binding| binding.0.as_str())
    }

    pub fn controls_for(&self, action: Action, has_camera: bool) -> impl Iterator<Item = &str> {
        self.gamepad(has_camera)
            .filter(move |binding| binding.2 == action)
            .map(|binding| binding.0)
    }
}
