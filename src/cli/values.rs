//! Kinds of option value that several commands take.

use crate::error::{Error, Result};
use std::fmt::Display;
use std::num::NonZero;
use std::str::FromStr;

/// Reads `NAME=VALUE` as a name and a value.
pub fn assignment<T: FromStr<Err: Display>>(text: &str) -> Result<(String, T)> {
    match text.split_once('=') {
        Some((name, value)) if !value.is_empty() => {
            let value = value.parse().map_err(Error::new)?;
            Ok((name.into(), value))
        }
        _ => Err(Error::new("it needs a name, `=` and a value")),
    }
}

/// The value of `--threads`, which by default is one for each processor.
pub fn thread_count(requested: Option<NonZero<usize>>) -> usize {
    match requested {
        Some(count) => count.get(),
        None => std::thread::available_parallelism().map_or(1, NonZero::get),
    }
}
