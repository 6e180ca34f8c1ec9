//! What is printed on a gamepad's controls, which depends on who made it.

/// A pad of an unknown make is taken to be lettered like an Xbox's, as most are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Make {
    #[default]
    Xbox,
    PlayStation,
    Nintendo,
}

// The makers' USB vendor numbers.
const MICROSOFT: u16 = 0x045E;
const SONY: u16 = 0x054C;
const NINTENDO: u16 = 0x057E;

const PLAYSTATION_WORDS: [&str; 6] = ["playstation", "dualshock", "dualsense", "ps3", "ps4", "ps5"];
const NINTENDO_WORDS: [&str; 3] = ["nintendo", "switch", "joy-con"];

/// A button's name in a bindings file, and then on the pads of Xbox, PlayStation and Nintendo.
#[rustfmt::skip]
const BUTTONS: [[&str; 4]; 13] = [
    ["South",        "A",     "Cross",    "B"],
    ["East",         "B",     "Circle",   "A"],
    ["West",         "X",     "Square",   "Y"],
    ["North",        "Y",     "Triangle", "X"],
    ["Start",        "Menu",  "Options",  "Plus"],
    ["Select",       "View",  "Share",    "Minus"],
    ["Mode",         "Xbox",  "PS",       "Home"],
    ["LeftBumper",   "LB",    "L1",       "L"],
    ["RightBumper",  "RB",    "R1",       "R"],
    ["LeftTrigger",  "LT",    "L2",       "ZL"],
    ["RightTrigger", "RT",    "R2",       "ZR"],
    ["LeftThumb",    "Left stick's button",  "L3", "Left stick's button"],
    ["RightThumb",   "Right stick's button", "R3", "Right stick's button"],
];

/// The things that are pushed four ways, with the start of their controls' names in a bindings file.
pub const FOUR_WAYS: [(&str, &str); 3] = [
    ("DPad", "D-pad"),
    ("LeftStick", "Left stick"),
    ("RightStick", "Right stick"),
];

impl Make {
    /// Some systems give no vendor, and other firms make pads for these consoles, so the name counts too.
    pub fn of(name: &str, vendor: Option<u16>) -> Self {
        let name = name.to_lowercase();
        let mentions = |words: &[&str]| words.iter().any(|word| name.contains(word));
        match vendor {
            Some(MICROSOFT) => Self::Xbox,
            Some(SONY) => Self::PlayStation,
            Some(NINTENDO) => Self::Nintendo,
            _ if mentions(&PLAYSTATION_WORDS) => Self::PlayStation,
            _ if mentions(&NINTENDO_WORDS) => Self::Nintendo,
            _ => Self::Xbox,
        }
    }

    /// What the pad's owner calls the control that has this name in a bindings file.
    pub fn name_of(self, control: &str) -> String {
        for [name, xbox, playstation, nintendo] in BUTTONS {
            if name == control {
                return match self {
                    Self::Xbox => xbox.into(),
                    Self::PlayStation => playstation.into(),
                    Self::Nintendo => nintendo.into(),
                };
            }
        }
        for (prefix, title) in FOUR_WAYS {
            if let Some(direction) = control.strip_prefix(prefix) {
                return format!("{title} {}", direction.to_lowercase());
            }
        }
        control.into()
    }
}
