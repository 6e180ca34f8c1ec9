//! Records where a display's beam was when things happened on its board.

use crate::devices::analyser::SerialDecoder;
use crate::machine::debug::Interrupt;
use crate::machine::{Machine, Probe, Protocol};
use crate::time::Time;
use std::collections::VecDeque;

const KEPT_FIELDS: usize = 60;

// Where each pin is in the probe.
const HSYNC: usize = 0;
const VSYNC: usize = 1;
const FIRST_SERIAL_PIN: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Command,
    Interrupt,
    Byte,
}

#[derive(Clone, Debug)]
pub struct Event {
    pub time: Time,
    pub kind: Kind,
    pub text: String,
}

/// A place on the raster.
#[derive(Clone, Copy, Debug)]
pub struct Beam {
    /// The scan line, counted from the fall of VSYNC.
    pub scan: usize,
    /// How long after that line's fall of HSYNC.
    pub after_sync: Time,
}

/// What happened from one fall of VSYNC to the next.
#[derive(Clone, Default)]
pub struct Field {
    /// Each fall of HSYNC.
    pub scans: Vec<Time>,
    pub events: Vec<Event>,
}

impl Field {
    pub fn beam_at(&self, time: Time) -> Beam {
        let scans_begun = self.scans.partition_point(|&start| start <= time);
        let scan = scans_begun.saturating_sub(1);
        let start = self.scans.get(scan).copied().unwrap_or(time);
        Beam {
            scan,
            after_sync: time.since(start),
        }
    }

    /// With no VSYNC, a field is cut off at twice its length.
    fn is_overdue(&self, now: Time) -> bool {
        let is_too_old = |start: Time| now > start + Time::FIELD * 2;
        self.events
            .first()
            .is_some_and(|event| is_too_old(event.time))
            || self.scans.first().is_some_and(|&scan| is_too_old(scan))
    }

    /// Splits off the scan line that `time` falls in, and all that came after it.
    fn split_off(&mut self, time: Time) -> Self {
        let scans = self.scans.split_off(self.beam_at(time).scan);
        let start = scans.first().copied().unwrap_or(time);
        let events = self.events.extract_if(.., |event| event.time >= start);
        Self {
            scans,
            events: events.collect(),
        }
    }
}

/// A serial pin of a part on the display's board.
struct SerialPin {
    name: String,
    protocol: Protocol,
    decoder: SerialDecoder,
}

impl SerialPin {
    /// Adds an event if a character has been completed by `until`.
    fn listen(&mut self, until: Time, events: &mut Vec<Event>) {
        if let Some(word) = self.decoder.advance(until) {
            events.push(Event {
                time: word.end.min(until),
                kind: Kind::Byte,
                text: format!("{} ${:02X} {}", self.name, word.byte, word.meaning),
            });
        }
    }
}

pub struct Raster {
    pub display: String,
    /// The point that the display counts from: the end of HSYNC, on the first scan line after VSYNC.
    pub origin: Option<Beam>,
    sync_width: Time,
    probe: Probe,
    serial_pins: Vec<SerialPin>,
    seen_until: Time,
    pub current: Field,
    /// The latest whole fields, oldest first.
    pub fields: VecDeque<Field>,
}

