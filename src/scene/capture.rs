//! A logic analyser's capture of a real µPD6144's pins, as a value change dump.

use super::files;
use crate::chips::upd6144::Pins;
use crate::error::{Error, Result, unknown};
use crate::time::Time;
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::Path;
use vcd::{Command, IdCode, Parser, ScopeItem, Value};

const LARGEST_FILE: u64 = 1 << 30;

/// Each pin's name, and other names that it is given.
const NAMES: [(Pins, &[&str]); 6] = [
    (Pins::DATA, &["data", "sda", "mosi", "din"]),
    (Pins::CLK, &["clk", "sck", "scl", "clock"]),
    (Pins::STB, &["stb", "strobe"]),
    (Pins::HSYNC, &["hsync", "hs"]),
    (Pins::VSYNC, &["vsync", "vs"]),
    (Pins::HOLD, &["hold"]),
];

pub struct Capture<'a> {
    path: &'a Path,
    parser: Parser<Box<dyn BufRead>>,
    pins: HashMap<IdCode, Pins>,
    /// Seconds in one step of the file's time.
    step: f64,
}

fn signals(items: &[ScopeItem], found: &mut Vec<(String, IdCode)>) {
    for item in items {
        match item {
            ScopeItem::Scope(scope) => signals(&scope.items, found),
            ScopeItem::Var(signal) if signal.size == 1 => {
                found.push((signal.reference.clone(), signal.code))
            }
            _ => {}
        }
    }
}

impl<'a> Capture<'a> {
    /// `chosen` pairs pins with the capture's signals. The other pins are found by name.
    pub fn open(path: &'a Path, chosen: &[(String, String)]) -> Result<Self> {
        let ((mut file, length), unreadable) =
            (files::open(path)?, |error| Error::io(path, "read", &error));
        if length > LARGEST_FILE {
            return Err(Error::in_file(path, "it is larger than the limit of 1 GB"));
        }
        let mut head = Vec::new();
        (&file)
            .take(files::MEGABYTE)
            .read_to_end(&mut head)
            .map_err(unreadable)?;
        // One that has been through an editor may be in any encoding. A long one comes straight from an analyser.
        let text = files::decode(&head)
            .ok()
            .filter(|_| length <= files::MEGABYTE);
        let head = text.clone().map_or(head, String::into_bytes);
        // sigrok may start with a line of its own.
        let start = head.iter().position(|&byte| byte == b'$').unwrap_or(0) as u64;
        let head = String::from_utf8_lossy(&head);
        // The parser goes a level deeper for each scope.
        if head
            .split_once("$enddefinitions")
            .is_none_or(|(header, _)| header.matches("$scope").count() > 1000)
        {
            return Err(Error::in_file(
                path,
                "this is not a value change dump with a header of under 1 MB and 1000 scopes",
            ));
        }
        let input: Box<dyn BufRead> = match text {
            Some(text) => Box::new(Cursor::new(text[start as usize..].to_owned() + "\n")),
            None => Box::new(BufReader::new(
                file.seek(SeekFrom::Start(start))
                    .map(|_| file)
                    .map_err(unreadable)?,
            )),
        };
        let mut parser = Parser::new(input);
        let header = parser
            .parse_header()
            .map_err(|error| Error::at(path, parser.line() as usize, 1, error))?;
        let (count, unit) = header
            .timescale
            .ok_or_else(|| Error::in_file(path, "it has no $timescale"))?;
        let mut found = Vec::new();
        signals(&header.items, &mut found);

        if let Some((pin, _)) = chosen.iter().find(|choice| {
            NAMES
                .iter()
                .all(|pin| !pin.1[0].eq_ignore_ascii_case(&choice.0))
        }) {
            return Err(Error::new(unknown("pin", pin, NAMES.map(|pin| pin.1[0]))));
        }
        let mut pins = HashMap::new();
        for (pin, names) in NAMES {
            let is_like = |signal: &&(String, IdCode)| {
                names.contains(
                    &signal
                        .0
                        .to_lowercase()
                        .rsplit(|c: char| !c.is_alphanumeric())
                        .next()
                        .unwrap_or_default(),
                )
            };
            let signal = match chosen
                .iter()
                .find(|choice| choice.0.eq_ignore_ascii_case(names[0]))
            {
                Some((_, name)) => Some(found.iter().find(|signal| signal.0 == *name).ok_or_else(
                    || {
                        Error::in_file(
                            path,
                            unknown("signal", name, found.iter().map(|signal| signal.0.as_str())),
                        )
                    },
                )?),
                None => found
                    .iter()
                    .filter(is_like)
                    .min_by_key(|signal| !signal.0.to_lowercase().starts_with("osd")),
            };
            match signal {
                Some(signal) => *pins.entry(signal.1).or_insert(Pins::empty()) |= pin,
                None if Pins::IDLE.contains(pin) => {}
                None => {
                    let example = found.first().map_or("D0", |signal| &signal.0);
                    return Err(Error::in_file(
                        path,
                        format!(
                            "no signal is called {0}; say which it is, as in --pin {0}={example}",
                            names[0]
                        ),
                    ));
                }
            }
        }
        Ok(Self {
            path,
            parser,
            pins,
            step: f64::from(count) * unit.fraction(),
        })
    }

    pub fn has(&self, pin: Pins) -> bool {
        self.pins.values().any(|pins| pins.contains(pin))
    }

    /// Gives the pins' levels at each time that has any, from the first. Those that it lacks stay as in `levels`.
    pub fn play(mut self, mut levels: Pins, mut set: impl FnMut(Time, Pins)) -> Result<()> {
        let (mut now, mut has_news) = (Time::ZERO, false);
        while let Some(command) = self.parser.next() {
            let fault = |cause: &dyn std::fmt::Display| {
                Error::at(self.path, self.parser.line() as usize, 1, cause)
            };
            match command.map_err(|error| fault(&error))? {
                Command::Timestamp(steps) => {
                    let time = Time::from_seconds(steps as f64 * self.step);
                    if time < now || time > Time::from_ms(u32::MAX) {
                        return Err(fault(
                            &"this time is before the last one, or beyond 49 days",
                        ));
                    }
                    if time > now && std::mem::take(&mut has_news) {
                        set(now, levels);
                    }
                    now = time;
                }
                Command::ChangeScalar(code, value @ (Value::V0 | Value::V1))
                    if let Some(&pins) = self.pins.get(&code) =>
                {
                    levels.set(pins, value == Value::V1);
                    has_news = true;
                }
                _ => {}
            }
        }
        set(now, levels);
        Ok(())
    }
}
