//! What a station shows, or a camera sees. Every picture is a function of the field's number and the row.

mod bars;
mod harbour;
mod still;
mod sunset;
mod test_card;
mod texture;
mod view;
mod zone_plate;

pub use still::Still;
pub use view::View;

use super::audio::Sound;
use super::dimensions::{HEIGHT, PIXEL_ASPECT, WIDTH};
use super::ntsc::Line;
use super::rgb::Rgb;
use crate::chips::upd6144::Font;
use crate::time::Time;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Half the width and height of a whole picture, whose height is 1.
const HALF_FRAME: [f32; 2] = [2.0 / 3.0, 0.5];
/// A magnified picture is sampled to this fraction of a pixel, which is the step of [`Rgb::mix`].
const SUBPIXELS: usize = 16;

/// Moving pictures from outside.
pub trait Footage: Send + Sync {
    /// The same time always gives the same frame.
    fn frame(&self, time: Time) -> Arc<Still>;
    /// The footage's own sound, if it has any. The same line always gives the same samples.
    fn sound(&self, line: Line) -> Option<Sound>;
}

#[derive(Clone)]
pub enum Programme {
    /// A bay at sundown, with drifting clouds, moving water and a boat.
    Sunset,
    /// A town that is wider than the frame, and has detail to zoom in on.
    Harbour(Arc<Mutex<harbour::Harbour>>),
    /// SMPTE colour bars.
    Bars,
    /// A test card, which is drawn when it is first tuned in.
    TestCard(Arc<OnceLock<Still>>),
    /// Moving rings of every frequency, which show what a decoder does with fine detail.
    ZonePlate,
    Still(Arc<Still>),
    Footage(Arc<dyn Footage>),
}

impl Programme {
    /// Draws one row of the widest shot.
    pub fn draw(&self, field: u64, row: usize, pixels: &mut [u32; WIDTH]) {
        let time = Time::FIELD * field;
        match self {
            Self::Sunset => sunset::draw(time.as_seconds(), row, pixels),
            Self::Harbour(_) => self.draw_view(field, View::default(), row as f32, pixels),
            Self::Bars => *pixels = *bars::row(row),
            Self::TestCard(card) => {
                let card = card.get_or_init(|| test_card::draw(&Font::built_in()));
                *pixels = *card.row(row);
            }
            Self::ZonePlate => zone_plate::draw(time.as_seconds(), row, pixels),
            Self::Still(still) => *pixels = *still.row(row),
            Self::Footage(footage) => *pixels = *footage.frame(time).row(row),
        }
    }

    /// One line of the sound that belongs to the pictures. Only footage can have any.
    pub fn sound(&self, line: Line) -> Option<Sound> {
        match self {
            Self::Footage(footage) => footage.sound(line),
            _ => None,
        }
    }

    /// How far a view's centre can be from the middle, across and down, with the frame still full.
    pub fn room(&self, magnification: f32) -> [f32; 2] {
        let reach = match self {
            Self::Harbour(_) => harbour::REACH,
            _ => HALF_FRAME,
        };
        std::array::from_fn(|axis| reach[axis] - HALF_FRAME[axis] / magnification)
    }

    /// Draws one row of what a camera sees. The row need not be whole.
    pub fn draw_view(&self, field: u64, view: View, row: f32, pixels: &mut [u32; WIDTH]) {
        if let Self::Harbour(harbour) = self {
            let seconds = (Time::FIELD * field).as_seconds();
            let mut harbour = harbour.lock().unwrap_or_else(PoisonError::into_inner);
            harbour.draw(seconds, view, row, pixels);
        } else {
            self.draw_magnified(field, view, row, pixels);
        }
    }

    /// Magnifies the widest shot, by interpolating between its rows and then between its columns.
    fn draw_magnified(&self, field: u64, view: View, row: f32, pixels: &mut [u32; WIDTH]) {
        let [across, down] = view.centre;
        let y = source_subpixel(row, HEIGHT, down * HEIGHT as f32, view.magnification);
        if view == View::default() && y.is_multiple_of(SUBPIXELS) {
            self.draw(field, y / SUBPIXELS, pixels);
            return;
        }

        let mut above = [0; WIDTH];
        let mut below = [0; WIDTH];
        self.draw(field, y / SUBPIXELS, &mut above);
        self.draw(field, y.div_ceil(SUBPIXELS), &mut below);
        let between: [Rgb; WIDTH] =
            std::array::from_fn(|x| Rgb(above[x]).mix(Rgb(below[x]), (y % SUBPIXELS) as u32));

        let shift = across * HEIGHT as f32 / PIXEL_ASPECT;
        for (column, pixel) in pixels.iter_mut().enumerate() {
            let x = source_subpixel(column as f32, WIDTH, shift, view.magnification);
            let left = between[x / SUBPIXELS];
            let right = between[x.div_ceil(SUBPIXELS)];
            *pixel = left.mix(right, (x % SUBPIXELS) as u32).0;
        }
    }
}

/// Where a row or column of the view falls in the widest shot, which has `size` of them. `shift` is in its pixels.
#[inline]
fn source_subpixel(at: f32, size: usize, shift: f32, magnification: f32) -> usize {
    let middle = size as f32 / 2.0;
    let place = (at - middle) / magnification + middle + shift;
    (SUBPIXELS as f32 * place.clamp(0.0, (size - 1) as f32) + 0.5) as usize
}
