//! What is wrong with a part's description in a scene.

use crate::error::Error;
use std::fmt::Display;

/// A mistake in a part's description. The user sees it with the file, the line and the column.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub struct FieldError {
    pub(crate) field: &'static str,
    cause: String,
}

impl FieldError {
    /// `field` is the name of the field at fault, or is empty if no one field is.
    pub fn new(field: &'static str, cause: impl Display) -> Self {
        Self {
            field,
            cause: cause.to_string(),
        }
    }

    /// For `map_err`: makes any error the fault of a field.
    pub(crate) fn in_field(field: &'static str) -> impl Fn(Error) -> Self {
        move |error| Self::new(field, error)
    }
}
