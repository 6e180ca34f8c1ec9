//! Brings a new build of a scene to where the old one was, by giving it the same inputs.

use super::controls::Controls;
use super::tapes::{Tapes, WriteGuard};
use super::timeline::{Input, PICTURES_ONLY, Timeline};
use crate::devices::deck::Deck;
use crate::devices::deck::transport::Mode;
use crate::machine::Machine;
use crate::machine::parts::deck;
use crate::scene::scenario::Action;
use crate::scene::{Scene, footage};
use crate::time::Time;
use std::collections::HashMap;

/// No pause between two inputs is longer than this, unless a control is held.
const LONGEST_PAUSE: Time = Time::from_ms(2000);
/// A replay ends this long after its last input.
const SETTLING: Time = Time::from_ms(200);

/// How a cassette sits in its deck.
#[derive(Clone, Copy, PartialEq)]
pub struct Seating {
    is_inside: bool,
    is_protected: bool,
}

impl Seating {
    fn of(deck: &Deck) -> Self {
        Self {
            is_inside: deck.transport.length.is_some(),
            is_protected: deck.cassette.is_protected,
        }
    }

    /// The seating of each of a machine's cassettes, by deck.
    pub fn of_decks(machine: &Machine) -> HashMap<String, Self> {
        let decks = deck::all(machine);
        decks
            .map(|(name, deck)| (name.into(), Self::of(deck)))
            .collect()
    }
}

/// A new build, on its way to the present. Until it is finished, it writes to no tape.
pub struct Replay {
    pub scene: Scene,
    pub timeline: Timeline,
    pub tapes: Tapes,
    /// How the new scene has its cassettes at power-on.
    pub seatings: HashMap<String, Seating>,
    write_guard: WriteGuard,
    /// How many of the old machine's inputs have been gone through.
    inputs_done: usize,
    /// When the old machine had the last of them.
    last_time: Time,
    controls: Controls,
}

impl Replay {
    /// The scene is at power-on, and `tapes` are those of its old build.
    pub fn new(mut scene: Scene, mut tapes: Tapes) -> Self {
        let write_guard = tapes.adopt(&mut scene.machine);
        write_guard.set_rehearsing(true);
        Self {
            timeline: Timeline::new(&scene.machine, write_guard.clone()),
            seatings: Seating::of_decks(&scene.machine),
            scene,
            tapes,
            write_guard,
            inputs_done: 0,
            last_time: Time::ZERO,
            controls: Controls::default(),
        }
    }

    pub fn inputs_done(&self) -> usize {
        self.inputs_done
    }

    /// Plays those of the old machine's inputs that have not been played yet. Edits are left out, since the addresses
    /// may have moved.
    pub fn catch_up(&mut self, inputs: &[Input]) {
        for input in &inputs[self.inputs_done..] {
            if !input.action.is_edit() {
                self.play(input);
            }
        }
        self.inputs_done = inputs.len();
    }

    fn play(&mut self, input: &Input) {
        let mut pause = input.time - self.last_time;
        if !self.controls.is_anything_held() {
            pause = pause.min(LONGEST_PAUSE);
        }
        self.wait(pause);
        self.last_time = input.time;
        self.controls.note(&input.action);

        let mut action = input.action.clone();
        // Reading the file again takes up any change to it, and leaves the old machine's decoder where it is.
        if let Action::ShowFootage { file, footage } = &mut action
            && let Ok(programme) = footage::read(file.as_ref())
        {
            *footage = programme.into();
        }
        // The new scene may lack the part that the input was for.
        self.timeline.input(&mut self.scene.machine, action).ok();
    }

    fn wait(&mut self, pause: Time) {
        let end = self.scene.machine.now() + pause;
        while self.scene.machine.now() < end {
            self.timeline.run_line(&mut self.scene.machine);
        }
    }

