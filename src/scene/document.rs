//! A RON file that is read a piece at a time, so that every fault can be given its line.

use super::files::read_text;
use crate::error::{Error, Result, unknown};
use ron::extensions::Extensions;
use ron::value::RawValue;
use serde::Deserialize;
use serde::de::{DeserializeOwned, Deserializer, MapAccess, Visitor};
use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

/// The newest version of every RON format.
const VERSION: u32 = 1;

pub struct Document {
    pub path: PathBuf,
    text: String,
}

/// A map's or a struct's entries, in the order written and not yet parsed.
#[derive(Default)]
pub struct Entries<'a>(pub Vec<(String, &'a RawValue)>);

impl Document {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self::new(path, &read_text(path)?))
    }

    pub fn new(path: &Path, text: &str) -> Self {
        // A comment at the very end needs a line ending to close it.
        Self {
            path: path.into(),
            text: format!("{text}\n"),
        }
    }

    /// Whether the outermost struct has this name or, since RON lets a name be left out, this field.
    pub fn is_a(&self, name: &str, field: &str) -> Result<bool> {
        let has_field = self.fields()?.0.iter().any(|entry| entry.0 == field);
        Ok(has_field
            || RawValue::from_ron(&self.text).is_ok_and(|whole| code(whole).starts_with(name)))
    }

    /// The lines of comment that it starts with.
    pub fn heading(&self) -> String {
        let lines = self
            .text
            .split_inclusive('\n')
            .skip_while(|line| line.trim().is_empty());
        lines
            .take_while(|line| line.trim_start().starts_with("//"))
            .collect()
    }

    /// Parses the whole. The version is checked first, since a newer file may have fields that are unknown here.
    pub fn parse_all<'a, T: Deserialize<'a>>(&'a self) -> Result<T> {
        if let Some((_, version)) = self
            .fields()?
            .0
            .into_iter()
            .find(|field| field.0 == "version")
        {
            match self.parse(version)? {
                VERSION => {}
                0 => return Err(self.error(version, "versions start at 1")),
                newer => {
                    let cause = format!(
                        "this file is version {newer}, from a newer Overscan; this one reads up to {VERSION}"
                    );
                    return Err(self.error(version, cause));
                }
            }
        }
        self.parse_text(&self.text, 0)
    }

    pub fn parse<'a, T: Deserialize<'a>>(&self, piece: &'a RawValue) -> Result<T> {
        self.parse_text(piece.get_ron(), self.offset(piece.get_ron()))
    }

    /// Parses an enum variant, whose brackets may be left off when there is nothing in them.
    pub fn parse_variant<T: DeserializeOwned>(&self, piece: &RawValue) -> Result<T> {
        let text = code(piece);
        if text.chars().all(char::is_alphanumeric) {
            return self.parse_text(&format!("{text}()"), self.offset(text));
        }
        self.parse(piece)
    }

    pub fn error(&self, piece: &RawValue, cause: impl Display) -> Error {
        self.error_in_field(piece, "", cause)
    }

    /// An error at one field of a struct, or at its start if the field is not written.
    pub fn error_in_field(&self, piece: &RawValue, field: &str, cause: impl Display) -> Error {
        let text = code(piece);
        let is_field = |&(at, _): &(usize, &str)| {
            !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_')
                && text[at + field.len()..].trim_start().starts_with(':')
        };
        let within = text
            .match_indices(field)
            .find(is_field)
            .filter(|_| !field.is_empty())
            .map_or(0, |found| found.0);
        self.error_at(self.offset(text) + within, cause)
    }

    pub fn error_at(&self, offset: usize, cause: impl Display) -> Error {
        let (line, column) = self.line_and_column(offset);
        Error::at(&self.path, line, column, cause)
    }

    fn fields(&self) -> Result<Entries<'_>> {
        if self.text.trim().is_empty() {
            return Err(self.error_at(0, "the file is empty"));
        }
        self.parse_text(&self.text, 0)
    }

    fn parse_text<'a, T: Deserialize<'a>>(&self, text: &'a str, offset: usize) -> Result<T> {
        let extensions = Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES;
        ron::Options::default()
            .with_default_extension(extensions)
            .from_str(text)
            .map_err(|error| {
                let (start, within) = (self.line_and_column(offset), error.span.end);
                let column = if within.line == 1 {
                    start.1 + within.col - 1
                } else {
                    within.col
                };
                let next = text
                    .lines()
                    .nth(within.line - 1)
                    .and_then(|line| line.chars().nth(within.col - 1));
                Error::at(
                    &self.path,
                    start.0 + within.line - 1,
                    column,
                    explain(error.code, next),
                )
            })
    }

    /// Where a piece of the file's own text starts.
    pub fn offset(&self, piece: &str) -> usize {
        piece.as_ptr().addr() - self.text.as_ptr().addr()
    }

    fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        (
            before.matches('\n').count() + 1,
            before.chars().rev().take_while(|&c| c != '\n').count() + 1,
        )
    }
}

/// A piece's text without the space and comments round it.
pub fn code(piece: &RawValue) -> &str {
    piece.trim().get_ron()
}

/// `next` is the character at which parsing stopped.
fn explain(error: ron::Error, next: Option<char>) -> String {
    use ron::Error::*;
    match error {
        NoSuchStructField {
            expected: [],
            found,
            ..
        } => format!("there is no field `{found}`; this takes none"),
        NoSuchStructField {
            expected, found, ..
        } => unknown("field", &found, expected.iter().copied()),
        NoSuchEnumVariant {
            expected,
            found,
            outer,
        } => unknown(
            &outer.unwrap_or("choice".into()).to_lowercase(),
            &found,
            expected.iter().copied(),
        ),
        MissingStructField { field, .. } => format!("the field `{field}` is missing"),
        ExpectedDifferentStructName { expected, found } => {
            format!("this is a {found}, where a {expected} is needed")
        }
        ExpectedComma if next == Some('.') => "a whole number is needed here".into(),
        UnexpectedChar('$') => "hexadecimal is written with `0x` here, not `$`".into(),
        InvalidEscape(_) => {
            "a `\\` in a string starts an escape; in a path, write `/` or `\\\\`".into()
        }
        ExceededRecursionLimit => "this is nested too deeply".into(),
        Eof => "the file ends too soon".into(),
        other => {
            let mut message = other.to_string();
            if let Some(first) = message.get_mut(..1) {
                first.make_ascii_lowercase();
            }
            message
        }
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for Entries<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'de: 'a, 'a> Visitor<'de> for Entries<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("names with values")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
