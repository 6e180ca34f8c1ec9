//! `overscan film`, which puts a clip or a photograph through the camcorder and its tape.

use super::outcome::Outcome;
use super::output;
use crate::error::{Error, Result};
use crate::host::interrupt;
use crate::scene::pictures::Fit;
use crate::video::vhs::{Character, Speed};
use crate::workbench::film::{Film, Options, Progress, clock};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressStyle};
use std::ops::ControlFlow;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A video, a photograph, or a folder of pictures
    #[arg(value_name = "IN")]
    clip: PathBuf,
    /// A video (.mp4 with sound, .gif or .y4m), or a still (.png or .jpg)
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The date and time of the first frame, or only the date [default: 1989-07-14 16:05, or the design's own]
    #[arg(long, value_name = "DATE")]
    date: Option<String>,
    /// Show no date and time
    #[arg(long, conflicts_with_all = ["date", "design"])]
    no_date: bool,
    /// Show this title for the first few seconds
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Run this overlay design on the camcorder, in place of the date and time
    #[arg(long, value_name = "FILE")]
    design: Option<PathBuf>,
    /// The tape's speed; a slower tape is softer and noisier
    #[arg(long, default_value = "sp", ignore_case = true, value_parser = speed_parser())]
    speed: Speed,
    /// How many tapes the picture goes through, from 1 to 10; 2 is a copy of the original
    #[arg(long, value_name = "N", default_value_t = 1, allow_negative_numbers = true, value_parser = generations)]
    generations: u8,
    /// How worn the tapes are, from 0 to 1
    #[arg(long, value_name = "AMOUNT", default_value_t = 0.0, allow_negative_numbers = true, value_parser = wear)]
    wear: f32,
    /// What to do with a picture that is not 4:3
    #[arg(long, default_value = "fill", ignore_case = true)]
    fit: Fit,
    /// Allow OUT to replace a picture or a video that is not an earlier film
    #[arg(long)]
    overwrite: bool,
}

fn speed_parser() -> impl TypedValueParser<Value = Speed> {
    PossibleValuesParser::new(["sp", "lp", "ep"]).map(|name| match name.to_lowercase().as_str() {
        "lp" => Speed::Lp,
        "ep" => Speed::Ep,
        _ => Speed::Sp,
    })
}

fn generations(text: &str) -> Result<u8> {
    match text.parse() {
        Ok(count) if Options::GENERATIONS.contains(&count) => Ok(count),
        _ => {
            let most = Options::GENERATIONS.end();
            Err(Error::new(format!(
                "it must be a whole number from 1 to {most}"
            )))
        }
    }
}

fn wear(text: &str) -> Result<f32> {
    match text.parse() {
        Ok(amount) if Character::RANGE.contains(&amount) => Ok(amount),
        _ => Err(Error::new("it must be a number from 0 to 1")),
    }
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let mut options = Options {
        shows_date: !arguments.no_date,
        title: arguments.title.clone().unwrap_or_default(),
        design: arguments.design.clone(),
        speed: arguments.speed,
        generations: arguments.generations,
        wear: arguments.wear,
        fit: arguments.fit,
        overwrite: arguments.overwrite,
        ..Options::default()
    };
    if let Some(date) = &arguments.date {
        options.set_date(date)?;
    }
    let film = Film::prepare(&arguments.clip, &arguments.output, &options)?;
    interrupt::catch();

    let bar = progress_bar()?;
    let recorded = film.record(|progress| {
        show_progress(&bar, progress);
        if interrupt::is_requested() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    bar.finish_and_clear();
    let report = recorded?;

    output::notes(&report.notes);
    let name = arguments.output.display();
    match report.length {
        Some(length) => output::result(format_args!("Filmed {} to {name}", clock(length))),
        None => output::result(format_args!("Filmed a still to {name}")),
    }
    if report.was_stopped {
        return Ok(Outcome::Interrupted);
    }
    Ok(Outcome::Success)
}

/// The bar draws itself only on a terminal.
fn progress_bar() -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("{wide_bar} {msg}").map_err(Error::new)?;
    Ok(ProgressBar::no_length().with_style(style))
}

fn show_progress(bar: &ProgressBar, progress: Progress) {
    if let Some(whole) = progress.whole {
        bar.set_length(whole.as_ns());
    }
    bar.set_position(progress.filmed.as_ns());
    bar.set_message(progress.to_string());
}