    /// Lets the last input take effect, and puts the cassettes as they are in the old machine, whose scene had them as
    /// `old_seatings` at power-on. With no inputs, the machine stays at power-on.
    pub fn finish(&mut self, old: &Machine, old_seatings: &HashMap<String, Seating>) {
        if !self.timeline.past(&self.scene.machine).is_empty() {
            let unseen = Machine::warm_up_for(SETTLING);
            self.wait(unseen);
            self.scene.machine.set_demand(PICTURES_ONLY);
            self.wait(SETTLING - unseen);
        }
        // A recording goes on without a gap only if the next field is of the same kind, first or second.
        let is_recording = deck::all(old).any(|(_, deck)| deck.wants_signal());
        while is_recording && is_in_second_field(&self.scene.machine) != is_in_second_field(old) {
            self.wait(Time::LINE);
        }
        self.restore_cassettes(old, old_seatings);
        self.write_guard.set_rehearsing(false);
    }

    /// Stops each deck that is recording. Call after [`finish`](Self::finish) if the old machine had been rewound. The
    /// input that ended its recording is then not in the replay, and the deck would record over what followed.
    pub fn stop_recordings(&mut self) {
        let mut stops = Vec::new();
        for (name, deck) in deck::all(&self.scene.machine) {
            if deck.transport.wants_signal() {
                let seating = Seating::of(deck);
                stops.push(Action::SetCassette {
                    part: Some(name.into()),
                    field: deck.transport.position,
                    ejected: !seating.is_inside,
                    write_protect: seating.is_protected,
                    stop: true,
                });
            }
        }
        self.correct(stops);
    }

    /// Shorter pauses leave a tape at another place, and perhaps still moving.
    fn restore_cassettes(&mut self, old: &Machine, old_seatings: &HashMap<String, Seating>) {
        let mut corrections = Vec::new();
        for (name, deck) in deck::all(&self.scene.machine) {
            let old_deck = deck::all(old).find_map(|(old_name, old_deck)| {
                let has_same_tape = old_deck.cassette.tape.file() == deck.cassette.tape.file();
                (old_name == name && has_same_tape).then_some(old_deck)
            });
            // Where the scene itself has been changed to eject or protect the cassette, that wins.
            let seating = match old_deck {
                Some(old_deck) if old_seatings.get(name) == self.seatings.get(name) => {
                    Seating::of(old_deck)
                }
                _ => Seating::of(deck),
            };
            corrections.extend(correction(name, deck, old_deck, seating));
        }
        self.correct(corrections);
    }

    fn correct(&mut self, corrections: Vec<Action>) {
        if corrections.is_empty() {
            return;
        }
        for action in corrections {
            self.timeline.input(&mut self.scene.machine, action).ok();
        }
        // Going back into the replay, and on from there, would record at the wrong place.
        self.timeline.forget_past(&self.scene.machine);
    }
}

/// Whether the last line that the machine ran was in the second field of a frame.
fn is_in_second_field(machine: &Machine) -> bool {
    let mut line = machine.line();
    line.0 = line.0.saturating_sub(1);
    line.field() % 2 == 1
}

/// The step that puts a deck's cassette as it is in the old deck, unless it is so already. A cassette that the old
/// machine did not have starts from its beginning.
fn correction(name: &str, deck: &Deck, old: Option<&Deck>, seating: Seating) -> Option<Action> {
    let field = old.map_or(0.0, |old| old.transport.position);
    let stop = match old {
        Some(old) if deck.wants_signal() => !old.transport.wants_signal(),
        Some(old) => is_at_rest(old) && !is_at_rest(deck),
        None => !is_at_rest(deck),
    };
    if !stop && field == deck.transport.position && seating == Seating::of(deck) {
        return None;
    }
    Some(Action::SetCassette {
        part: Some(name.into()),
        field,
        ejected: !seating.is_inside,
        write_protect: seating.is_protected,
        stop,
    })
}

fn is_at_rest(deck: &Deck) -> bool {
    deck.transport.mode == Mode::Stop && !deck.transport.is_changing()
}
