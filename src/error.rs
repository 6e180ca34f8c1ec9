//! What is wrong with a user's input, and where.

use std::fmt;
use std::path::{Path, PathBuf};

pub type Result<T> = std::result::Result<T, Error>;

/// Bad input. It prints as `file:line:column: cause`, with as much of the place as is known.
#[derive(Clone, Debug, thiserror::Error)]
pub struct Error {
    file: Option<PathBuf>,
    line_and_column: Option<(usize, usize)>,
    cause: String,
}

impl Error {
    /// For a fault that lies in no file.
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self {
            file: None,
            line_and_column: None,
            cause: cause.to_string(),
        }
    }

    /// Says that there is no `kind` called `name`, and suggests the nearest of the `known` names.
    pub(crate) fn unknown<'a>(
        kind: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        Self::new(unknown(kind, name, known))
    }

    pub(crate) fn in_file(file: &Path, cause: impl fmt::Display) -> Self {
        Self {
            file: Some(file.into()),
            ..Self::new(cause)
        }
    }

    /// `verb` is what could not be done to the file: "read" or "written".
    pub(crate) fn io(file: &Path, verb: &str, error: &std::io::Error) -> Self {
        let reason = error.to_string().to_lowercase();
        Self::in_file(
            file,
            format!(
                "it cannot be {verb}: {}",
                reason.split(" (os error").next().unwrap_or_default()
            ),
        )
    }

    pub(crate) fn cause(&self) -> &str {
        &self.cause
    }

    /// Lines and columns count from 1.
    pub(crate) fn at(file: &Path, line: usize, column: usize, cause: impl fmt::Display) -> Self {
        Self {
            line_and_column: Some((line, column)),
            ..Self::in_file(file, cause)
        }
    }
}

// These two let code that still passes its errors as text meet code that no longer does.
impl From<String> for Error {
    fn from(cause: String) -> Self {
        Self::new(cause)
    }
}

impl From<Error> for String {
    fn from(error: Error) -> Self {
        error.to_string()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (&self.file, self.line_and_column) {
            (Some(file), Some((line, column))) => {
                write!(f, "{}:{line}:{column}: ", file.display())?
            }
            (Some(file), None) => write!(f, "{}: ", file.display())?,
            (None, _) => {}
        }
        f.write_str(&self.cause)
    }
}

/// Says that there is no `kind` called `name`, and suggests the nearest of those that there are.
pub fn unknown<'a>(kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<_> = known.into_iter().collect();
    let name: String = name.chars().take(60).collect();
    let likeness = |other: &str| {
        let (a, b) = (name.to_lowercase(), other.to_lowercase());
        if strsim::osa_distance(&a, &b) <= 1 && a.len() > 2 {
            0.99
        } else {
            strsim::jaro_winkler(&a, &b)
        }
    };
    let hint = match known
        .iter()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
    {
        None => String::new(),
        Some(nearest) if likeness(nearest) > 0.8 => format!("; did you mean `{nearest}`?"),
        Some(_) if known.len() > 50 => String::new(),
        Some(_) => format!("; the choices are {}", known.join(", ")),
    };
    format!("there is no {kind} `{name}`{hint}")
}
