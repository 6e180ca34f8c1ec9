//! The scope: it records some pins, waits for its trigger, and holds what it saw for its panel to draw.

pub mod panel;
mod plot;

use crate::chips::upd6144::Pins;
use crate::devices::analyser::{SerialDecoder, Word};
use crate::machine::{Machine, Probe, Protocol};
use crate::signal::Edge;
use crate::time::Time;
use std::collections::VecDeque;
use std::ops::RangeInclusive;

/// How much is kept either side of the trigger.
const REACH: Time = Time::from_ms(500);
/// The narrowest and widest views, in seconds.
const SPANS: RangeInclusive<f64> = 1e-6..=0.5;
/// A pin that changes faster than this in the time that is kept loses its oldest edges.
const MOST_EDGES: usize = 200_000;

/// One pin's recent past.
#[derive(Clone, Default)]
pub struct Trace {
    /// The level before the first edge.
    pub initial: bool,
    pub edges: VecDeque<Edge>,
    pub words: VecDeque<Word>,
}

impl Trace {
    fn forget_before(&mut self, time: Time) {
        let old = self
            .edges
            .partition_point(|edge| edge.time < time)
            .max(self.edges.len().saturating_sub(MOST_EDGES));
        self.initial = self
            .edges
            .drain(..old)
            .next_back()
            .map_or(self.initial, |edge| edge.level);
        self.words
            .drain(..self.words.partition_point(|word| word.end < time));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    Fall,
    Rise,
    /// The start of a serial character or an OSD command.
    Word,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Shows each trigger.
    Run,
    /// Shows the next, and then stops.
    Single,
    Stopped,
}

/// What is on the screen.
#[derive(Default)]
pub struct Capture {
    pub traces: Vec<Trace>,
    /// The trigger or, until there has been one, the present.
    pub origin: Time,
    pub until: Time,
    pub is_triggered: bool,
}

struct Channel {
    trace: Trace,
    protocol: Protocol,
    serial: SerialDecoder,
    /// For a µPD6144's STB: where DATA and CLK are in the probe.
    helpers: Option<usize>,
}

pub struct Scope {
    pub pins: Vec<String>,
    channels: Vec<Channel>,
    probe: Probe,
    pub trigger: (usize, Trigger),
    pub mode: Mode,
    /// The view's width, and its left edge from the origin, in seconds.
    pub span: f64,
    pub left: f64,
    pub cursors: Option<[f64; 2]>,
    pub rs232: bool,
    /// A trigger whose view has not filled yet.
    pending: Option<Time>,
    pub capture: Capture,
}

impl Scope {
    /// On the pins that the scene is most about: its OSD's, or else its first cable's.
    pub fn new(machine: &Machine) -> Self {
        let pins = machine.pin_names();
        let osd = pins
            .iter()
            .find(|pin| matches!(machine.protocol(pin), Protocol::Osd(..)));
        let subject = osd
            .or(machine.cables().next().map(|cable| &cable.0[0]))
            .or(pins.first());
        Self::on_part(
            machine,
            subject
                .and_then(|name| name.split('.').next())
                .unwrap_or_default(),
        )
    }

    /// On every wired pin of one part, set up to show a few words.
    pub fn on_part(machine: &Machine, part: &str) -> Self {
        let pins = machine
            .pin_names()
            .into_iter()
            .filter(|pin| pin.split('.').next() == Some(part))
            .collect();
        let mut scope = Self::on_pins(machine, pins);
        if let Some(index) = (0..scope.pins.len()).find(|&index| scope.has_words(index)) {
            scope.trigger = (index, Trigger::Word);
            scope.span = match &scope.channels[index].protocol {
                Protocol::Serial(line) => line
                    .settings(machine)
                    .map_or(scope.span, |line| 3.6 * line.character_time().as_seconds()),
                _ => 500e-6,
            };
            scope.span = scope.span.min(*SPANS.end());
        }
        scope.left = -0.08 * scope.span;
        scope
    }

