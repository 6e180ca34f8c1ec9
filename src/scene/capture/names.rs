//! The names that people give to the signals on a µPD6144's pins.

use crate::chips::upd6144::Pins;

pub struct PinNames {
    pub pin: Pins,
    /// The data sheet's name, which `--pin` takes.
    pub name: &'static str,
    aliases: &'static [&'static str],
}

/// In the order in which they are chosen. The strobe leads, because other things in a design are seldom called so.
pub const PINS: [PinNames; 6] = [
    PinNames {
        pin: Pins::STB,
        name: "stb",
        aliases: &["strobe"],
    },
    PinNames {
        pin: Pins::DATA,
        name: "data",
        aliases: &["sdata", "sda", "mosi", "din"],
    },
    PinNames {
        pin: Pins::CLK,
        name: "clk",
        aliases: &["sclk", "sck", "scl", "clock"],
    },
    PinNames {
        pin: Pins::HSYNC,
        name: "hsync",
        aliases: &["hs"],
    },
    PinNames {
        pin: Pins::VSYNC,
        name: "vsync",
        aliases: &["vs"],
    },
    PinNames {
        pin: Pins::HOLD,
        name: "hold",
        aliases: &[],
    },
];

/// Last words that give a port's direction or polarity, and not its meaning.
const DECORATIONS: [&str; 6] = ["i", "o", "in", "out", "n", "pin"];

pub fn name_of(pin: Pins) -> &'static str {
    let names = PINS.iter().find(|names| names.pin == pin);
    names.map_or("a pin", |names| names.name)
}

/// How a signal's name resembles a pin's.
#[derive(Clone, Default)]
pub struct Resemblance {
    /// What comes before the pin's name, such as the `osd` of `OSD_CLK`.
    pub prefix: String,
    /// Which of the pin's names it has.
    pub word: &'static str,
    /// Whether that is the whole of its last word, unlike in `osdclk` or `clk_in`.
    pub is_last_word: bool,
}

impl PinNames {
    pub fn resemblance(&self, signal: &str) -> Option<Resemblance> {
        let signal = signal.to_lowercase();
        let mut words: Vec<_> = signal
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect();
        let is_decorated = words.pop_if(|word| DECORATIONS.contains(word)).is_some();
        let last = words.pop()?;

        let mut known = std::iter::once(&self.name).chain(self.aliases);
        if let Some(word) = known.find(|&&word| word == last) {
            return Some(Resemblance {
                prefix: words.concat(),
                word,
                is_last_word: !is_decorated,
            });
        }
        // This is an ordinary word that happens to end in the name of a pin.
        if last.ends_with("threshold") {
            return None;
        }
        words.push(last.strip_suffix(self.name)?);
        Some(Resemblance {
            prefix: words.concat(),
            word: self.name,
            is_last_word: false,
        })
    }
}

/// Whether a data line and a clock with these names belong to the same kind of bus.
pub fn are_partners(data: &str, clock: &str) -> bool {
    match data {
        "sda" => clock == "scl",
        "sdata" | "mosi" | "din" => matches!(clock, "sck" | "sclk"),
        _ => false,
    }
}

/// Whether a prefix or a scope is named after the display chip.
pub fn names_the_chip(name: &str) -> bool {
    let name = name.to_lowercase();
    name.contains("osd") || name.contains("6144")
}
