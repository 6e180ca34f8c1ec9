//! The lines at the top of a table: the row of column titles, and any comments above it.

use crate::scene::capture::units;

/// The titles must be within this many lines of the start.
const MOST_LINES_ABOVE: usize = 40;
/// Spreadsheets use the last two where the comma is the decimal point.
const DELIMITERS: [char; 3] = [',', ';', '\t'];
/// sigrok's title for every digital channel, whose real names are in a comment.
const ANONYMOUS: &str = "logic";

/// What the first column holds.
#[derive(Clone, Copy, PartialEq)]
pub enum FirstColumn {
    /// Times, in units of so many seconds.
    Time(f64),
    TimeWithoutUnit,
    SampleNumber,
    /// A signal. Each row is one sample.
    Signal,
}

impl FirstColumn {
    /// Understands titles such as `Time [s]`, `Time(ms)`, `nanoseconds` and `Sample`.
    pub fn of_title(title: &str) -> Self {
        let title = title.to_lowercase();
        let name_and_unit = title
            .trim_end_matches([']', ')'])
            .split_once(['[', '(', '_']);
        let (name, unit) = name_and_unit.unwrap_or((&title, ""));
        match name.trim() {
            "time" | "timestamp" => {
                units::seconds_in(unit).map_or(Self::TimeWithoutUnit, Self::Time)
            }
            "sample" | "samples" | "sample number" => Self::SampleNumber,
            name if name.ends_with("seconds") => {
                units::seconds_in(name).map_or(Self::Signal, Self::Time)
            }
            _ => Self::Signal,
        }
    }
}

pub struct Heading {
    /// Where the row of titles starts, in bytes.
    pub offset: usize,
    pub lines_above: usize,
    pub delimiter: char,
    /// The rate that a comment gives, as in the tables of sigrok and DSView.
    pub sample_hz: Option<f64>,
    /// The names of the channels that a comment of sigrok's gives.
    channel_names: Vec<String>,
}

impl Heading {
    /// Looks for the titles in the first bytes of a file.
    pub fn find(head: &[u8]) -> Option<Self> {
        let mut heading = Self {
            offset: 0,
            lines_above: 0,
            delimiter: ',',
            sample_hz: None,
            channel_names: Vec::new(),
        };
        let lines = head.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
        for bytes in lines.take(MOST_LINES_ABOVE) {
            let line = String::from_utf8_lossy(bytes);
            if let Some(comment) = line.trim().strip_prefix([';', '#']) {
                heading.read_comment(comment);
            } else if let Some(delimiter) = heading.delimiter_of_titles(&line) {
                heading.delimiter = delimiter;
                return Some(heading);
            }
            heading.offset += bytes.len();
            heading.lines_above += usize::from(bytes.ends_with(b"\n"));
        }
        None
    }

    /// The name of a channel, given the title of its column and its place among the channels.
    pub fn channel_name<'a>(&'a self, title: &'a str, index: usize) -> &'a str {
        match self.channel_names.get(index) {
            Some(name) if title == ANONYMOUS => name,
            _ => title,
        }
    }

    fn read_comment(&mut self, comment: &str) {
        let Some((key, value)) = comment.split_once(':') else {
            return;
        };
        let key = key.to_lowercase().replace(' ', "");
        if key == "samplerate" {
            self.sample_hz = units::rate(value);
        } else if key.starts_with("channels(") {
            self.channel_names = value.split(',').map(|name| name.trim().into()).collect();
        }
    }

    /// The delimiter, if this line is the row of titles.
    fn delimiter_of_titles(&self, line: &str) -> Option<char> {
        let (first, _) = line.split_once(DELIMITERS)?;
        let title = first.trim().trim_matches('"');
        let follows_sigroks_comments = !self.channel_names.is_empty();
        if FirstColumn::of_title(title) == FirstColumn::Signal && !follows_sigroks_comments {
            return None;
        }
        line[first.len()..].chars().next()
    }
}
