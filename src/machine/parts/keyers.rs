//! The two ways of putting an overlay on a picture: in RGB, and in composite video.

use crate::machine::chain::{Context, Port, Ports, Stage, is_fed_by};
use crate::machine::logic::Logic;
use crate::machine::{Builder, Chip, Fault, Files, Machine, Part, Plugin};
use crate::time::Time;
use crate::video::keyer::{Mapping, Overlay, Palette, key, key_composite, primary_palette};
use crate::video::ntsc::{Composite, Line, SYNC_EDGE};
use crate::video::{Rgb, RgbLine, RgbLines};
use bevy_ecs::prelude::{Entity, Name, World};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Keyer {
    /// The colours for a mask-pulse chip's two colour bits.
    colours: [[u8; 3]; 4],
    /// Leaves out the text lines that have MP set.
    hide_masked: bool,
}

impl Default for Keyer {
    fn default() -> Self {
        Self {
            colours: [[0, 0, 0], [150, 150, 150], [255, 255, 0], [255, 255, 255]],
            hide_masked: false,
        }
    }
}

impl Keyer {
    /// Without the mask-pulse option, and with it.
    fn palettes(&self) -> [Palette; 2] {
        let with_mask_pulse = |pins: usize| {
            (pins < 4 || !self.hide_masked).then(|| Rgb::from_bytes(self.colours[pins % 4]))
        };
        [primary_palette(), std::array::from_fn(with_mask_pulse)]
    }
}

#[derive(Clone)]
struct RgbSwitch {
    palettes: [Palette; 2],
    /// Lines that came before the overlay had finished its scan of them.
    waiting: RgbLines,
    mapping: Option<Mapping>,
}

impl Plugin for Keyer {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        part.stage(RgbSwitch {
            palettes: self.palettes(),
            waiting: RgbLines::default(),
            mapping: None,
        });
        Ok(())
    }
}

impl Logic for RgbSwitch {}

impl Stage for RgbSwitch {
    type Output = RgbLines;
    const PORTS: &[Port] = &[Port::of::<RgbLines>("rgb"), Port::of::<Overlay>("overlay")];

    fn run(&mut self, context: Context, out: &mut RgbLines) {
        let (input, overlay) = (context.input::<RgbLines>(0), context.input::<Overlay>(1));
        let palette = &self.palettes[usize::from(overlay.mask_pulse)];
        // A chip with no HSYNC never finishes a scan, so no line waits for long.
        let is_ready = |line: &RgbLine| {
            overlay.scans.iter().any(|scan| scan.start >= line.start)
                || context.line.start() > line.start + Time::LINE * 2
        };
        // Those that waited have almost always become ready, and then need no second copy.
        std::mem::swap(out, &mut self.waiting);
        self.waiting.clear();
        out.move_rest(
            out.iter().take_while(|line| is_ready(line)).count(),
            &mut self.waiting,
        );
        out.sound = input.sound;
        for line in input.iter() {
            let is_next = self.waiting.iter().next().is_none() && is_ready(line);
            if is_next {
                out.push_copy(line)
            } else {
                self.waiting.push_copy(line)
            };
        }
        out.iter_mut().for_each(|line| key(line, overlay, palette));
        self.mapping = out
            .iter()
            .find_map(|line| overlay.mapping(line.start, line.row, line.interlaced))
            .or(self.mapping);
    }
}

/// Delays the video by two lines, by when the overlay has surely finished its scan.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CompositeKeyer {}

#[derive(Clone)]
struct CompositeSwitch {
    palettes: [Palette; 2],
    delayed: Box<[Composite; 2]>,
    mapping: Option<Mapping>,
}

impl Plugin for CompositeKeyer {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        part.stage(CompositeSwitch {
            palettes: Keyer::default().palettes(),
            delayed: Box::default(),
            mapping: None,
        });
        Ok(())
    }
}

impl Logic for CompositeSwitch {}

