//! A television's tuner and its input switch.

use crate::machine::bus::Registers;
use crate::machine::chain::{Context, Port, Ports, Stage, Switch, is_fed_by};
use crate::machine::logic::Logic;
use crate::machine::{Fault, Files, Machine, Part, Plugin};
use crate::signal::Warnings;
use crate::video::RgbLines;
use crate::video::deflection::Deflection;
use crate::video::encoder::encode;
use crate::video::ntsc::{Composite, SVideo};
use crate::video::reception::{Aerial, Reception};
use crate::video::snow::snow;
use crate::video::sound::Soundtrack;
use bevy_ecs::entity::Entity;
use serde::Deserialize;

const CHANNELS: usize = 14;
const S_VIDEO: usize = CHANNELS;
const RGB: usize = CHANNELS + 1;

/// Gives the channel whose number is in its register, or snow if there is none. Switched to S-Video it gives the
/// luminance, and to RGB only sync; a decoder takes the rest by its own inputs.
#[derive(Clone, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Tuner {
    at: Option<u16>,
    channel: u8,
    #[serde(skip)]
    input: u8,
    #[serde(skip)]
    aerial: Aerial,
}

impl Default for Tuner {
    fn default() -> Self {
        Self {
            at: None,
            channel: 1,
            input: 0,
            aerial: Aerial::default(),
        }
    }
}

impl Tuner {
    /// For a channel that it does not have, one beyond the last.
    fn port(&self) -> usize {
        match (self.input, usize::from(self.channel)) {
            (1, _) => S_VIDEO,
            (2, _) => RGB,
            (_, channel @ ..CHANNELS) => channel,
            _ => RGB + 1,
        }
    }

    fn is_spoilt(&self) -> bool {
        self.port() < CHANNELS && !self.aerial.reception.is_clean()
    }
}

impl Plugin for Tuner {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        part.stage(self.clone()).optional_registers::<Self>(self.at)
    }
}

impl Logic for Tuner {}

impl Registers for Tuner {
    const COUNT: u32 = 2;
    const NAMES: &[&str] = &["channel", "input"];

    fn peek(&self, register: u8) -> u8 {
        if register == 0 {
            self.channel
        } else {
            self.input
        }
    }

    fn write(&mut self, register: u8, value: u8, _: &mut Warnings) {
        if register == 0 {
            self.channel = value
        } else {
            self.input = value % 4 % 3
        }
    }
}

impl Stage for Tuner {
    type Output = Composite;
    const PORTS: &[Port] = &{
        let names = [
            "0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13",
        ];
        let (mut ports, mut index) = ([const { Port::optional::<RgbLines>("rgb") }; RGB + 1], 0);
        while index < CHANNELS {
            ports[index] = Port::optional::<Composite>(names[index]);
            index += 1;
        }
        ports[S_VIDEO] = Port::optional::<SVideo>("s_video");
        ports
    };
    /// In a spoilt signal, the picture can disturb the sync.
    const RECORDS: Option<fn(&Self) -> bool> = Some(Self::is_spoilt);
    const SWITCH: Option<fn(&Self) -> Switch> = Some(|tuner| match tuner.port() {
        port @ ..CHANNELS if !tuner.is_spoilt() => Switch::Passes(port),
        port => Switch::Reads(port..port + 1),
    });

    fn run(&mut self, context: Context, out: &mut Composite) {
        let port = self.port();
        if let Some(station) = context.optional_input(port) {
            out.clone_from(station);
            self.aerial.receive(context.line, &mut out.samples);
        } else if let Some(SVideo { luma, .. }) = context.optional_input(port) {
            out.clone_from(luma);
        } else if let Some(rgb) = context.optional_input::<RgbLines>(port) {
            encode(context.line, None, &mut out.samples);
            out.sound = rgb.sound;
        } else {
            snow(context.line, &mut out.samples);
            if context.demand.sound {
                out.sound = Soundtrack::Hiss.play(context.line);
            }
        }
    }
}

impl Machine {
    /// Sets the first tuner's register, as its firmware would.
    pub fn tune(&mut self, channel: u8) -> Result<(), String> {
        let entity = self.find::<Tuner>("tuner", None)?.0;
        self.act(entity, |tuner: &mut Tuner| tuner.channel = channel);
        Ok(())
    }

    pub(super) fn tune_to_source(&mut self, source: Entity) {
        for entity in self.chips::<Tuner>().map(|chip| chip.1).collect::<Vec<_>>() {
            let mut links = self
                .world
                .get::<Ports>(entity)
                .into_iter()
                .flat_map(|ports| &ports.links[..CHANNELS]);
            if let Some(channel) =
                links.position(|link| link.is_some_and(|link| is_fed_by(&self.world, link, source)))
            {
                self.act(entity, |tuner: &mut Tuner| tuner.channel = channel as u8);
            }
        }
    }

    /// The first tuner's.
    pub fn reception(&self) -> Result<Reception, String> {
        Ok(self.find::<Tuner>("tuner", None)?.1.aerial.reception)
    }

    /// For the first tuner, and the deflection that follows it.
    pub fn set_reception(&mut self, reception: Reception) -> Result<(), String> {
        let tuner = self.find::<Tuner>("tuner", None)?.0;
        self.act(tuner, |tuner: &mut Tuner| {
            tuner.aerial.reception = reception
        });
        let sets = self
            .chips::<Deflection>()
            .map(|chip| chip.1)
            .filter(|&set| is_fed_by(&self.world, set, tuner));
        for set in sets.collect::<Vec<_>>() {
            self.act(set, |deflection: &mut Deflection| {
                deflection.vertical_hold = reception.vertical_hold
            });
        }
        Ok(())
    }
}
