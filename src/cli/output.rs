//! What the commands print. Results go to standard output, and everything else to standard error.

use super::Outcome;
use crate::error::Error;
use crate::host::output::harmless;
pub use crate::host::output::message;
use crate::machine::Machine;
use crate::signal::Warning;
use serde_json::{Value, json};
use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering};

static RESULT_WAS_LOST: AtomicBool = AtomicBool::new(false);

/// A closed pipe is no fault: whoever was reading has seen enough.
pub fn result(text: impl Display) {
    if let Err(fault) = writeln!(std::io::stdout(), "{}", harmless(text))
        && fault.kind() != ErrorKind::BrokenPipe
        && !RESULT_WAS_LOST.swap(true, Ordering::Relaxed)
    {
        error(&Error::io("standard output".as_ref(), "written", &fault));
    }
}

pub fn result_was_lost() -> bool {
    RESULT_WAS_LOST.load(Ordering::Relaxed)
}

pub fn error(error: &Error) -> Outcome {
    message(format_args!("error: {error}"));
    Outcome::BadInput
}

pub fn notes(notes: &[String]) {
    notes
        .iter()
        .for_each(|note| message(format_args!("note: {note}")));
}

/// Prints warnings, and returns them as the report has them.
pub fn warnings<'a>(
    warnings: impl Iterator<Item = (&'a str, &'a Warning)>,
    machine: Option<&Machine>,
) -> Vec<Value> {
    let entry = |(part, warning): (&str, &Warning)| {
        message(format_args!(
            "warning: {}",
            machine.map_or(format!("{part}: {warning}"), |machine| machine
                .describe(part, warning))
        ));
        let source = machine.and_then(|machine| machine.source_of(part, warning));
        let (file, line) = source
            .map(|(file, line)| (file.path.to_string_lossy(), line))
            .unzip();
        let Warning {
            code,
            count,
            time,
            pc,
            message,
            ..
        } = warning;
        json!({"code": code, "part": part, "count": count, "time_s": time.as_seconds(), "pc": pc, "file": file, "line": line, "message": message})
    };
    warnings.map(entry).collect()
}
