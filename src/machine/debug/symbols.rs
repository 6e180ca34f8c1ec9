//! What firmware's addresses are called, and which lines of source they came from.

use crate::error::{Error, Result};
use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

/// An address that lies further than this beyond a label is not taken to be in that routine.
const LONGEST_ROUTINE: u16 = 0x400;

pub struct SourceFile {
    pub path: PathBuf,
    /// The text as it was when the symbols were read. It is empty if the file could not be read.
    pub lines: Vec<String>,
}

impl SourceFile {
    pub fn name(&self) -> String {
        self.path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into()
    }
}

/// A line of source, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// An index into [`Symbols::files`].
    pub file: usize,
    pub line: usize,
    pub is_c: bool,
}

/// The name that is shown for an address.
struct Label {
    name: String,
    /// Whether it marks only a place within a routine.
    is_local: bool,
}

#[derive(Default)]
pub struct Symbols {
    pub files: Vec<SourceFile>,
    /// Labels and constants.
    pub values: HashMap<String, u16>,
    /// The best name for each address that has one.
    labels: BTreeMap<u16, Label>,
    /// The line that each byte of code or data came from.
    pub places: BTreeMap<u16, Place>,
}

impl Symbols {
    /// A label that is not local wins an address from one that is.
    pub fn add_label(&mut self, name: &str, address: u16, is_local: bool) {
        if !is_local || !self.values.contains_key(name) {
            self.values.insert(name.into(), address);
        }
        let is_best = match self.labels.get(&address) {
            Some(old) => old.is_local && !is_local,
            None => true,
        };
        if is_best {
            let name = name.into();
            self.labels.insert(address, Label { name, is_local });
        }
    }

    /// Adds the symbols of another memory on the same board.
    pub fn merge(&mut self, other: Self) {
        let first_file = self.files.len();
        for (address, mut place) in other.places {
            place.file += first_file;
            self.places.insert(address, place);
        }
        self.files.extend(other.files);
        self.values.extend(other.values);
        self.labels.extend(other.labels);
    }

    /// A name in C may be given without the underscore that the compiler adds.
    pub fn value(&self, name: &str) -> Result<u16> {
        let in_c = format!("_{name}");
        if let Some(&value) = self.values.get(name).or(self.values.get(&in_c)) {
            return Ok(value);
        }
        if self.values.is_empty() {
            let cause = format!("there is no symbol `{name}`, since the firmware came with none");
            return Err(Error::new(cause));
        }
        let names = self.values.keys().map(String::as_str);
        Err(Error::unknown("symbol", name, names))
    }

    pub fn label(&self, address: u16) -> Option<String> {
        self.labels.get(&address).map(|label| label.name.clone())
    }

    /// The routine that an address seems to be in, and how far into it; or else the address.
    pub fn routine(&self, address: u16) -> String {
        let earliest = address.saturating_sub(LONGEST_ROUTINE);
        let mut nearby = self.labels.range(earliest..=address);
        match nearby.rfind(|(_, label)| !label.is_local) {
            Some((&start, label)) if start == address => label.name.clone(),
            Some((start, label)) => format!("{}+{}", label.name, address - start),
            None => format!("${address:04X}"),
        }
    }

    pub fn place(&self, address: u16) -> Option<Place> {
        self.places.get(&address).copied()
    }

    /// The line that an address came from, in the form `main.s:12`.
    pub fn source(&self, address: u16) -> Option<String> {
        let place = self.place(address)?;
        Some(format!("{}:{}", self.files[place.file].name(), place.line))
    }

    /// Each address at which a line's code starts or starts again.
    pub fn line_starts(&self) -> impl Iterator<Item = (u16, Place)> {
        let places = self.places.iter().map(|(&at, &place)| (at, place));
        places.filter(|&(at, place)| self.place(at.wrapping_sub(1)) != Some(place))
    }
}
