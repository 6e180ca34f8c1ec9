//! A chip's state in words, for its inspector.

use bitflags::Flags;
use std::fmt::Display;

/// Names with their values.
#[derive(Default)]
pub struct Inspection(pub Vec<(String, String)>);

impl Inspection {
    pub fn add(&mut self, name: impl Into<String>, value: impl Display) -> &mut Self {
        self.0.push((name.into(), value.to_string()));
        self
    }

    /// A register, with what its value means.
    pub fn register(&mut self, name: &str, value: u8, meaning: impl Display) -> &mut Self {
        self.add(name, format!("${value:02X}  {meaning}").trim_end())
    }

    /// A register, with the names of the bits that are set.
    pub fn flags<F: Flags<Bits = u8>>(&mut self, name: &str, flags: F) -> &mut Self {
        let single_bits = F::FLAGS
            .iter()
            .filter(|flag| flag.value().bits().is_power_of_two());
        let set: Vec<_> = single_bits
            .filter(|flag| flag.value().bits() & flags.bits() != 0)
            .map(|flag| flag.name())
            .collect();
        self.register(name, flags.bits(), set.join(" "))
    }
}
