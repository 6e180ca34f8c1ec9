//! A television station: a source of pictures and sound, and an encoder.

use super::ahead::Ahead;
use crate::machine::chain::{Context, Port, Stage};
use crate::machine::logic::Logic;
use crate::machine::{Fault, Files, Machine, Part, Plugin};
use crate::time::Time;
use crate::video::encoder::{encode, encode_apart};
use crate::video::ntsc::{Composite, Recording, SVideo, SYNC_EDGE};
use crate::video::sound::Soundtrack;
use crate::video::sources::Programme;
use crate::video::{HEIGHT, RgbLine, RgbLines};
use serde::Deserialize;
use std::sync::{Arc, Mutex};

#[derive(Default, Deserialize)]
pub enum Picture {
    #[default]
    Sunset,
    Harbour,
    Bars,
    TestCard,
    ZonePlate,
    File(String),
}

impl Picture {
    pub fn load(self, files: &mut dyn Files) -> Result<Programme, Fault> {
        let fault = Fault::reading("picture");
        Ok(match self {
            Self::Sunset => Programme::Sunset,
            Self::Harbour => Programme::Harbour(Arc::default()),
            Self::Bars => Programme::Bars,
            Self::TestCard => Programme::TestCard(Arc::default()),
            Self::ZonePlate => Programme::ZonePlate,
            Self::File(path) => files.footage(&path).map_err(fault)?,
        })
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Source {
    picture: Picture,
    sound: Soundtrack,
}

#[derive(Clone)]
struct Playout {
    programme: Programme,
    soundtrack: Soundtrack,
    ahead: Option<Arc<Mutex<Ahead>>>,
}

impl Plugin for Source {
    fn build(self, part: &mut Part, files: &mut dyn Files) -> Result<(), Fault> {
        part.stage(Playout {
            programme: self.picture.load(files)?,
            soundtrack: self.sound,
            ahead: None,
        });
        Ok(())
    }
}

impl Logic for Playout {}

impl Stage for Playout {
    type Output = RgbLines;
    const PORTS: &[Port] = &[];

    fn run(&mut self, Context { line, demand, .. }: Context, out: &mut RgbLines) {
        out.clear();
        if let Some(row) = line.row().filter(|_| demand.pictures) {
            let pixels = &mut out
                .push(line.start() + Time::SAMPLE * SYNC_EDGE as u64, row, true)
                .pixels;
            let (field, row) = (line.field(), row.max(0) as usize);
            match self
                .ahead
                .as_ref()
                .and_then(|ahead| ahead.lock().ok())
                .as_mut()
                .and_then(|ahead| ahead.row(field, row))
            {
                Some(drawn) => *pixels = *drawn,
                None => self.programme.draw(field, row, pixels),
            }
        }
        if demand.sound {
            out.sound = self.soundtrack.play(line);
        }
    }
}

impl Machine {
    /// Has each source that is worth it drawn by a thread of its own, which works only while it is watched.
    pub fn draw_ahead(&mut self) {
        let is_costly = |playout: &Playout| {
            matches!(playout.programme, Programme::Sunset | Programme::ZonePlate)
        };
        for entity in self
            .chips()
            .filter(|chip| is_costly(chip.2))
            .map(|chip| chip.1)
            .collect::<Vec<_>>()
        {
            self.act(entity, |playout: &mut Playout| {
                playout.ahead = Some(Arc::new(Ahead::new(playout.programme.clone()).into()))
            });
        }
    }

    /// Puts a programme in front of the camera. With no camera, gives it to the source called `picture`, and turns
    /// each tuner that receives that to its channel.
    pub fn show(&mut self, programme: Programme) -> Result<(), String> {
        if self.camera().is_ok() {
            return self.film(programme);
        }
        let entity = self.find::<Playout>("camera or source", Some("picture"))?.0;
        self.act(entity, |playout: &mut Playout| {
            (playout.programme, playout.ahead) = (programme, None)
        });
        self.tune_to_source(entity);
        Ok(())
    }
}

#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Encoder {
    /// A frame store for lines that come too late for their own row, as they do after a keyer or a decoder.
    #[serde(skip)]
    store: Vec<RgbLine>,
}

impl Plugin for Encoder {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        part.stage(self);
        Ok(())
    }
}

impl Logic for Encoder {}

impl Encoder {
    /// The picture for this line, if it has one.
    fn picture<'a>(&'a mut self, context: &Context<'a>) -> Option<&'a RgbLine> {
        let (input, row) = (
            context
                .demand
                .pictures
                .then(|| context.input::<RgbLines>(0))?,
            context.line.row(),
        );
        let mut picture = None;
        for line in input.iter() {
            if Some(line.row) == row {
                picture = Some(line);
            } else if (0..HEIGHT as i32).contains(&line.row) {
                self.store.resize(HEIGHT, RgbLine::BLACK);
                self.store[line.row as usize].pixels = line.pixels;
            }
        }
        picture.or(self.store.get(row?.max(0) as usize))
    }
}

impl Stage for Encoder {
    type Output = Composite;
    const PORTS: &[Port] = &[Port::of::<RgbLines>("rgb")];

    fn run(&mut self, context: Context, out: &mut Composite) {
        encode(context.line, self.picture(&context), &mut out.samples);
        out.sound = context.input::<RgbLines>(0).sound;
    }
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SVideoEncoder {
    #[serde(skip)]
    encoder: Encoder,
}

impl Plugin for SVideoEncoder {
    fn build(self, part: &mut Part, _: &mut dyn Files) -> Result<(), Fault> {
        part.stage(self);
        Ok(())
    }
}

impl Logic for SVideoEncoder {}

impl Stage for SVideoEncoder {
    type Output = SVideo;
    const PORTS: &[Port] = Encoder::PORTS;

    fn run(&mut self, context: Context, SVideo { luma, chroma }: &mut SVideo) {
        encode_apart(
            context.line,
            self.encoder.picture(&context),
            &mut luma.samples,
            &mut chroma.samples,
        );
        luma.sound = context.input::<RgbLines>(0).sound;
    }
}

/// Plays raw samples.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CompositeFile {
    file: String,
}

impl Plugin for CompositeFile {
    fn build(self, part: &mut Part, files: &mut dyn Files) -> Result<(), Fault> {
        part.stage(
            files
                .recording(&self.file)
                .map_err(Fault::reading("file"))?,
        );
        Ok(())
    }
}

impl Logic for Arc<dyn Recording> {}

impl Stage for Arc<dyn Recording> {
    type Output = Composite;
    const PORTS: &[Port] = &[];

    fn run(&mut self, context: Context, out: &mut Composite) {
        self.read(context.line, &mut out.samples);
    }
}
