//! What firmware's addresses are called, and which lines of source they came from.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

pub struct SourceFile {
    pub path: PathBuf,
    /// As it was when the symbols were read. Empty if it could not be.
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
    pub file: usize,
    pub line: usize,
    pub is_c: bool,
}

#[derive(Default)]
pub struct Symbols {
    pub files: Vec<SourceFile>,
    /// Labels and constants.
    pub values: HashMap<String, u16>,
    /// The best name for each address that has one, and whether it is only a label within a routine.
    pub labels: BTreeMap<u16, (String, bool)>,
    /// For each byte of code or data.
    pub places: BTreeMap<u16, Place>,
}

impl Symbols {
    /// A label that is not local wins an address from one that is.
    pub fn add_label(&mut self, name: &str, address: u16, is_local: bool) {
        if !is_local || !self.values.contains_key(name) {
            self.values.insert(name.into(), address);
        }
        if self
            .labels
            .get(&address)
            .is_none_or(|old| old.1 && !is_local)
        {
            self.labels.insert(address, (name.into(), is_local));
        }
    }

    pub fn merge(&mut self, other: Self) {
        let files = self.files.len();
        self.places
            .extend(other.places.into_iter().map(|(at, place)| {
                (
                    at,
                    Place {
                        file: place.file + files,
                        ..place
                    },
                )
            }));
        self.files.extend(other.files);
        self.values.extend(other.values);
        self.labels.extend(other.labels);
    }

    /// A name in C may be given without the underscore that the compiler adds.
    pub fn value(&self, name: &str) -> Result<u16, String> {
        let found = self
            .values
            .get(name)
            .or_else(|| self.values.get(&format!("_{name}")));
        found.copied().ok_or_else(|| match self.values.len() {
            0 => format!("there is no symbol `{name}`, since the firmware came with none"),
            _ => crate::error::unknown("symbol", name, self.values.keys().map(String::as_str)),
        })
    }

    pub fn label(&self, address: u16) -> Option<String> {
        self.labels.get(&address).map(|label| label.0.clone())
    }

    /// The routine that an address seems to be in, and how far; or else the address.
    pub fn routine(&self, address: u16) -> String {
        match self
            .labels
            .range(address.saturating_sub(0x400)..=address)
            .rfind(|label| !label.1.1)
        {
            Some((&start, (name, _))) if start == address => name.clone(),
            Some((start, (name, _))) => format!("{name}+{}", address - start),
            None => format!("${address:04X}"),
        }
    }

    pub fn place(&self, address: u16) -> Option<Place> {
        self.places.get(&address).copied()
    }

    /// As `main.s:12`.
    pub fn source(&self, address: u16) -> Option<String> {
        self.place(address)
            .map(|place| format!("{}:{}", self.files[place.file].name(), place.line))
    }

    /// Each address at which a line's code starts or starts again.
    pub fn line_starts(&self) -> impl Iterator<Item = (u16, Place)> {
        let starts = self
            .places
            .iter()
            .filter(|&(at, place)| self.place(at.wrapping_sub(1)) != Some(*place));
        starts.map(|(&at, &place)| (at, place))
    }
}
