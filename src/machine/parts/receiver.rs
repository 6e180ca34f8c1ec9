//! The middle of a television: sync separator, deflection and decoder.

use crate::machine::bus::Registers;
use crate::machine::chain::{Context, Port, Stage, Switch};
use crate::machine::logic::Logic;
use crate::machine::schedule::Phase;
use crate::machine::{Fault, Files, Part, Plugin};
use crate::signal::{Edge, Levels, Warnings};
use crate::video::decoder::{Filter, Input};
use crate::video::deflection::{self, Raster, ScanRate};
use crate::video::ntsc::{Composite, SVideo};
use crate::video::separator::{Pulse, Separator};
use crate::video::{RgbLines, decoder};
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SyncSeparator {}

impl Plugin for SyncSeparator {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        part.stage(Separator::default());
        Ok(())
    }
}

impl Logic for Separator {}

impl Stage for Separator {
    type Output = Vec<Pulse>;
    const PORTS: &[Port] = &[Port::of::<Composite>("video")];

    fn run(&mut self, context: Context, out: &mut Vec<Pulse>) {
        self.separate(context.line, &context.input::<Composite>(0).samples, out);
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Deflection {
    pub scan: ScanRate,
}

impl Plugin for Deflection {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        part.stage(deflection::Deflection::new(self.scan));
        Ok(())
    }
}

impl Logic for deflection::Deflection {
    const OUTPUTS: &[&str] = &["hsync", "vsync", "locked"];

    /// Only at power-on. After that the stage drives each pin itself.
    fn outputs(&self) -> Levels {
        0b011
    }
}

impl Stage for deflection::Deflection {
    type Output = Raster;
    const PORTS: &[Port] = &[Port::of::<Vec<Pulse>>("sync")];
    const PULLS_IN: Option<Phase> = Some(Phase::Sync);

    fn run(&mut self, mut context: Context, out: &mut Raster) {
        self.run(context.line, context.input::<Vec<Pulse>>(0), out);
        out.hsync.iter().for_each(|&edge| context.drive(0, edge));
        out.vsync.iter().for_each(|&edge| context.drive(1, edge));
        context.drive(
            2,
            Edge {
                time: context.line.end(),
                level: out.locked,
            },
        );
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Decoder {
    at: Option<u16>,
    filter: Filter,
}

impl Plugin for Decoder {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        let mut decoder = decoder::Decoder::default();
        decoder.controls.filter = self.filter;
        part.stage(decoder)
            .optional_registers::<decoder::Decoder>(self.at)
    }
}

impl Logic for decoder::Decoder {}

impl Registers for decoder::Decoder {
    const COUNT: u32 = 6;
    const NAMES: &[&str] = &[
        "brightness",
        "contrast",
        "colour",
        "tint",
        "filter",
        "input",
    ];

    fn peek(&self, register: u8) -> u8 {
        let controls = self.controls;
        [
            controls.brightness,
            controls.contrast,
            controls.colour,
            controls.tint,
            controls.filter as u8,
            self.input,
        ][usize::from(register)]
    }

    fn write(&mut self, register: u8, value: u8, _: &mut Warnings) {
        let controls = &mut self.controls;
        match register {
            0 => controls.brightness = value,
            1 => controls.contrast = value,
            2 => controls.colour = value,
            3 => controls.tint = value,
            4 => controls.filter = Filter::ALL[usize::from(value % 4 % 3)],
            _ => self.input = value % 4 % 3,
        }
    }
}

impl Stage for decoder::Decoder {
    type Output = RgbLines;
    const PORTS: &[Port] = &[
        Port::optional::<SVideo>("s_video"),
        Port::of::<Composite>("video"),
        Port::of::<Raster>("raster"),
        Port::optional::<RgbLines>("rgb"),
    ];
    const SWITCH: Option<fn(&Self) -> Switch> =
        Some(|decoder| Switch::Reads([1..3, 0..3, 1..4][usize::from(decoder.input)].clone()));

    fn run(&mut self, context: Context, out: &mut RgbLines) {
        let video = context.input::<Composite>(1);
        let other = match self.input {
            1 => context.optional_input(0).map(Input::SVideo),
            2 => context.optional_input(3).map(Input::Rgb),
            _ => None,
        };
        out.clear();
        out.sound = video.sound;
        if context.demand.pictures {
            self.decode(
                context.line,
                other.unwrap_or(Input::Composite(&video.samples)),
                context.input(2),
                out,
            );
        }
    }
}