    fn on_pins(machine: &Machine, pins: Vec<String>) -> Self {
        let (wired, mut probed, mut channels) = (machine.pin_names(), pins.clone(), Vec::new());
        for pin in &pins {
            let (protocol, mut helpers) = (machine.protocol(pin), None);
            if let Protocol::Osd(_, others) = &protocol
                && others.iter().all(|other| wired.contains(other))
            {
                helpers = Some(probed.len());
                probed.extend(others.clone());
            }
            channels.push(Channel {
                trace: Trace::default(),
                protocol,
                serial: SerialDecoder::default(),
                helpers,
            });
        }
        let probe = Probe::new(machine, &probed).expect("the names are the machine's own");
        for (index, channel) in channels.iter_mut().enumerate() {
            channel.trace.initial = probe.level(index);
            if let Protocol::Serial(line) = &channel.protocol {
                channel.serial = line.decoder(machine, probe.level(index));
            }
        }
        let (trigger, mode, span, left) = ((0, Trigger::Fall), Mode::Run, 4e-3, -0.4e-3);
        Self {
            pins,
            channels,
            probe,
            trigger,
            mode,
            span,
            left,
            cursors: None,
            rs232: false,
            pending: None,
            capture: Capture::default(),
        }
    }

    /// Starts afresh on these pins, with the knobs as they are.
    pub fn watch(&mut self, machine: &Machine, pins: Vec<String>) {
        let source = pins
            .iter()
            .position(|pin| Some(pin) == self.pins.get(self.trigger.0));
        let trigger = source.map_or((0, Trigger::Fall), |index| (index, self.trigger.1));
        let Self {
            span,
            left,
            cursors,
            rs232,
            ..
        } = *self;
        *self = Self {
            trigger,
            span,
            left,
            cursors,
            rs232,
            ..Self::on_pins(machine, pins)
        };
    }

    pub fn has_words(&self, index: usize) -> bool {
        self.channels.get(index).is_some_and(|channel| {
            matches!(channel.protocol, Protocol::Serial(_)) || channel.helpers.is_some()
        })
    }

    /// Zooms about a time, which stays where it is on the screen.
    pub fn zoom(&mut self, factor: f64, about: f64) {
        let span = (self.span * factor).clamp(*SPANS.start(), *SPANS.end());
        (self.left, self.span) = (about - (about - self.left) * span / self.span, span);
        self.pan(0.0);
    }

    pub fn pan(&mut self, seconds: f64) {
        self.left =
            (self.left + seconds).clamp(-REACH.as_seconds(), REACH.as_seconds() - self.span);
    }

    /// Call after every line.
    pub fn record(&mut self, machine: &Machine) {
        let edges = self.probe.collect(machine);
        for (
            index,
            Channel {
                trace,
                protocol,
                serial,
                helpers,
            },
        ) in self.channels.iter_mut().enumerate()
        {
            let (old_edges, old_words) = (trace.edges.len(), trace.words.len());
            for &(pin, edge) in edges {
                match protocol {
                    Protocol::Serial(line) if pin == index => {
                        trace.words.extend(serial.advance(edge.time));
                        serial.edge(edge, line.settings(machine));
                    }
                    Protocol::Osd(decoder, _) => {
                        let roles = helpers.iter().flat_map(|&first| {
                            [
                                (first, Pins::DATA),
                                (first + 1, Pins::CLK),
                                (index, Pins::STB),
                            ]
                        });
                        trace.words.extend(
                            roles
                                .filter(|role| role.0 == pin)
                                .filter_map(|role| decoder.edge(role.1, edge)),
                        );
                    }
                    _ => {}
                }
                trace.edges.extend((pin == index).then_some(edge));
            }
            trace.words.extend(serial.advance(machine.now()));

            if self.trigger.0 == index && self.pending.is_none() && self.mode != Mode::Stopped {
                self.pending = match self.trigger.1 {
                    Trigger::Word => trace.words.get(old_words).map(|word| word.start),
                    slope => trace
                        .edges
                        .range(old_edges..)
                        .find(|edge| edge.level == (slope == Trigger::Rise))
                        .map(|edge| edge.time),
                };
            }
        }
    }

