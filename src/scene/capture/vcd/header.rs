//! The declarations at the start of a value change dump.

use super::words::Words;
use crate::error::Result;
use crate::scene::capture::reader::{BitRange, Signal, split_bits};
use crate::scene::capture::units;
use std::collections::HashMap;
use std::rc::Rc;

const MOST_SIGNALS: usize = 500_000;
/// The limit on a declaration, and on the names of nested scopes together.
const LONGEST_NAME: usize = 1024;
/// These types of variable have no logic level that changes.
const NOT_WIRES: [&str; 7] = [
    "real",
    "realtime",
    "shortreal",
    "string",
    "event",
    "parameter",
    "real_parameter",
];

#[derive(Default)]
pub struct Header {
    /// The seconds in one step of the file's time, if the file says.
    pub step: Option<f64>,
    pub signals: Vec<Signal>,
    /// The channel for each identifier code.
    pub channels: HashMap<Vec<u8>, usize>,
    /// The path of each scope that is open, from the outermost.
    scopes: Vec<Rc<str>>,
}

impl Header {
    /// Reads as far as `$enddefinitions`.
    pub fn read(words: &mut Words) -> Result<Self> {
        let mut header = Self::default();
        while words.advance()? {
            match words.word() {
                // Migen goes straight on to the first values.
                b"$enddefinitions" | b"$dumpvars" => return Ok(header),
                b"$timescale" => header.read_timescale(words)?,
                b"$scope" => header.open_scope(words)?,
                b"$upscope" => {
                    header.scopes.pop();
                }
                b"$var" => header.declare(words)?,
                b"$end" => {}
                [b'$', ..] => {
                    words.skip_command()?;
                }
                // sigrok writes lines of its own among the commands.
                _ => {}
            }
        }
        Err(words.error("there is no $enddefinitions; this is not a value change dump, or it was cut short in its header"))
    }

    fn read_timescale(&mut self, words: &mut Words) -> Result<()> {
        let text = arguments(words)?.join(" ");
        let Some(step) = units::duration(&text) else {
            return Err(words.error(format!("`{text}` is not a timescale such as `10 ns`")));
        };
        self.step = Some(step);
        Ok(())
    }

    fn scope(&self) -> Rc<str> {
        self.scopes.last().cloned().unwrap_or_default()
    }

    /// Reads `$scope kind name $end`. Simulators have many kinds, and Verilator may give no name.
    fn open_scope(&mut self, words: &mut Words) -> Result<()> {
        let arguments = arguments(words)?;
        let name = arguments.get(1..).unwrap_or_default().join(" ");
        let path = format!("{}.{}", self.scope(), unescaped(&name));
        if path.len() > LONGEST_NAME || self.scopes.len() > LONGEST_NAME {
            return Err(words.error("the scopes are nested too deeply"));
        }
        self.scopes.push(path.trim_matches('.').into());
        Ok(())
    }

    /// Reads `$var type width code name $end`. sigrok writes a name as it was typed, spaces and all.
    fn declare(&mut self, words: &mut Words) -> Result<()> {
        let arguments = arguments(words)?;
        let [kind, width, code, name @ ..] = &arguments[..] else {
            return Err(words.error("a $var needs a type, a width, a code and a name"));
        };
        let Ok(width) = width.parse::<i32>() else {
            return Err(words.error(format!("`{width}` is not a width in bits")));
        };
        if self.signals.len().max(self.channels.len()) >= MOST_SIGNALS {
            return Err(words.error(format!("a capture may have {MOST_SIGNALS} signals at most")));
        }
        let next_channel = self.channels.len();
        let code = code.clone().into_bytes();
        let channel = *self.channels.entry(code).or_insert(next_channel);
        if width < 1 || NOT_WIRES.contains(&kind.as_str()) {
            return Ok(());
        }

        let reference = name.join(" ");
        let (name, bits) = match split_bits(&reference) {
            Some((name, bits)) if bits.width() == width as usize => (name, Some(bits)),
            // Any other number in brackets picks one element of an array, and is part of the name.
            _ if width > 1 => (reference.as_str(), Some(BitRange::of_width(width))),
            _ => (reference.as_str(), None),
        };
        self.signals.push(Signal {
            scope: self.scope(),
            name: unescaped(name).into(),
            bits,
            channel,
        });
        Ok(())
    }
}

/// The words of a command, up to its `$end`.
fn arguments(words: &mut Words) -> Result<Vec<String>> {
    let mut arguments = Vec::new();
    let mut length = 0;
    while words.advance()? {
        if words.word() == b"$end" {
            return Ok(arguments);
        }
        length += words.word().len();
        if length > LONGEST_NAME || matches!(words.word(), b"$var" | b"$scope" | b"$upscope") {
            return Err(words.error("the declaration before this lacks its $end"));
        }
        arguments.push(words.text());
    }
    Err(words.error("it was cut short in its header"))
}

/// Verilog puts a backslash before a name that has unusual characters.
fn unescaped(name: &str) -> &str {
    name.strip_prefix('\\').unwrap_or(name)
}
