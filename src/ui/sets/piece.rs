//! The things that stand in the room: tubes in their cabinets, the camcorder, the decks and the shelf of cassettes.

use crate::machine::Machine;
use crate::machine::parts::tube;
use crate::ui::cabinet::{Housing, TELEVISION, VIEWFINDER};
use crate::ui::camcorder::{Camcorder, Pose};
use crate::ui::cassette;
use crate::ui::vtr::{self, Vtr};
use bevy_egui::egui::{Vec2, vec2};

/// A monitor's size, as a fraction of that of a television beside it.
const MONITOR_SCALE: f32 = 0.56;
/// With no television, the camcorder is the chief set, and is this much larger.
const CHIEF_CAMCORDER_SCALE: f32 = 1.48;
/// More tubes than this would be too small to see.
const MOST_TUBES: usize = 4;
/// The shelf is as wide as the camcorder, and three cassettes fill it.
const SHELF: Vec2 = vec2(1.3, 1.3 / (3.0 * cassette::ASPECT));

pub enum Kind<'a> {
    Tube {
        name: &'a str,
        housing: Housing,
    },
    Camcorder {
        camcorder: Camcorder<'a>,
        pose: Pose,
    },
    Vtr(Vtr<'a>),
    Shelf,
}

pub struct Piece<'a> {
    pub kind: Kind<'a>,
    pub label: String,
    /// Its size, in heights of a television's tube.
    pub size: Vec2,
}

impl<'a> Piece<'a> {
    fn tube(name: &'a str, housing: Housing, scale: f32) -> Self {
        let label = match name {
            TELEVISION => "TELEVISION".into(),
            _ => format!("{} MONITOR", name.to_uppercase()),
        };
        Self {
            kind: Kind::Tube { name, housing },
            label,
            size: housing.size() * scale,
        }
    }

    fn camcorder(camcorder: Camcorder<'a>, pose: Pose, scale: f32) -> Self {
        Self {
            kind: Kind::Camcorder { camcorder, pose },
            label: "CAMCORDER".into(),
            size: pose.size() * scale,
        }
    }

    pub fn shelf() -> Self {
        Self {
            kind: Kind::Shelf,
            label: "CASSETTES".into(),
            size: SHELF,
        }
    }

    /// The same set, as it looks with the window to itself. In full screen a tube needs no cabinet.
    pub fn alone(self, is_full_screen: bool) -> Self {
        match self.kind {
            Kind::Tube { name, .. } if is_full_screen => Self::tube(name, Housing::Bare, 1.0),
            Kind::Tube { name, housing } => Self::tube(name, housing, 1.0),
            Kind::Camcorder { camcorder, .. } if camcorder.has_viewfinder() => {
                Self::camcorder(camcorder, Pose::EyepieceBehind, 1.0)
            }
            _ => self,
        }
    }

    /// The same tube, as it looks beside a set that matters more.
    pub fn small(self) -> Self {
        match self.kind {
            Kind::Tube { name, housing } => Self::tube(name, housing, MONITOR_SCALE),
            _ => self,
        }
    }

    pub fn is_tube(&self) -> bool {
        matches!(self.kind, Kind::Tube { .. })
    }

    pub fn is_television(&self) -> bool {
        matches!(self.kind, Kind::Tube { name, .. } if name == TELEVISION)
    }

    pub fn is_camcorder(&self) -> bool {
        matches!(self.kind, Kind::Camcorder { .. })
    }

    pub fn is_vtr(&self) -> bool {
        matches!(self.kind, Kind::Vtr(_))
    }
}

/// Each tube with its scale, from left to right. A television goes last, and makes the others small.
fn tubes(machine: &Machine) -> Vec<(&str, f32)> {
    let mut names = tube::names(machine);
    names.truncate(MOST_TUBES);
    let has_television = names.first() == Some(&TELEVISION);
    if has_television {
        names.rotate_left(1);
    }
    let scale_of = |name| {
        if has_television && name != TELEVISION {
            MONITOR_SCALE
        } else {
            1.0
        }
    };
    names
        .into_iter()
        .map(|name| (name, scale_of(name)))
        .collect()
}

/// The tubes and nothing else, for the debugger's small pane.
pub fn bare_tubes(machine: &Machine) -> Vec<Piece<'_>> {
    let tubes = tubes(machine).into_iter();
    tubes
        .map(|(name, scale)| Piece::tube(name, Housing::Bare, scale))
        .collect()
}

/// Every set of a scene. The camcorder comes first, and the decks come after the tube that they will stand under.
pub fn sets(machine: &Machine) -> Vec<Piece<'_>> {
    let mut sets = Vec::new();
    let mut tubes = tubes(machine);
    if let Some(camcorder) = Camcorder::find(machine) {
        tubes.retain(|&(name, _)| name != VIEWFINDER);
        let pose = if camcorder.has_viewfinder() {
            Pose::EyepieceAbove
        } else {
            Pose::NoEyepiece
        };
        let has_television = tubes.iter().any(|&(name, _)| name == TELEVISION);
        let scale = if has_television {
            1.0
        } else {
            CHIEF_CAMCORDER_SCALE
        };
        sets.push(Piece::camcorder(camcorder, pose, scale));
    }
    for (name, scale) in tubes {
        let housing = match name {
            TELEVISION => Housing::Television,
            _ => Housing::Monitor,
        };
        sets.push(Piece::tube(name, housing, scale));
    }
    let vtrs = vtr::all(machine);
    let is_only_vtr = vtrs.len() == 1;
    for vtr in vtrs {
        let label = if is_only_vtr {
            "VIDEO TAPE RECORDER".into()
        } else {
            format!("RECORDER: {}", vtr.name.to_uppercase())
        };
        sets.push(Piece {
            kind: Kind::Vtr(vtr),
            label,
            size: vtr::SIZE,
        });
    }
    sets
}
