//! A transmitter and a receiver, for the tests to send pictures through.

use crate::signal::Edge;
use crate::time::Time;
use crate::video::decoder::{Controls, Decoder, Filter, Input};
use crate::video::deflection::{Deflection, Raster, ScanRate};
use crate::video::doubler::Doubler;
use crate::video::encoder::encode;
use crate::video::ntsc::{FRAME_LINES, Line, Samples};
use crate::video::separator::Separator;
use crate::video::sources::{Programme, Still};
use crate::video::tube::Tube;
use crate::video::{Picture, Rgb, RgbLine, RgbLines};
use std::sync::Arc;

/// A programme whose pixel at each column and row has these 8-bit levels.
pub fn still(levels: impl Fn(usize, usize) -> [u8; 3]) -> Programme {
    let still = Still::from_fn(|x, y| Rgb::from_bytes(levels(x, y)));
    Programme::Still(Arc::new(still))
}

pub fn transmit(programme: &Programme, line: Line) -> Samples {
    let mut samples = [0.0; _];
    if let Some(row) = line.row() {
        let mut picture = RgbLine::BLACK;
        programme.draw(line.field(), row.max(0) as usize, &mut picture.pixels);
        encode(line, Some(&picture), &mut samples);
    } else {
        encode(line, None, &mut samples);
    }
    samples
}

pub fn with_filter(filter: Filter) -> Controls {
    Controls {
        filter,
        ..Controls::default()
    }
}

pub struct Receiver {
    next_line: u64,
    separator: Separator,
    deflection: Deflection,
    pub raster: Raster,
    decoder: Decoder,
    pub doubler: Doubler,
    tube: Tube,
    /// When HSYNC fell, during the latest call of `watch`.
    pub hsyncs: Vec<Time>,
    /// When VSYNC fell, during the latest call of `watch`.
    pub vsyncs: Vec<Time>,
}

impl Receiver {
    pub fn new(rate: ScanRate, controls: Controls) -> Self {
        let mut decoder = Decoder::default();
        decoder.controls = controls;
        Self {
            next_line: 0,
            separator: Separator::default(),
            deflection: Deflection::new(rate),
            raster: Raster::default(),
            decoder,
            doubler: Doubler::default(),
            tube: Tube::default(),
            hsyncs: Vec::new(),
            vsyncs: Vec::new(),
        }
    }

    /// Receives a signal for some fields, and gives the last picture.
    pub fn watch(&mut self, fields: u64, signal: impl Fn(Line) -> Samples) -> &Picture {
        self.hsyncs.clear();
        self.vsyncs.clear();
        for _ in 0..fields * FRAME_LINES / 2 {
            let line = Line(self.next_line);
            self.receive(line, &signal(line));
            self.next_line += 1;
        }
        self.tube.picture()
    }

    /// Receives a clean transmission for some fields, and gives the last picture.
    pub fn watch_programme(&mut self, fields: u64, programme: &Programme) -> &Picture {
        self.watch(fields, |line| transmit(programme, line))
    }

    fn receive(&mut self, line: Line, samples: &Samples) {
        let mut pulses = Vec::new();
        self.separator.separate(line, samples, &mut pulses);
        self.deflection.run(line, &pulses, &mut self.raster);
        self.hsyncs.extend(falls(&self.raster.hsync));
        self.vsyncs.extend(falls(&self.raster.vsync));

        let mut decoded = RgbLines::default();
        self.decoder
            .decode(line, Input::Composite(samples), &self.raster, &mut decoded);
        if self.raster.rate == ScanRate::Normal {
            self.tube.draw(line, &decoded);
            return;
        }
        let mut doubled = RgbLines::default();
        for line in decoded.iter() {
            self.doubler.double(line, &mut doubled);
        }
        self.tube.draw(line, &doubled);
    }
}

fn falls(edges: &[Edge]) -> impl Iterator<Item = Time> {
    edges
        .iter()
        .filter(|edge| !edge.level)
        .map(|edge| edge.time)
}
