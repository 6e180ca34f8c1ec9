//! Listens to the moving parts of decks, cameras and televisions. It only looks at the machine, and is no part of it.
//!
//! It is here beside the parts because it names their kinds, which nothing in `tools` may do.

use super::camera::CameraHead;
use crate::devices::deck::Deck;
use crate::devices::sounds::{self, DeckState, Mechanisms, State, Vibration};
use crate::machine::{Machine, Mapped};
use crate::video::ntsc::Line;
use crate::video::sound::SAMPLES_PER_LINE;
use crate::video::tube::Tube;

/// A microphone that starts within this many fields of power-on hears the televisions come on. The window's starts only
/// after a scene's first frame.
const POWER_ON_FIELDS: u64 = 15;

fn state_of(machine: &Machine) -> State {
    let mut state = State::default();
    for deck in machine.chips::<Deck>() {
        state.decks.push(DeckState::of(&deck.item.transport));
    }
    for head in machine.chips::<CameraHead>() {
        state.zooms.push(head.item.camera.zoom_speed());
    }
    for tube in machine.chips::<Tube>() {
        // A tube that no firmware can switch is a monitor or a viewfinder, which is always on.
        if machine.world().get::<Mapped>(tube.entity).is_some() {
            state.televisions.push(tube.item.lit);
        }
    }
    state
}

/// Whether the scene has anything that makes a sound of its own.
pub fn is_present(machine: &Machine) -> bool {
    !state_of(machine).is_empty()
}

/// How hard the machine is shaking now.
pub fn vibration(machine: &Machine) -> Vibration {
    state_of(machine).vibration()
}

/// Makes the mechanism's sound, in step with a speaker's. It looks at the machine at the end of each field, so the sound
/// is the same however often it is taken.
pub struct Microphone {
    mechanisms: Mechanisms,
    /// The line that the machine will run next.
    line: Line,
    /// The samples have been made as far as the start of this line.
    made_until: Line,
    samples: Vec<f32>,
}

impl Microphone {
    pub fn new(machine: &Machine) -> Self {
        let line = machine.line();
        let mut state = state_of(machine);
        if line.field() < POWER_ON_FIELDS {
            state.televisions.fill(false);
        }
        Self {
            mechanisms: Mechanisms::new(state),
            line,
            made_until: line,
            samples: Vec::new(),
        }
    }

    /// Call this after every line. If the machine has jumped in time, the microphone starts afresh.
    pub fn after_line(&mut self, machine: &Machine) {
        let line = machine.line();
        if line.0 != self.line.0 + 1 {
            *self = Self::new(machine);
            return;
        }
        let has_field_ended = line.field() != self.line.field();
        self.line = line;
        if has_field_ended {
            self.catch_up();
            self.mechanisms.change_to(state_of(machine));
        }
    }

    /// The sound since the last call.
    pub fn take(&mut self) -> Vec<f32> {
        self.catch_up();
        std::mem::take(&mut self.samples)
    }

    fn catch_up(&mut self) {
        let first_sample = |line: Line| line.0 * SAMPLES_PER_LINE as u64;
        for number in first_sample(self.made_until)..first_sample(self.line) {
            self.samples.push(self.mechanisms.sample(number));
        }
        self.made_until = self.line;
    }
}

/// Adds the mechanism's sound to a speaker's. `volume` is from 0 to 1, and follows a square law as the speaker's does.
pub fn mix_into(speaker: &mut [f32], mechanism: &[f32], volume: f32) {
    for (sample, noise) in speaker.iter_mut().zip(mechanism) {
        *sample = sounds::mix(*sample, volume * volume * noise);
    }
}
