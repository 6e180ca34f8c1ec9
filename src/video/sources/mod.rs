//! What a station shows, or a camera sees. Every picture is a function of the field's number and the row.

mod bars;
mod harbour;
mod sunset;
mod test_card;
mod texture;
mod zone_plate;

use super::{HEIGHT, Rgb, WIDTH};
use crate::chips::upd6144::Font;
use crate::time::Time;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// A pixel's width, where its height is 1.
const PIXEL_ASPECT: f32 = HEIGHT as f32 * 4.0 / 3.0 / WIDTH as f32;
/// Half the width and height of a whole picture, whose height is 1.
const HALF_FRAME: [f32; 2] = [2.0 / 3.0, 0.5];

/// A picture that does not move.
#[derive(Debug)]
pub struct Still(Vec<[u32; WIDTH]>);

impl Still {
    pub fn from_fn(pixel: impl Fn(usize, usize) -> Rgb) -> Self {
        Self(
            (0..HEIGHT)
                .map(|y| std::array::from_fn(|x| pixel(x, y).0))
                .collect(),
        )
    }

    /// Blends each row with its neighbours. Detail one row high is in only one field, and would flicker.
    pub fn steadied(&self) -> Self {
        Self::from_fn(|x, y| {
            let [above, here, below] =
                [y.saturating_sub(1), y, (y + 1).min(HEIGHT - 1)].map(|y| Rgb(self.0[y][x]));
            here.mix(above.mix(below, 8), 8)
        })
    }
}

/// Moving pictures from outside.
pub trait Footage: Send + Sync {
    /// The same time always gives the same frame.
    fn frame(&self, time: Time) -> Arc<Still>;
}

/// The part of a programme that is in the frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    pub centre: [f32; 2],
    pub magnification: f32,
}

impl Default for View {
    fn default() -> Self {
        Self {
            centre: [0.0; 2],
            magnification: 1.0,
        }
    }
}

#[derive(Clone)]
pub enum Programme {
    /// A bay at sundown, with drifting clouds, moving water and a boat.
    Sunset,
    /// A town that is wider than the frame, and has detail to zoom in on.
    Harbour(Arc<Mutex<harbour::Harbour>>),
    /// SMPTE colour bars.
    Bars,
    /// Drawn when it is first tuned in.
    TestCard(Arc<OnceLock<Still>>),
    /// Moving rings of every frequency, which show what a decoder does with fine detail.
    ZonePlate,
    Still(Arc<Still>),
    Footage(Arc<dyn Footage>),
}

impl Programme {
    pub fn draw(&self, field: u64, row: usize, pixels: &mut [u32; WIDTH]) {
        let time = Time::FIELD * field;
        match self {
            Self::Sunset => sunset::draw(time.as_seconds(), row, pixels),
            Self::Harbour(_) => self.draw_view(field, View::default(), row as f32, pixels),
            Self::Bars => *pixels = *bars::row(row),
            Self::TestCard(card) => {
                *pixels = card.get_or_init(|| test_card::draw(&Font::built_in())).0[row]
            }
            Self::ZonePlate => zone_plate::draw(time.as_seconds(), row, pixels),
            Self::Still(still) => *pixels = still.0[row],
            Self::Footage(footage) => *pixels = footage.frame(time).0[row],
        }
    }

    /// How far from the middle a view's centre can be, with the frame still full.
    pub fn room(&self, magnification: f32) -> [f32; 2] {
        let reach = if matches!(self, Self::Harbour(_)) {
            harbour::REACH
        } else {
            HALF_FRAME
        };
        [0, 1].map(|axis| reach[axis] - HALF_FRAME[axis] / magnification)
    }

    pub fn draw_view(&self, field: u64, view: View, row: f32, pixels: &mut [u32; WIDTH]) {
        if let Self::Harbour(harbour) = self {
            let mut harbour = harbour.lock().unwrap_or_else(PoisonError::into_inner);
            return harbour.draw((Time::FIELD * field).as_seconds(), view, row, pixels);
        }
        // In sixteenths of the picture's own pixels.
        let place = |at: f32, size: usize, centre: f32| {
            let place = (at - size as f32 / 2.0) / view.magnification + size as f32 / 2.0 + centre;
            (16.0 * place.clamp(0.0, (size - 1) as f32) + 0.5) as usize
        };
        let y = place(row, HEIGHT, view.centre[1] * HEIGHT as f32);
        if view == View::default() && y % 16 == 0 {
            return self.draw(field, y / 16, pixels);
        }
        let mut rows = [[0; WIDTH]; 2];
        self.draw(field, y / 16, &mut rows[0]);
        self.draw(field, y.div_ceil(16), &mut rows[1]);
        let between: [_; WIDTH] =
            std::array::from_fn(|x| Rgb(rows[0][x]).mix(Rgb(rows[1][x]), y as u32 % 16));
        for (x, pixel) in pixels.iter_mut().enumerate() {
            let x = place(
                x as f32,
                WIDTH,
                view.centre[0] * HEIGHT as f32 / PIXEL_ASPECT,
            );
            *pixel = between[x / 16]
                .mix(between[x.div_ceil(16)], x as u32 % 16)
                .0;
        }
    }
}
