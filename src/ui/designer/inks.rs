//! The chip's colours as their names give them, for where there is no scene to ask.

use crate::designer::Design;
use crate::scene::design::ink::Ink;
use bevy_egui::egui::Color32;

pub fn plain_shade(design: &Design, colour: u8) -> Color32 {
    let name = design.colour_name(colour);
    let ink = Ink::ALL.iter().find(|ink| ink.name() == name);
    ink_shade(ink.copied().unwrap_or(Ink::White))
}

pub fn ink_shade(ink: Ink) -> Color32 {
    let [red, green, blue] = ink.rgb();
    Color32::from_rgb(red, green, blue)
}
