//! Lets an instrument read the signal that any video part gives.

use super::chain::{Chain, Ports};
use super::{Machine, parts};
use crate::error::unknown;
use crate::video::RgbLines;
use crate::video::ntsc::{Composite, Line, SVideo};

pub enum Tapped<'a> {
    Composite(&'a Composite),
    SVideo(&'a SVideo),
    Rgb(&'a RgbLines),
}

impl Machine {
    /// The parts that give a picture in some form.
    pub fn taps(&self) -> Vec<&str> {
        let is_video =
            |ports: &Ports| [parts::COMPOSITE, parts::S_VIDEO, parts::RGB].contains(&ports.output);
        self.parts
            .iter()
            .filter(|part| self.world.get(part.1).is_some_and(is_video))
            .map(|part| part.0.as_str())
            .collect()
    }

    /// The nearest part that gives composite video, from this one back towards the source.
    pub fn composite_before(&self, name: &str) -> Option<&str> {
        let mut part = self.parts.iter().find(|part| part.0 == name)?;
        while let Some(ports) = self
            .world
            .get::<Ports>(part.1)
            .filter(|ports| ports.output != parts::COMPOSITE)
        {
            let feeder = ports
                .inputs
                .iter()
                .zip(&ports.links)
                .find(|(port, _)| !port.optional)?
                .1;
            part = self.parts.iter().find(|other| Some(other.1) == *feeder)?;
        }
        self.world.get::<Ports>(part.1).map(|_| part.0.as_str())
    }

    /// The composite video that the first tube with a receiver shows.
    pub fn usual_tap(&self) -> Option<&str> {
        self.tube_names()
            .into_iter()
            .find_map(|tube| self.composite_before(tube))
    }

    /// The part runs whenever pictures are wanted.
    pub fn set_tap(&mut self, name: Option<&str>) -> Result<(), String> {
        let find = |name| {
            self.parts
                .iter()
                .find(|part| part.0 == name)
                .ok_or_else(|| unknown("video part", name, self.taps()))
        };
        let entity = name.map(find).transpose()?.map(|part| part.1);
        self.world.resource_mut::<Chain>().set_tap(entity);
        Ok(())
    }

    /// What it gave in the line that has just ended.
    pub fn tapped(&self) -> Option<Tapped<'_>> {
        let (chain, line) = (
            self.world.resource::<Chain>(),
            Line(self.line().0.checked_sub(1)?),
        );
        let others = || {
            chain
                .tapped(line)
                .map(Tapped::SVideo)
                .or(chain.tapped(line).map(Tapped::Rgb))
        };
        chain.tapped(line).map(Tapped::Composite).or_else(others)
    }
}
