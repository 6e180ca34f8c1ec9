//! The keyer: a fast switch that shows an overlay's colour wherever its blanking pin is high.

use super::ntsc::{ACTIVE_START, BLACK_IRE, LINE_SAMPLES, Line, PADDED_SAMPLES, SYNC_EDGE, TO_YIQ};
use super::{HEIGHT, Picture, Rgb, RgbLine, WIDTH};
use crate::chips::upd6144::{Dot, Scan};
use crate::time::{Clock, Time};

/// Edges are placed to a sixteenth of a pixel, since the overlay's oscillator has nothing to do with the sample rate.
const SUBPIXELS: i32 = 16;

const OVERLAY_WHITE_IRE: f32 = 90.0;

/// The colour for each combination of V_R, V_G and V_B, with V_R highest.
/// `None` leaves the picture showing.
pub type Palette = [Option<Rgb>; 8];

/// Each pin drives its own gun.
pub fn primary_palette() -> Palette {
    std::array::from_fn(|pins| {
        Some(Rgb::from_bytes(
            [4, 2, 1].map(|pin| if pins & pin == 0 { 0 } else { 255 }),
        ))
    })
}

/// The pins with no keyer: a pixel for each oscillator period, whose alpha is V_BLK.
pub fn draw_pins(rows: &[Vec<Dot>]) -> Picture {
    let mut picture = Picture::black(rows[0].len(), rows.len());
    for (y, dots) in rows.iter().enumerate() {
        for (pixel, dot) in picture.row_mut(y).iter_mut().zip(dots) {
            *pixel = u32::from_ne_bytes(
                [Dot::V_R, Dot::V_G, Dot::V_B, Dot::V_BLK]
                    .map(|pin| 255 * u8::from(dot.contains(pin))),
            );
        }
    }
    picture
}

/// What an overlay chip has lately put out.
#[derive(Clone, Debug)]
pub struct Overlay {
    pub scans: Vec<Scan>,
    pub oscillator: Clock,
    /// Whether V_R is the mask pulse, which leaves two pins for colour.
    pub mask_pulse: bool,
}

impl Default for Overlay {
    fn default() -> Self {
        Self {
            scans: Vec::new(),
            oscillator: Clock::from_hz(1),
            mask_pulse: false,
        }
    }
}

/// Where an overlay chip's raster lies on a picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mapping {
    /// The pixel and the row at which its first scan starts, and the size of one period by one scan.
    origin: [f32; 2],
    step: [f32; 2],
}

impl Mapping {
    /// For a picture of the pins themselves.
    pub const SAME: Self = Self {
        origin: [0.0; 2],
        step: [1.0; 2],
    };

    /// A rectangle's left, top, right and bottom, from periods and scans to pixels and rows.
    pub fn place(&self, edges: [usize; 4]) -> [f32; 4] {
        std::array::from_fn(|side| self.origin[side % 2] + edges[side] as f32 * self.step[side % 2])
    }
}

impl Overlay {
    /// The scans that happened while a line was swept from `start`, each with its start and its period in pixels.
    fn scans_from(&self, start: Time, speed: u64) -> impl Iterator<Item = (&Scan, f32, f32)> {
        let pixel = if speed == 2 {
            Time::SAMPLE / 2
        } else {
            Time::SAMPLE
        };
        // A scan starts a sync's width after the line does. Ending early keeps out the next even when sweeps are short.
        let during = start..start + pixel * (LINE_SAMPLES - ACTIVE_START) as u64;
        self.scans
            .iter()
            .filter(move |scan| during.contains(&scan.start))
            .map(move |scan| {
                let origin = (scan.start - start).0 as f32 / pixel.0 as f32 - ACTIVE_START as f32;
                (
                    scan,
                    origin,
                    self.oscillator.time_of(1000).0 as f32 / (1000 * pixel.0) as f32,
                )
            })
    }

    /// Taken from the row in the middle of the picture, and from no other.
    pub fn mapping(&self, start: Time, row: i32, is_interlaced: bool) -> Option<Mapping> {
        let (speed, rows) = if is_interlaced { (1, 2.0) } else { (2, 1.0) };
        let (scan, origin, period) = self
            .scans_from(start, speed)
            .take(usize::from(row == HEIGHT as i32 / 2))
            .next()?;
        Some(Mapping {
            origin: [origin, row as f32 - rows * scan.y? as f32],
            step: [period, rows],
        })
    }

