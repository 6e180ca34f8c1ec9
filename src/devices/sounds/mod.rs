//! The sounds that the appliances themselves make, as against what a speaker plays.
//!
//! There are only two kinds. A `motor` whirs at a pitch that follows its speed, and a `knock` rings and dies away.
//! [`Mechanisms`] is shown the machine's [`State`] once a field. It sets each motor's speed from that state, and strikes
//! a knock wherever the state has changed. The machine keeps nothing for it, so it costs nothing unless somebody listens.

mod deck;
mod knock;
mod lens;
mod motor;
mod rush;
mod television;

pub use deck::DeckState;

use super::deck::transport::Activity;
use crate::video::noise::hash;
use crate::video::sound::SAMPLE_RATE;
use deck::DeckSound;
use knock::Knocks;
use motor::Motor;

const SAMPLE_SECONDS: f32 = 1.0 / SAMPLE_RATE as f32;
const NOISE_SALT: u32 = 0x3EC4_0000;

/// All that can be heard of a machine. Each list is in the scene's order.
#[derive(Clone, Debug, Default)]
pub struct State {
    pub decks: Vec<DeckState>,
    /// The speed of each camera's zoom motor, from 0 to 1.
    pub zooms: Vec<f32>,
    /// Whether each television is switched on.
    pub televisions: Vec<bool>,
}

/// How hard the mechanism shakes, from 0 to 1, for the two motors of a gamepad.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vibration {
    pub heavy: f32,
    pub light: f32,
}

impl State {
    pub fn is_empty(&self) -> bool {
        self.decks.is_empty() && self.zooms.is_empty() && self.televisions.is_empty()
    }

    fn has_same_parts(&self, other: &Self) -> bool {
        self.decks.len() == other.decks.len()
            && self.zooms.len() == other.zooms.len()
            && self.televisions.len() == other.televisions.len()
    }

    /// A deck that plays or records cannot be felt, since that would never end.
    pub fn vibration(&self) -> Vibration {
        let mut heavy: f32 = 0.0;
        let mut light: f32 = 0.0;
        for deck in &self.decks {
            match deck.activity {
                Activity::Resting | Activity::Running { .. } => {}
                Activity::Loading | Activity::Ejecting => heavy = heavy.max(0.35),
                Activity::Threading | Activity::Unthreading => heavy = heavy.max(0.2),
                Activity::Shifting => heavy = heavy.max(0.5),
                Activity::Winding { .. } => light = light.max(0.05 * deck.reel_hz()),
            }
        }
        for speed in &self.zooms {
            light = light.max(0.2 * speed.sqrt());
        }
        Vibration { heavy, light }
    }
}

/// The synthesiser.
pub struct Mechanisms {
    state: State,
    decks: Vec<DeckSound>,
    zooms: Vec<Motor>,
    knocks: Knocks,
}

impl Mechanisms {
    /// Starts to listen to a machine that is in `state`. How it came to be so is not heard.
    pub fn new(state: State) -> Self {
        let mut mechanisms = Self {
            decks: vec![DeckSound::default(); state.decks.len()],
            zooms: vec![Motor::new(&lens::ZOOM); state.zooms.len()],
            knocks: Knocks::default(),
            state,
        };
        mechanisms.drive_motors();
        mechanisms
    }

    pub fn change_to(&mut self, state: State) {
        if !state.has_same_parts(&self.state) {
            *self = Self::new(state);
            return;
        }
        for (before, after) in self.state.decks.iter().zip(&state.decks) {
            deck::knock(before.activity, after.activity, &mut self.knocks);
        }
        for (&was_on, &is_on) in self.state.televisions.iter().zip(&state.televisions) {
            if is_on != was_on {
                television::switch(is_on, &mut self.knocks);
            }
        }
        self.state = state;
        self.drive_motors();
    }

    fn drive_motors(&mut self) {
        for (sound, state) in self.decks.iter_mut().zip(&self.state.decks) {
            sound.drive(state);
        }
        for (motor, &speed) in self.zooms.iter_mut().zip(&self.state.zooms) {
            motor.drive(lens::zoom_hz(speed));
        }
    }

    /// Makes the next sample, given its number since power-on. It is never beyond full scale.
    pub fn sample(&mut self, number: u64) -> f32 {
        let noise = white_noise(number);
        let mut sum = self.knocks.sample(noise);
        for deck in &mut self.decks {
            sum += deck.sample(noise);
        }
        for zoom in &mut self.zooms {
            sum += zoom.sample(noise);
        }
        mix(0.0, sum)
    }
}

/// Noise whose RMS level is 1.
fn white_noise(number: u64) -> f32 {
    let random = hash(number as u32 ^ NOISE_SALT).cast_signed();
    3_f32.sqrt() * random as f32 / i32::MAX as f32
}

/// Adds the mechanism to a speaker's sample. The mechanism gives way as the sum nears full scale, so the sum cannot clip
/// and the speaker's part is never changed.
pub fn mix(speaker: f32, mechanism: f32) -> f32 {
    let room = 1.0 - speaker * mechanism.signum();
    if room <= 0.0 {
        return speaker;
    }
    let sum = speaker + mechanism * room / (room * room + mechanism * mechanism).sqrt();
    // Rounding could still go one step too far.
    sum.clamp(-1.0, 1.0)
}

#[cfg(test)]
mod tests;
