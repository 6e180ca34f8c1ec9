//! What every part of the benchmark measures with.

use crate::support::{Background, Folder};
use std::num::NonZeroUsize;
use std::ops::Range;
use std::process::Stdio;
use std::time::Instant;

/// How many times to repeat a measurement.
#[derive(Clone, Copy)]
pub struct Rounds {
    chosen: Option<NonZeroUsize>,
}

impl Rounds {
    pub fn new(chosen: Option<NonZeroUsize>) -> Self {
        Self { chosen }
    }

    /// The rounds that the user chose, or else the measurement's usual number.
    pub fn or(self, usual: usize) -> Range<usize> {
        0..self.chosen.map_or(usual, NonZeroUsize::get)
    }
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn seconds_of(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64()
}

/// Starts `run` in a build of the program, with its output discarded.
pub fn start_run(folder: &Folder, program: &str, arguments: &str, fields: u32) -> Background {
    let mut command = folder.command(program, &format!("run --fields {fields} {arguments}"));
    Background::spawn(command.stdout(Stdio::null()).stderr(Stdio::null()))
}

/// Times a run from start to exit.
pub fn ms_a_field(folder: &Folder, program: &str, arguments: &str, fields: u32) -> f64 {
    let seconds = seconds_of(|| {
        let mut run = start_run(folder, program, arguments, fields);
        let status = run.child().wait().unwrap();
        assert!(status.success(), "{arguments}");
    });
    1e3 * seconds / f64::from(fields)
}