    /// Call once a frame, to bring the screen up to date.
    pub fn refresh(&mut self, now: Time) {
        let filled_after = Time::from_seconds((self.left + self.span).max(0.0));
        let trigger = self
            .pending
            .take_if(|trigger| now >= *trigger + filled_after);
        let capture = &mut self.capture;
        if let Some(origin) = trigger {
            (capture.origin, capture.is_triggered) = (origin, true);
            if self.mode == Mode::Single {
                self.mode = Mode::Stopped;
            }
        } else if !capture.is_triggered && self.mode != Mode::Stopped {
            capture.origin = now.since(filled_after);
        }
        // What follows the trigger is still added, so that there is something to pan to.
        if trigger.is_some()
            || capture.until <= capture.origin + REACH
                && (capture.until != now || capture.traces.is_empty())
        {
            (capture.traces, capture.until) = (
                self.channels
                    .iter()
                    .map(|channel| channel.trace.clone())
                    .collect(),
                now,
            );
        }
        self.channels
            .iter_mut()
            .for_each(|channel| channel.trace.forget_before(now.since(REACH * 2)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Changes, Scene};

    fn run(machine: &mut Machine, scope: &mut Scope, ms: u32) {
        for _ in 0..ms / 20 {
            let end = machine.now() + Time::from_ms(20);
            while machine.now() < end {
                machine.run_line();
                scope.record(machine);
            }
            scope.refresh(machine.now());
        }
    }

    fn meanings(scope: &Scope) -> Vec<String> {
        let words = scope.capture.traces[scope.trigger.0].words.iter();
        words
            .filter(|word| word.start >= scope.capture.origin)
            .map(|word| word.meaning.clone())
            .collect()
    }

    #[test]
    fn a_single_shot_holds_the_first_word_after_it_is_armed() {
        let mut machine = Scene::open("sbc".as_ref(), &Changes::default())
            .unwrap()
            .machine;
        machine.run_until(Time::from_ms(20));
        let mut scope = Scope::new(&machine);
        scope.mode = Mode::Single;
        for (text, ms) in [("", 100), ("i$", 1200), ("later", 1200)] {
            machine
                .use_terminal(None, |terminal| terminal.send(text.as_bytes()))
                .unwrap();
            run(&mut machine, &mut scope, ms);
            assert_eq!(scope.capture.is_triggered, !text.is_empty());
        }
        assert_eq!(
            (scope.pins[scope.trigger.0].as_str(), scope.mode),
            ("acia.tx", Mode::Stopped)
        );
        assert_eq!(meanings(&scope), ["'i'", "'$'"]);
    }

    #[test]
    fn a_stream_with_no_gaps_is_framed_rightly_whenever_the_scope_is_opened() {
        let mut machine = Scene::open("lab".as_ref(), &Changes::default())
            .unwrap()
            .machine;
        machine.run_until(Time::from_ms(50));
        machine
            .use_terminal(None, |terminal| terminal.send(b"1i"))
            .unwrap();
        machine.run_until(Time::from_ms(100));
        for part in ["link_a", "link_b"].repeat(12) {
            let mut scope = Scope::on_part(&machine, part);
            run(&mut machine, &mut scope, 20);
            let words: Vec<_> = scope
                .capture
                .traces
                .iter()
                .flat_map(|trace| &trace.words)
                .collect();
            assert!(
                words.len() > 10 && words.iter().all(|word| word.byte == b'i'),
                "{part}: {:?}",
                words.iter().map(|word| word.byte).collect::<Vec<_>>()
            );
        }
    }

    #[test]
    fn osd_commands_are_decoded_from_the_strobe_alone_on_the_screen() {
        let mut machine = Scene::open("tv".as_ref(), &Changes::default())
            .unwrap()
            .machine;
        let mut scope = Scope::new(&machine);
        scope.watch(&machine, vec!["osd.stb".into()]);
        run(&mut machine, &mut scope, 20);
        assert_eq!(
            meanings(&scope)[..3],
            ["bank 0, reset", "display off", "line 0"]
        );
    }
}