    /// Calls `paint` for each run of one colour in those scans. Places are in sixteenths of a pixel.
    fn runs(
        &self,
        start: Time,
        speed: u64,
        palette: &Palette,
        mut paint: impl FnMut(i32, i32, Rgb),
    ) {
        for (scan, origin, period) in self.scans_from(start, speed) {
            // In fixed point, since turning a float to an integer at each edge took a third of the keyer's time.
            let [origin, period] =
                [origin, period].map(|pixels| (pixels * (SUBPIXELS << 16) as f32) as i64);
            let place = |x: usize| {
                ((origin + x as i64 * period) >> 16)
                    .clamp(0, WIDTH as i64 * i64::from(SUBPIXELS) - 1) as i32
            };
            // Most scans are empty, and this finds that out a vector at a time.
            if !scan
                .dots
                .iter()
                .fold(Dot::empty(), |all, &dot| all | dot)
                .contains(Dot::V_BLK)
            {
                continue;
            }
            let mut x = 0;
            while let Some(&dot) = scan.dots.get(x) {
                let end = x + run_length(&scan.dots[x..]);
                if let Some(colour) =
                    palette[usize::from(dot.bits() & 7)].filter(|_| dot.contains(Dot::V_BLK))
                {
                    paint(place(x), place(end), colour);
                }
                x = end;
            }
        }
    }
}

/// How many dots are the same as the first. It compares eight at a time.
#[inline]
fn run_length(dots: &[Dot]) -> usize {
    let (words, rest) = dots.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let differences = u64::from_le_bytes(word.map(|dot| dot.bits()))
            ^ u64::from_le_bytes([dots[0].bits(); 8]);
        if differences != 0 {
            return 8 * index + differences.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + rest.iter().take_while(|&&dot| dot == dots[0]).count()
}

pub fn key(line: &mut RgbLine, overlay: &Overlay, palette: &Palette) {
    let mut switch = Switch {
        pixels: &mut line.pixels,
        edge: None,
    };
    overlay.runs(
        line.start,
        if line.interlaced { 1 } else { 2 },
        palette,
        |from, to, colour| switch.fill(from, to, colour),
    );
}

/// Keys straight into composite video, as a VCR does. Each colour becomes its shade of grey.
pub fn key_composite(
    line: Line,
    samples: &mut [f32; PADDED_SAMPLES],
    overlay: &Overlay,
    palette: &Palette,
) {
    let active = &mut samples[SYNC_EDGE as usize + ACTIVE_START..][..WIDTH];
    overlay.runs(
        line.start() + Time::SAMPLE * SYNC_EDGE as u64,
        1,
        palette,
        |from, to, colour| {
            let luma: f32 = TO_YIQ[0]
                .iter()
                .zip(colour.levels())
                .map(|(weight, level)| weight * level)
                .sum();
            let [from, to] = [from, to].map(|place| ((place + SUBPIXELS / 2) / SUBPIXELS) as usize);
            active[from..to].fill(BLACK_IRE + luma * (OVERLAY_WHITE_IRE - BLACK_IRE));
        },
    );
}

struct Switch<'a> {
    pixels: &'a mut [u32; WIDTH],
    /// Where the last run ended, and what its last pixel would be if the run covered it all.
    edge: Option<(i32, Rgb)>,
}

impl Switch<'_> {
    fn fill(&mut self, from: i32, to: i32, colour: Rgb) {
        if from == to {
            return;
        }
        let [first, last] = [from, to].map(|position| position as usize / SUBPIXELS as usize);
        let [before, within] = [from, to].map(|position| position as u32 % SUBPIXELS as u32);
        let picture_after = Rgb(self.pixels[last]);
        // No picture may show through where two runs meet.
        let left = self
            .edge
            .filter(|edge| edge.0 == from)
            .map_or(Rgb(self.pixels[first]), |edge| edge.1);
        // Runs are short, so fours that overlap at the end are quicker than `fill`.
        let run = &mut self.pixels[first..last];
        match run.last_chunk_mut() {
            Some(end) => *end = [colour.0; 4],
            None => run.fill(colour.0),
        }
        run.as_chunks_mut().0.fill([colour.0; 4]);
        self.pixels[first] = colour.mix(left, before).0;
        self.pixels[last] = picture_after.mix(colour, within).0;
        self.edge = Some((to, colour));
    }
}
