//! The µPD6144.

use super::checked_hz;
use crate::chips::Inspection;
use crate::chips::upd6144::{self, Assumed, Font, Make, Options, Pins};
use crate::machine::chain::{Context, Port, Stage};
use crate::machine::logic::Logic;
use crate::machine::{Chip, Fault, Files, Machine, Part, Plugin};
use crate::signal::{Levels, Warnings};
use crate::time::{Clock, Time};
use crate::video::keyer::Overlay;
use serde::Deserialize;
use serde_json::json;
use std::sync::Arc;

const OSC_IN: Levels = 1 << 6;

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Upd6144 {
    oscillator_hz: u32,
    /// Another chip, whose CK_OUT takes the place of its own oscillator.
    oscillator_from: Option<String>,
    double_speed: bool,
    mask_pulse: bool,
    font: Option<String>,
    assumed: Assumed,
}

impl Default for Upd6144 {
    fn default() -> Self {
        Self {
            oscillator_hz: 7_000_000,
            oscillator_from: None,
            double_speed: false,
            mask_pulse: false,
            font: None,
            assumed: Assumed::default(),
        }
    }
}

impl Upd6144 {
    pub fn remake(&mut self, make: Make) {
        Make {
            oscillator_hz: self.oscillator_hz,
            double_speed: self.double_speed,
            mask_pulse: self.mask_pulse,
        } = make;
    }
}

impl Plugin for Upd6144 {
    fn build(self, part: &mut Part, files: &mut dyn Files) -> Result<(), Fault> {
        let Self {
            double_speed,
            mask_pulse,
            assumed,
            ..
        } = self;
        if assumed.half_dot_periods.contains(&0) {
            return Err(Fault::new(
                "half_dot_periods",
                "a half-dot must be at least one period wide",
            ));
        }
        let oscillator = match &self.oscillator_from {
            None => Clock::from_hz(checked_hz("oscillator_hz", self.oscillator_hz)?),
            Some(name) => part
                .earlier::<upd6144::Upd6144>(name)
                .map(|first| first.options().oscillator)
                .ok_or_else(|| {
                    Fault::new(
                        "oscillator_from",
                        format!("no µPD6144 called `{name}` comes before it"),
                    )
                })?,
        };
        let font = self
            .font
            .map_or(Ok(Font::built_in()), |path| files.font(&path))
            .map_err(Fault::reading("font"))?;
        part.stage(upd6144::Upd6144::new(Options {
            oscillator,
            double_speed,
            mask_pulse,
            font,
            assumed,
        }));
        part.report(
            |part| json!({"text": part.get::<Chip<upd6144::Upd6144>>().map(|osd| osd.0.text())}),
        );
        part.needs_wires(&["hsync", "vsync"]);
        let cascade = self
            .oscillator_from
            .map(|name| part.wire_from(&format!("{name}.ck_out"), "osc_in"));
        cascade
            .unwrap_or(Ok(()))
            .map_err(|cause| Fault::new("oscillator_from", cause))
    }
}

/// On the wires, CK_OUT and OSC_IN are levels that are high while the clock runs. With none, a chip is as if held.
fn pins(levels: Levels) -> Pins {
    let pins = Pins::from_bits_truncate(levels as u8);
    if levels & OSC_IN == 0 {
        pins - Pins::HOLD
    } else {
        pins
    }
}

impl Logic for upd6144::Upd6144 {
    const INPUTS: &[&str] = &["data", "clk", "stb", "hsync", "vsync", "hold", "osc_in"];
    const OUTPUTS: &[&str] = &["ck_out"];
    const RESTING: Levels = Pins::IDLE.bits() as Levels | OSC_IN;

    fn outputs(&self) -> Levels {
        self.is_oscillating().into()
    }

    fn inspect(&self, out: &mut Inspection) {
        self.inspect(out);
    }

    fn power_on(&mut self, levels: Levels, _: &mut Warnings) {
        self.start_with(pins(levels));
    }

    fn set_inputs(&mut self, now: Time, levels: Levels, warnings: &mut Warnings) {
        self.set_pins(now, pins(levels), warnings);
    }
}

impl Stage for upd6144::Upd6144 {
    type Output = Overlay;
    const PORTS: &[Port] = &[];

    fn run(&mut self, context: Context, out: &mut Overlay) {
        // Drawing stops by itself soon after the last time that anything asks for it.
        if context.demand.pictures {
            self.record_until(context.line.end() + Time::LINE * 2);
        }
        (out.oscillator, out.mask_pulse) = (self.options().oscillator, self.options().mask_pulse);
        out.scans
            .resize_with(self.kept_scans().len(), Default::default);
        for (copy, scan) in out
            .scans
            .iter_mut()
            .zip(self.kept_scans())
            .filter(|(copy, scan)| copy.start != scan.start)
        {
            (copy.start, copy.y) = (scan.start, scan.y);
            copy.dots.clone_from(&scan.dots);
        }
    }
}

impl Machine {
    /// With no name, the scene's first.
    pub fn osd(&self, name: Option<&str>) -> Result<&upd6144::Upd6144, String> {
        Ok(self.find("µPD6144", name)?.1)
    }

    /// The text that an on-screen display shows. With no name, the scene's first.
    pub fn osd_text(&self, name: Option<&str>) -> Result<[String; 6], String> {
        Ok(self.osd(name)?.text())
    }

    /// For the scene's first.
    pub fn set_font(&mut self, font: Arc<Font>) {
        if let Ok((entity, _)) = self.find::<upd6144::Upd6144>("µPD6144", None) {
            self.act(entity, |display: &mut upd6144::Upd6144| {
                display.set_font(font)
            });
        }
    }

    pub fn osd_names(&self) -> Vec<&str> {
        self.chips::<upd6144::Upd6144>()
            .map(|chip| chip.0)
            .collect()
    }
}
