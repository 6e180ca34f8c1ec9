//! The back half of a television: line doubler and tube.

use crate::machine::bus::Registers;
use crate::machine::chain::{Chain, Context, Port, Stage};
use crate::machine::logic::Logic;
use crate::machine::schedule::Phase;
use crate::machine::{Builder, Chip, Fault, Files, Machine, Part, Plugin};
use crate::signal::Warnings;
use crate::video::deflection::{Raster, ScanRate};
use crate::video::doubler::Doubler;
use crate::video::{RgbLines, tube};
use serde::Deserialize;

/// Doubles lines while its raster runs at double speed, and otherwise passes them.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LineDoubler {
    at: Option<u16>,
    adaptive: bool,
}

impl Plugin for LineDoubler {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        let mut doubler = Doubler::default();
        doubler.is_adaptive = self.adaptive;
        part.stage(doubler).optional_registers::<Doubler>(self.at)
    }
}

impl Logic for Doubler {
    fn saved(&self) -> Self {
        self.without_frame()
    }
}

impl Registers for Doubler {
    const COUNT: u32 = 1;
    const NAMES: &[&str] = &["adaptive"];

    fn peek(&self, _: u8) -> u8 {
        self.is_adaptive.into()
    }

    fn write(&mut self, _: u8, value: u8, _: &mut Warnings) {
        self.is_adaptive = value & 1 != 0;
    }
}

impl Stage for Doubler {
    type Output = RgbLines;
    const PORTS: &[Port] = &[Port::of::<RgbLines>("rgb"), Port::of::<Raster>("raster")];

    fn run(&mut self, context: Context, out: &mut RgbLines) {
        let input = context.input::<RgbLines>(0);
        out.clear();
        out.sound = input.sound;
        for line in input.iter() {
            if line.interlaced && context.input::<Raster>(1).rate == ScanRate::Double {
                self.double(line, out);
            } else {
                out.push_copy(line);
            }
        }
    }
}

/// Bit 0 of its register switches the high voltage.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Tube {
    at: Option<u16>,
    monochrome: bool,
}

impl Plugin for Tube {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        let mut tube = tube::Tube::default();
        tube.is_monochrome = self.monochrome;
        part.stage(tube).optional_registers::<tube::Tube>(self.at)
    }
}

impl Logic for tube::Tube {
    fn saved(&self) -> Self {
        self.without_pictures()
    }

    fn restore(&mut self, saved: &Self) {
        self.take_state(saved);
    }
}

impl Registers for tube::Tube {
    const COUNT: u32 = 1;
    const NAMES: &[&str] = &["power"];

    fn peek(&self, _: u8) -> u8 {
        self.lit.into()
    }

    fn write(&mut self, _: u8, value: u8, _: &mut Warnings) {
        self.lit = value & 1 != 0;
    }
}

impl Stage for tube::Tube {
    type Output = ();
    const PORTS: &[Port] = &[Port::of::<RgbLines>("rgb")];
    const PULLS_IN: Option<Phase> = Some(Phase::Picture);

    fn run(&mut self, context: Context, (): &mut ()) {
        self.draw(context.line, context.input(0));
    }
}

impl Builder {
    pub fn is_tube(&self, name: &str) -> bool {
        self.has::<Chip<tube::Tube>>(name)
    }
}

impl Machine {
    /// The one called `screen` comes first, and then the rest in the scene's order.
    pub fn tube_names(&self) -> Vec<&str> {
        let mut names: Vec<_> = self.chips::<tube::Tube>().map(|chip| chip.0).collect();
        names.sort_by_key(|&name| name != "screen");
        names
    }

    /// With no name, the first of [`tube_names`](Self::tube_names).
    pub fn tube(&self, name: Option<&str>) -> Result<&tube::Tube, String> {
        Ok(self
            .find("tube", name.or(self.tube_names().first().copied()))?
            .1)
    }

    /// Stops making pictures for any other tube.
    pub fn light_only(&mut self, names: &[String]) {
        let tubes: Vec<_> = self
            .parts
            .iter()
            .filter(|part| names.contains(&part.0))
            .map(|part| part.1)
            .collect();
        self.world.resource_mut::<Chain>().light_only(&tubes);
    }

    pub fn set_monochrome(&mut self, name: &str, is_monochrome: bool) -> Result<(), String> {
        let entity = self.find::<tube::Tube>("tube", Some(name))?.0;
        self.act(entity, |tube: &mut tube::Tube| {
            tube.is_monochrome = is_monochrome
        });
        Ok(())
    }
}
