//! Where a display's beam was when things happened on its board.

use crate::devices::analyser::SerialDecoder;
use crate::machine::{Machine, Probe, Protocol};
use crate::time::Time;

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

/// From one fall of VSYNC to the next.
#[derive(Clone, Default)]
pub struct Field {
    /// Each fall of HSYNC.
    pub scans: Vec<Time>,
    pub events: Vec<Event>,
}

impl Field {
    /// The scan line, and how long after its HSYNC.
    pub fn beam_at(&self, time: Time) -> (usize, Time) {
        let scan = self
            .scans
            .partition_point(|&start| start <= time)
            .saturating_sub(1);
        (
            scan,
            time.since(self.scans.get(scan).copied().unwrap_or(time)),
        )
    }
}

pub struct Raster {
    pub display: String,
    /// The scan line that the display counts from, and how wide HSYNC is.
    pub origin: Option<(usize, Time)>,
    sync_width: Time,
    /// HSYNC, VSYNC, and then the serial pins.
    probe: Probe,
    serial: Vec<(String, Protocol, SerialDecoder)>,
    seen_until: Time,
    pub current: Field,
    /// The latest whole fields, oldest first.
    pub fields: std::collections::VecDeque<Field>,
}

impl Raster {
    const KEPT_FIELDS: usize = 60;

    /// For the display on a processor's board, if it has one.
    pub fn new(machine: &Machine, cpu: &str) -> Option<Self> {
        let is_on_board = |part: &str| machine.cpu_of(part).is_some_and(|other| other.name == cpu);
        let display = machine
            .osd_names()
            .into_iter()
            .find(|name| is_on_board(name))?
            .to_owned();
        let is_mapped = |part: &str| is_on_board(part) && machine.address_of(part).is_some();
        let pins = machine
            .pin_names()
            .into_iter()
            .filter(|pin| is_mapped(pin.split('.').next().unwrap_or_default()));
        let serial: Vec<_> = pins
            .map(|pin| (machine.protocol(&pin), pin))
            .filter(|pin| matches!(pin.0, Protocol::Serial(_)))
            .collect();
        let syncs = ["hsync", "vsync"].map(|pin| format!("{display}.{pin}"));
        let probe = Probe::new(
            machine,
            &syncs
                .iter()
                .chain(serial.iter().map(|pin| &pin.1))
                .collect::<Vec<_>>(),
        )
        .ok()?;
        let start = |(index, (protocol, pin))| {
            let decoder = if let Protocol::Serial(line) = &protocol {
                line.decoder(machine, probe.level(2 + index))
            } else {
                SerialDecoder::default()
            };
            (pin, protocol, decoder)
        };
        let serial = serial.into_iter().enumerate().map(start).collect();
        Some(Self {
            display,
            origin: None,
            sync_width: Time::ZERO,
            probe,
            serial,
            seen_until: machine.now(),
            current: Field::default(),
            fields: Default::default(),
        })
    }

    /// All that it has seen, oldest first.
    pub fn take_fields(&mut self) -> Vec<Field> {
        self.fields
            .drain(..)
            .chain([std::mem::take(&mut self.current)])
            .collect()
    }

    /// Takes up what was seen before the machine jumped, as far as that is still the past.
    pub fn remember(&mut self, fields: Vec<Field>) {
        let now = self.seen_until;
        for mut field in fields {
            field.scans.retain(|&start| start < now);
            field.events.retain(|event| event.time < now);
            match field.scans.last() {
                Some(&last) if last + Time::LINE >= now => self.current = field,
                Some(&last) if last + Time::FIELD * Self::KEPT_FIELDS as u64 >= now => {
                    self.fields.push_back(field)
                }
                _ => {}
            }
        }
    }

    /// Call after every line.
    pub fn record(&mut self, machine: &Machine) {
        let (Ok(display), Some(cpu)) = (
            machine.osd(Some(&self.display)),
            machine.cpu_of(&self.display),
        ) else {
            return;
        };
        let (since, mut events, mut retrace) = (
            std::mem::replace(&mut self.seen_until, machine.now()),
            Vec::new(),
            None,
        );
        let mut add = |time, kind, text| events.push(Event { time, kind, text });
        for strobe in display
            .strobes()
            .iter()
            .rev()
            .take_while(|strobe| strobe.time >= since)
        {
            add(strobe.time, Kind::Command, strobe.to_string());
        }
        for &(time, handler) in &cpu.calls().interrupts {
            add(
                time,
                Kind::Interrupt,
                format!("interrupt to {}", cpu.symbols().routine(handler)),
            );
        }
        let mut hear = |(pin, _, decoder): &mut (String, Protocol, SerialDecoder), until| {
            if let Some(word) = decoder.advance(until) {
                add(
                    word.end.min(until),
                    Kind::Byte,
                    format!("{pin} ${:02X} {}", word.byte, word.meaning),
                );
            }
        };
        for &(index, edge) in self.probe.collect(machine) {
            match index {
                0 if !edge.level => self.current.scans.push(edge.time),
                1 if !edge.level => retrace = Some(edge.time),
                0 => self.sync_width = self.current.beam_at(edge.time).1,
                1 => self.origin = Some((self.current.scans.len(), self.sync_width)),
                _ => {
                    let channel = &mut self.serial[index - 2];
                    hear(channel, edge.time);
                    if let Protocol::Serial(line) = &channel.1 {
                        channel.2.edge(edge, line.settings(machine));
                    }
                }
            }
        }
        self.serial
            .iter_mut()
            .for_each(|channel| hear(channel, machine.now()));
        self.current.events.append(&mut events);

        // With no VSYNC, a field is cut off at twice its length.
        let is_overdue = self
            .current
            .events
            .first()
            .map(|event| event.time)
            .into_iter()
            .chain(self.current.scans.first().copied())
            .any(|start| machine.now() > start + Time::FIELD * 2);
        if let Some(end) = retrace.or(is_overdue.then_some(machine.now())) {
            let scans = self.current.scans.split_off(self.current.beam_at(end).0);
            let start = scans.first().copied().unwrap_or(end);
            let next = Field {
                scans,
                events: self
                    .current
                    .events
                    .extract_if(.., |event| event.time >= start)
                    .collect(),
            };
            self.fields
                .push_back(std::mem::replace(&mut self.current, next));
            self.fields
                .drain(..self.fields.len().saturating_sub(Self::KEPT_FIELDS));
        }
    }
}
