//! RAM and ROM.

use crate::error::unknown;
use crate::machine::bus::{Mapped, Memory, Target};
use crate::machine::{Contents, Fault, Files, Machine, Part, Plugin, Slot};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ram {
    at: u16,
    size: u32,
    span: Option<u32>,
    image: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rom {
    at: u16,
    size: u32,
    span: Option<u32>,
    image: Option<String>,
    #[serde(default)]
    sources: Vec<String>,
    #[serde(default)]
    include: Vec<String>,
    config: Option<String>,
    symbols: Option<String>,
}

impl Plugin for Ram {
    fn build(self, part: &mut Part, files: &mut dyn Files) -> Result<(), Fault> {
        let start = part.allocate(&load(
            files,
            self.at,
            self.size,
            Contents {
                image: self.image,
                ..Contents::default()
            },
            0x00,
            false,
        )?);
        part.map(self.at, self.size, self.span, Target::Ram { start })
    }
}

impl Plugin for Rom {
    fn build(self, part: &mut Part, files: &mut dyn Files) -> Result<(), Fault> {
        let holds_vectors = self.span.unwrap_or(self.size) == 0x10000 - u32::from(self.at);
        let Self {
            image,
            sources,
            include,
            config,
            symbols,
            ..
        } = self;
        if image.is_some() && !sources.is_empty() {
            return Err(Fault::new(
                "sources",
                "a ROM takes an `image` or `sources`, and not both",
            ));
        }
        let contents = Contents {
            image,
            sources,
            include,
            config,
            symbols,
        };
        // An erased EPROM reads as ones.
        let start = part.allocate(&load(
            files,
            self.at,
            self.size,
            contents,
            0xFF,
            holds_vectors,
        )?);
        part.map(self.at, self.size, self.span, Target::Rom { start })
    }
}

fn load(
    files: &mut dyn Files,
    at: u16,
    size: u32,
    contents: Contents<String>,
    fill: u8,
    holds_vectors: bool,
) -> Result<Vec<u8>, Fault> {
    let room = 0x10000 - u32::from(at);
    if !(1..=room).contains(&size) {
        return Err(Fault::new(
            "size",
            format!("`size` is ${size:X}; at ${at:04X} it must be from 1 to ${room:X}"),
        ));
    }
    let slot = Slot {
        addresses: at.into()..u32::from(at) + size,
        fill,
        holds_vectors,
    };
    files
        .image(contents, &slot)
        .map_err(Fault::reading("image"))
}

impl Machine {
    /// The bytes of a RAM or ROM.
    pub fn memory(&self, name: &str) -> Result<&[u8], String> {
        let memories = self.parts.iter().filter_map(|(name, entity)| {
            match self.world.get::<Mapped>(*entity)? {
                &Mapped {
                    target: Target::Ram { start } | Target::Rom { start },
                    size,
                    ..
                } => Some((
                    name.as_str(),
                    &self.world.resource::<Memory>().bytes()[start..][..size as usize],
                )),
                _ => None,
            }
        });
        let found = memories.clone().find(|memory| memory.0 == name);
        found
            .map(|memory| memory.1)
            .ok_or_else(|| unknown("RAM or ROM", name, memories.map(|memory| memory.0)))
    }
}
