//! Composite video to RGB.
//!
//! The decoder is given only samples and the deflection's sweeps. For each sweep it finds black level and colour phase
//! in the back `porch`, takes the chroma out of the signal by `separation`, and turns that into colour by
//! `demodulation`.

mod controls;
mod demodulation;
mod history;
mod porch;
mod separation;

pub use controls::Controls;
pub use separation::Filter;

use super::deflection::{Raster, Sweep};
use super::dimensions::{HEIGHT, WIDTH};
use super::ntsc::{ACTIVE_START, Line, SVideo, Samples};
use super::rgb::{RgbLine, RgbLines, load_codes, store_codes};
use super::simd::*;
use crate::time::Time;
use demodulation::{Chroma, MARGIN, Settings, demodulate};
use history::History;
use porch::{Porch, RecentPorches};
use separation::{GUARD, Lines};

/// The decoder also gives the row below the picture, which lets a line doubler finish the field.
const ROW_BELOW_PICTURE: i32 = HEIGHT as i32;

/// What a decoder is given in one line.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    Composite(&'a Samples),
    SVideo(&'a SVideo),
    Rgb(&'a RgbLines),
}

/// The two kinds of input that need decoding.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Signal {
    Composite,
    SVideo,
}

/// A sweep of the picture whose porch has been measured.
#[derive(Clone, Debug)]
struct MeasuredSweep {
    sweep: Sweep,
    settings: Settings,
}

#[derive(Clone, Debug, Default)]
pub struct Decoder {
    pub controls: Controls,
    /// The selected input: 0 for composite, 1 for S-Video and 2 for RGB. The board reads this to choose what to give.
    pub input: u8,
    /// Composite video, or the luma of S-Video.
    video: History,
    /// The chroma of S-Video.
    chroma: History,
    porches: RecentPorches,
    /// A sweep that the adaptive filter cannot decode until the line below it has come.
    waiting: Option<MeasuredSweep>,
}

impl Decoder {
    /// Takes in one line's signal, and decodes the sweeps that ended during it.
    pub fn decode(&mut self, line: Line, input: Input, raster: &Raster, out: &mut RgbLines) {
        let signal = match input {
            Input::Composite(samples) => {
                self.video.remember(line, samples);
                Signal::Composite
            }
            Input::SVideo(video) => {
                self.video.remember(line, &video.luma.samples);
                self.chroma.remember(line, &video.chroma.samples);
                Signal::SVideo
            }
            Input::Rgb(lines) => {
                for line in lines.iter() {
                    self.pass_rgb(line, out);
                }
                return;
            }
        };
        for &sweep in &raster.sweeps {
            let mut ready = self.measure(sweep, signal, raster.locked);
            if self.controls.filter == Filter::Adaptive && signal == Signal::Composite {
                ready = self.delay(ready, sweep.start);
            }
            if let Some(ready) = ready {
                self.draw(&ready, signal, out);
            }
        }
    }

    /// Measures a sweep's porch. If the sweep is within the picture, this also works out how to decode it.
    fn measure(&mut self, sweep: Sweep, signal: Signal, is_locked: bool) -> Option<MeasuredSweep> {
        let sync = History::place_of(sweep.start);
        let chroma = match signal {
            Signal::Composite => None,
            Signal::SVideo => Some(&self.chroma),
        };
        self.porches.push(Porch::measure(&self.video, chroma, sync));
        if !(0..=ROW_BELOW_PICTURE).contains(&sweep.row) {
            return None;
        }
        let porch = self.porches.mean();
        let settings = Settings::new(self.controls, porch, is_locked, sync + ACTIVE_START);
        Some(MeasuredSweep { sweep, settings })
    }

    /// Holds back the latest sweep, and gives the one before it, unless lines were skipped between them.
    fn delay(&mut self, latest: Option<MeasuredSweep>, now: Time) -> Option<MeasuredSweep> {
        let above = std::mem::replace(&mut self.waiting, latest)?;
        let is_recent = above.sweep.start + Time::LINE * 2 > now;
        is_recent.then_some(above)
    }

    fn draw(&self, measured: &MeasuredSweep, signal: Signal, out: &mut RgbLines) {
        let MeasuredSweep { sweep, settings } = measured;
        let margin_start = History::place_of(sweep.start) + ACTIVE_START - MARGIN;
        let lines = Lines {
            above: self.video.recall_above(margin_start - GUARD),
            here: self.video.recall(margin_start - GUARD),
            below: self.video.recall_below(margin_start - GUARD),
        };
        let chroma = match signal {
            Signal::Composite => Chroma::InVideo(self.controls.filter),
            Signal::SVideo => Chroma::Apart(self.chroma.recall(margin_start)),
        };
        let pixels = &mut out.push(sweep.start, sweep.row, true).pixels;
        with_scratch(|[plane, ..]| {
            vectorised!(simd => demodulate(simd, plane, lines, chroma, settings, pixels));
        });
    }

    /// RGB needs no decoding, and meets only the brightness and contrast controls.
    fn pass_rgb(&self, line: &RgbLine, out: &mut RgbLines) {
        if line.row < 0 {
            return;
        }
        let mut push = |start: Time, row: i32| {
            let pixels = &mut out.push(start, row, line.interlaced).pixels;
            vectorised!(simd => amplify(simd, self.controls, &line.pixels, pixels));
        };
        push(line.start, line.row);
        // An RGB source sends no row below the picture, so its last even row is given again.
        if line.interlaced && line.row + 2 == ROW_BELOW_PICTURE {
            push(line.start + Time::LINE, ROW_BELOW_PICTURE);
        }
    }
}

#[inline(always)]
fn amplify<S: Simd>(simd: S, controls: Controls, from: &[u32; WIDTH], to: &mut [u32; WIDTH]) {
    let gain = controls.gain();
    let lift = controls.lift();
    for x in vectors(WIDTH) {
        let mut codes = load_codes(simd, from, x);
        for code in &mut codes {
            *code = code.mul_add(gain, lift);
        }
        store_codes(codes, to, x);
    }
}
