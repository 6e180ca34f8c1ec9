//! The VISCA commands that the camera obeys, and the bytes that stand for them.

use super::optics::WhiteBalance;

/// The first byte of a command or inquiry says which item it is about.
pub mod item {
    pub const POWER: u8 = 0x00;
    pub const ZOOM: u8 = 0x07;
    pub const FOCUS: u8 = 0x08;
    pub const WHITE_BALANCE: u8 = 0x35;
    pub const FOCUS_MODE: u8 = 0x38;
    pub const EXPOSURE_MODE: u8 = 0x39;
    pub const ZOOM_POSITION: u8 = 0x47;
    pub const FOCUS_POSITION: u8 = 0x48;
    pub const FADE: u8 = 0x75;
}

pub const ON: u8 = 0x02;
pub const OFF: u8 = 0x03;
const TOGGLE: u8 = 0x10;
pub const AUTO_EXPOSURE: u8 = 0x00;
pub const MANUAL_EXPOSURE: u8 = 0x03;

/// A motor's speed is from 0 to this.
pub const TOP_SPEED: u8 = 7;
const STANDARD_SPEED: u8 = 3;

/// One of the two lens groups that have a motor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lens {
    Zoom,
    Focus,
}

/// Something that a command can set going, and that takes time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Job {
    Move(Lens),
    Fade,
}

/// One end of a motor's range of positions.
#[derive(Clone, Copy)]
pub enum End {
    Low,
    High,
}

#[derive(Clone, Copy)]
pub enum Command {
    Power(bool),
    Stop(Lens),
    Drive { lens: Lens, towards: End, speed: u8 },
    GoTo { lens: Lens, position: u16 },
    AutoFocus(bool),
    ToggleAutoFocus,
    AutoExposure(bool),
    Balance(WhiteBalance),
    Fade(bool),
}

impl Command {
    /// Reads the bytes between a packet's `81 01 04` and its `FF`.
    pub fn parse(body: &[u8]) -> Option<Self> {
        let command = match *body {
            [item::POWER, state @ (ON | OFF)] => Self::Power(state == ON),
            [item::ZOOM, motion] => Self::parse_motion(Lens::Zoom, motion)?,
            [item::FOCUS, motion] => Self::parse_motion(Lens::Focus, motion)?,
            [item::ZOOM_POSITION, ref nibbles @ ..] => Self::GoTo {
                lens: Lens::Zoom,
                position: from_nibbles(nibbles)?,
            },
            [item::FOCUS_POSITION, ref nibbles @ ..] => Self::GoTo {
                lens: Lens::Focus,
                position: from_nibbles(nibbles)?,
            },
            [item::FOCUS_MODE, state @ (ON | OFF)] => Self::AutoFocus(state == ON),
            [item::FOCUS_MODE, TOGGLE] => Self::ToggleAutoFocus,
            [item::EXPOSURE_MODE, AUTO_EXPOSURE] => Self::AutoExposure(true),
            [item::EXPOSURE_MODE, MANUAL_EXPOSURE] => Self::AutoExposure(false),
            [item::WHITE_BALANCE, 0] => Self::Balance(WhiteBalance::Auto),
            [item::WHITE_BALANCE, 1] => Self::Balance(WhiteBalance::Indoor),
            [item::WHITE_BALANCE, 2] => Self::Balance(WhiteBalance::Outdoor),
            [item::FADE, state @ (ON | OFF)] => Self::Fade(state == ON),
            _ => return None,
        };
        Some(command)
    }

    /// A 2 stands for tele or far, and a 3 for wide or near. In the high nibble, either is followed by a speed.
    fn parse_motion(lens: Lens, motion: u8) -> Option<Self> {
        let (way, speed) = match motion {
            0x00 => return Some(Self::Stop(lens)),
            0x02 | 0x03 => (motion, STANDARD_SPEED),
            0x20..=0x27 | 0x30..=0x37 => (motion >> 4, motion & 0x0F),
            _ => return None,
        };
        // Tele is the high end of the zoom's range, but far is the low end of the focus's.
        let towards = match (lens, way) {
            (Lens::Zoom, 2) | (Lens::Focus, 3) => End::High,
            _ => End::Low,
        };
        Some(Self::Drive {
            lens,
            towards,
            speed,
        })
    }

    /// The job that this command starts, or takes over.
    pub fn job(self) -> Option<Job> {
        match self {
            Self::Stop(lens) | Self::Drive { lens, .. } | Self::GoTo { lens, .. } => {
                Some(Job::Move(lens))
            }
            Self::Fade(_) => Some(Job::Fade),
            _ => None,
        }
    }

    /// Whether the command is reported as complete only when its job has finished.
    pub fn takes_time(self) -> bool {
        matches!(self, Self::GoTo { .. } | Self::Fade(_))
    }
}

/// A position is sent as four nibbles, one to a byte and highest first, so that no byte can be `FF`.
fn from_nibbles(nibbles: &[u8]) -> Option<u16> {
    if nibbles.len() != 4 {
        return None;
    }
    let mut position = 0;
    for &nibble in nibbles {
        if nibble > 0x0F {
            return None;
        }
        position = (position << 4) | u16::from(nibble);
    }
    Some(position)
}

pub fn to_nibbles(position: u16) -> Vec<u8> {
    let [high, low] = position.to_be_bytes();
    vec![high >> 4, high & 0x0F, low >> 4, low & 0x0F]
}
