//! The appliances that a design can run on.

use serde::Deserialize;
use strum::VariantArray;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, VariantArray)]
#[serde(rename = "appliance")]
pub enum Appliance {
    Camcorder,
    /// A video tape recorder and a television, which one processor controls.
    Vtr,
    /// The double-speed television.
    Television,
}

impl Appliance {
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The appliance of a design that names none.
    pub fn usual(double_speed: bool) -> Self {
        if double_speed {
            Self::Television
        } else {
            Self::Camcorder
        }
    }

    /// What it is called in a sentence.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Camcorder => "camcorder",
            Self::Vtr => "VTR",
            Self::Television => "television",
        }
    }

    /// Whether its µPD6144 has the double-speed option.
    pub fn is_double_speed(self) -> bool {
        self == Self::Television
    }

    /// A camera comes with a battery.
    pub fn has_camera(self) -> bool {
        self == Self::Camcorder
    }

    pub fn has_deck(self) -> bool {
        self != Self::Television
    }

    /// A tuner comes with controls for the picture and the sound.
    pub fn has_tuner(self) -> bool {
        self != Self::Camcorder
    }
}