impl Raster {
    /// Watches the display on a processor's board, if the board has one.
    pub fn new(machine: &Machine, cpu: &str) -> Option<Self> {
        let is_on_board = |part: &str| machine.cpu_of(part).is_some_and(|other| other.name == cpu);
        let displays = machine.osd_names();
        let display = displays.into_iter().find(|name| is_on_board(name))?;

        let mut pins = vec![format!("{display}.hsync"), format!("{display}.vsync")];
        for pin in machine.pin_names() {
            let part = pin.split('.').next().unwrap_or_default();
            let is_mapped = is_on_board(part) && machine.address_of(part).is_some();
            if is_mapped && matches!(machine.protocol(&pin), Protocol::Serial(_)) {
                pins.push(pin);
            }
        }
        let probe = Probe::new(machine, &pins).ok()?;

        let mut serial_pins = Vec::new();
        for (index, name) in pins.into_iter().enumerate().skip(FIRST_SERIAL_PIN) {
            let protocol = machine.protocol(&name);
            let decoder = match &protocol {
                Protocol::Serial(line) => line.decoder(machine, probe.level(index)),
                _ => SerialDecoder::default(),
            };
            serial_pins.push(SerialPin {
                name,
                protocol,
                decoder,
            });
        }
        Some(Self {
            display: display.to_owned(),
            origin: None,
            sync_width: Time::ZERO,
            probe,
            serial_pins,
            seen_until: machine.now(),
            current: Field::default(),
            fields: VecDeque::new(),
        })
    }

    /// Takes up what another raster saw before the machine jumped, as far as that is still the past.
    pub fn remember(&mut self, old: Self) {
        let now = self.seen_until;
        for mut field in old.fields.into_iter().chain([old.current]) {
            field.scans.retain(|&start| start < now);
            field.events.retain(|event| event.time < now);
            let Some(&last_scan) = field.scans.last() else {
                continue;
            };
            if last_scan + Time::LINE >= now {
                self.current = field;
            } else if last_scan + Time::FIELD * KEPT_FIELDS as u64 >= now {
                self.fields.push_back(field);
            }
        }
    }

    /// Call after every line.
    pub fn record(&mut self, machine: &Machine) {
        self.record_commands_and_interrupts(machine);
        let retrace = self.record_pins(machine);
        let now = machine.now();
        self.seen_until = now;
        match retrace {
            Some(time) => self.end_field(time),
            None if self.current.is_overdue(now) => self.end_field(now),
            None => {}
        }
    }

    fn record_commands_and_interrupts(&mut self, machine: &Machine) {
        let Ok(display) = machine.osd(Some(&self.display)) else {
            return;
        };
        let Some(cpu) = machine.cpu_of(&self.display) else {
            return;
        };
        let newest_first = display.strobes().iter().rev();
        for strobe in newest_first.take_while(|strobe| strobe.time >= self.seen_until) {
            self.current.events.push(Event {
                time: strobe.time,
                kind: Kind::Command,
                text: strobe.to_string(),
            });
        }
        for &Interrupt { time, handler } in &cpu.calls().interrupts {
            self.current.events.push(Event {
                time,
                kind: Kind::Interrupt,
                text: format!("interrupt to {}", cpu.symbols().routine(handler)),
            });
        }
    }

    /// Returns when VSYNC fell, if it did in this line.
    fn record_pins(&mut self, machine: &Machine) -> Option<Time> {
        let mut retrace = None;
        for &(pin, edge) in self.probe.collect(machine) {
            match pin {
                HSYNC if edge.level => self.sync_width = self.current.beam_at(edge.time).after_sync,
                HSYNC => self.current.scans.push(edge.time),
                VSYNC if edge.level => {
                    self.origin = Some(Beam {
                        scan: self.current.scans.len(),
                        after_sync: self.sync_width,
                    });
                }
                VSYNC => retrace = Some(edge.time),
                _ => {
                    let serial = &mut self.serial_pins[pin - FIRST_SERIAL_PIN];
                    serial.listen(edge.time, &mut self.current.events);
                    if let Protocol::Serial(line) = &serial.protocol {
                        serial.decoder.edge(edge, line.settings(machine));
                    }
                }
            }
        }
        for serial in &mut self.serial_pins {
            serial.listen(machine.now(), &mut self.current.events);
        }
        retrace
    }

    fn end_field(&mut self, time: Time) {
        let next = self.current.split_off(time);
        let finished = std::mem::replace(&mut self.current, next);
        self.fields.push_back(finished);
        while self.fields.len() > KEPT_FIELDS {
            self.fields.pop_front();
        }
    }
}