impl Stage for CompositeSwitch {
    type Output = Composite;
    const PORTS: &[Port] = &[
        Port::of::<Composite>("video"),
        Port::of::<Overlay>("overlay"),
    ];

    fn run(&mut self, context: Context, out: &mut Composite) {
        let (slot, overlay) = (
            &mut self.delayed[context.line.0 as usize % 2],
            context.input::<Overlay>(1),
        );
        out.clone_from(slot);
        slot.clone_from(context.input(0));
        if let Some(line) = context
            .line
            .0
            .checked_sub(2)
            .filter(|_| context.demand.pictures)
        {
            let start = Line(line).start() + Time::SAMPLE * SYNC_EDGE as u64;
            self.mapping = Line(line)
                .row()
                .and_then(|row| overlay.mapping(start, row, true))
                .or(self.mapping);
            key_composite(
                Line(line),
                &mut out.samples,
                overlay,
                &self.palettes[usize::from(overlay.mask_pulse)],
            );
        }
    }
}

/// A keyer that a display feeds.
pub struct Keying {
    pub name: String,
    /// The part that gives it its picture.
    pub picture: String,
    pub palettes: [Palette; 2],
    pub mapping: Option<Mapping>,
}

/// Those that hide masked lines come last.
fn keyers_of(world: &World, parts: &[(String, Entity)], display: &str) -> Vec<Keying> {
    let keying = |(name, entity): &(String, Entity)| {
        let rgb = world
            .get::<Chip<RgbSwitch>>(*entity)
            .map(|Chip(keyer)| (keyer.palettes, keyer.mapping));
        let composite = || {
            world
                .get::<Chip<CompositeSwitch>>(*entity)
                .map(|Chip(keyer)| (keyer.palettes, keyer.mapping))
        };
        let (palettes, mapping) = rgb.or_else(composite)?;
        let feeder = |port: usize| {
            Some(
                world
                    .get::<Name>(world.get::<Ports>(*entity)?.links[port]?)?
                    .to_string(),
            )
        };
        (feeder(1)? == display).then_some(Keying {
            name: name.clone(),
            picture: feeder(0)?,
            palettes,
            mapping,
        })
    };
    let mut keyers: Vec<_> = parts.iter().filter_map(keying).collect();
    keyers.sort_by_key(|keyer| keyer.palettes[1].contains(&None));
    keyers
}

impl Builder {
    pub fn keyers_of(&self, display: &str) -> Vec<Keying> {
        keyers_of(&self.world, &self.parts, display)
    }
}

impl Machine {
    pub fn keyers_of(&self, display: &str) -> Vec<Keying> {
        keyers_of(&self.world, &self.parts, display)
    }

    /// The displays that are keyed into a tube's picture, the topmost first, and where each lies.
    pub fn overlays_on(&self, tube: &str) -> Vec<(&str, Mapping)> {
        let Some(&(_, tube)) = self.parts.iter().find(|part| part.0 == tube) else {
            return Vec::new();
        };
        let rgb = self
            .chips::<RgbSwitch>()
            .map(|keyer| (keyer.1, keyer.2.mapping));
        let all = rgb.chain(
            self.chips::<CompositeSwitch>()
                .map(|keyer| (keyer.1, keyer.2.mapping)),
        );
        let mut keyers: Vec<_> = all
            .filter(|keyer| is_fed_by(&self.world, tube, keyer.0))
            .collect();
        let upstream = keyers.clone();
        keyers.sort_by_key(|keyer| {
            upstream
                .iter()
                .filter(|other| !is_fed_by(&self.world, keyer.0, other.0))
                .count()
        });
        let overlay = |(keyer, mapping): (_, Option<_>)| {
            let display = self.world.get::<Ports>(keyer)?.links[1]?;
            Some((
                self.parts.iter().find(|part| part.1 == display)?.0.as_str(),
                mapping?,
            ))
        };
        keyers.into_iter().filter_map(overlay).collect()
    }
}
