//! `overscan decode`, which shows a file of composite samples as the television would.

use super::outcome::Outcome;
use super::output;
use crate::error::{Error, Result};
use crate::host::export;
use crate::host::guard::{Guard, InputWatch, Output};
use crate::machine::parts::tube;
use crate::machine::{Demand, Machine};
use crate::scene::document::Document;
use crate::scene::samples::SampleFile;
use crate::scene::{Changes, Scene};
use crate::time::Time;
use std::path::{Path, PathBuf};

/// The receiver finds sync within this many fields, wherever the file starts.
const LOCKING_FIELDS: u64 = 6;
const DEFAULT_FIELDS: u64 = 4;

/// The variants have the names that a scene gives the decoder's filters.
#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Filter {
    Notch,
    #[default]
    Comb,
    Adaptive,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// 16-bit samples at 14,318,182 Hz: .s16, .u16 or .tbc
    file: PathBuf,
    /// Write the picture
    #[arg(long, value_name = "FILE")]
    png: PathBuf,
    /// The picture is the last that is whole after this many of the file's fields [default: 4, or all of a shorter file]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    fields: Option<u64>,
    /// How colour is separated from luminance
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    filter: Filter,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let file = &arguments.file;
    let watch = InputWatch::start();
    let length = SampleFile::open(file)?.fields();
    Guard::new(watch.finish()).admit(&arguments.png, Output::Picture)?;
    let mut fields = arguments.fields.unwrap_or(length.min(DEFAULT_FIELDS));
    if fields > length {
        return Err(Error::in_file(
            file,
            format!("it has only {length} fields in whole frames"),
        ));
    }
    if length < LOCKING_FIELDS {
        // A short file loops until the receiver has locked.
        fields += LOCKING_FIELDS.next_multiple_of(length);
    }

    let document = receiver_scene(file, arguments.filter)?;
    let mut machine = Scene::build(&document, &Changes::default())?.machine;
    let end = Time::FIELD * fields;
    machine.run_until(Machine::warm_up_for(end));
    machine.set_demand(Demand {
        pictures: true,
        sound: false,
    });
    machine.run_until(end);

    let tube = tube::find(&machine, None).map_err(Error::new)?;
    export::write_png(&arguments.png, tube.picture())?;
    output::result(format_args!("{}: {length} fields", file.display()));
    Ok(Outcome::Success)
}

/// A scene that plays `file` into a television's receiver. The scene stands beside the file, and so finds it by name.
fn receiver_scene(file: &Path, filter: Filter) -> Result<Document> {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let quoted_name = ron::to_string(&name).map_err(Error::new)?;
    let text = format!(
        r#"Scene(
            parts: {{
                "file": CompositeFile(file: {quoted_name}),
                "sync": SyncSeparator,
                "raster": Deflection(scan: Double),
                "decoder": Decoder(filter: {filter:?}),
                "doubler": LineDoubler,
                "screen": Tube,
            }},
            video: [
                ["file", "sync", "raster", "decoder", "doubler", "screen"],
                ["file", "decoder"],
                ["raster", "doubler"],
            ],
        )"#
    );
    Ok(Document::new(file, &text))
}
