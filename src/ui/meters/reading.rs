//! The last frame of the signal that the meters are connected to.

use crate::machine::Machine;
use crate::machine::tools::tap;
use crate::machine::tools::tap::Tapped;
use crate::video::RgbLines;
use crate::video::encoder::encode;
use crate::video::meters::triggered;
use crate::video::ntsc::{FRAME_LINES, LINE_SAMPLES, Line};

const LINES: usize = FRAME_LINES as usize;

pub struct Reading {
    /// The levels in IRE. The first line is repeated at the end, since a sweep runs on into the next line.
    samples: Vec<f32>,
}

impl Reading {
    pub fn new() -> Self {
        Self {
            samples: vec![0.0; (LINES + 1) * LINE_SAMPLES],
        }
    }

    /// The samples of a line, starting just before its sync. Lines are numbered from 1 to 525, as in SMPTE 170M.
    pub fn sweep(&self, line_number: usize) -> &[f32] {
        triggered(&self.samples[(line_number - 1) * LINE_SAMPLES..])
    }

    /// Takes in the line that the machine has just run.
    pub fn record(&mut self, machine: &Machine) {
        let line = Line(machine.line().0.saturating_sub(1));
        match tap::last_line(machine) {
            Some(Tapped::Composite(video)) => self.store(line, &video.samples),
            Some(Tapped::SVideo(video)) => {
                let sum: [f32; LINE_SAMPLES] =
                    std::array::from_fn(|x| video.luma.samples[x] + video.chroma.samples[x]);
                self.store(line, &sum);
            }
            Some(Tapped::Rgb(pictures)) => self.record_rgb(line, pictures),
            None => {}
        }
    }

    /// RGB is measured as an encoder would send it.
    fn record_rgb(&mut self, line: Line, pictures: &RgbLines) {
        let mut samples = [0.0; _];
        if line.row().is_none() {
            encode(line, None, &mut samples);
            self.store(line, &samples);
        }
        for picture in pictures.iter() {
            if let Some(line) = Line::of_row(picture.row) {
                encode(line, Some(picture), &mut samples);
                self.store(line, &samples);
            }
        }
    }

    fn store(&mut self, line: Line, samples: &[f32]) {
        let samples = &samples[..LINE_SAMPLES];
        let index = (line.0 % FRAME_LINES) as usize;
        self.samples[index * LINE_SAMPLES..][..LINE_SAMPLES].copy_from_slice(samples);
        if index == 0 {
            self.samples[LINES * LINE_SAMPLES..].copy_from_slice(samples);
        }
    }
}
