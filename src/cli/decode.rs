//! `overscan decode`.

use super::{Outcome, output};
use crate::error::{Error, Result};
use crate::host::export;
use crate::machine::{Demand, Machine};
use crate::scene::document::Document;
use crate::scene::samples::SampleFile;
use crate::scene::{Changes, Scene};
use crate::time::Time;
use std::path::PathBuf;

/// The receiver finds sync within this many fields, wherever the file starts.
const LOCKING_FIELDS: u64 = 6;

/// As a scene names them.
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

pub fn run(
    Arguments {
        file,
        png,
        fields,
        filter,
    }: &Arguments,
) -> Result<Outcome> {
    let length = SampleFile::open(file)?.fields();
    let fields = fields.unwrap_or(length.min(4));
    if fields > length {
        return Err(Error::in_file(
            file,
            format!("it has only {length} fields in whole frames"),
        ));
    }
    let name = ron::to_string(&file.file_name().unwrap_or_default().to_string_lossy())
        .map_err(Error::new)?;
    let scene = format!(
        r#"Scene(parts: {{"file": CompositeFile(file: {name}), "sync": SyncSeparator, "raster": Deflection(scan: Double),
            "decoder": Decoder(filter: {filter:?}), "doubler": LineDoubler, "screen": Tube}},
            video: [["file", "sync", "raster", "decoder", "doubler", "screen"], ["file", "decoder"], ["raster", "doubler"]])"#
    );
    let mut machine = Scene::build(&Document::new(file, &scene), &Changes::default())?.machine;
    // A short file goes round until the receiver has locked.
    let end = Time::FIELD
        * (fields
            + if length < LOCKING_FIELDS {
                LOCKING_FIELDS.next_multiple_of(length)
            } else {
                0
            });
    machine.run_until(Machine::warm_up_for(end));
    machine.set_demand(Demand {
        pictures: true,
        sound: false,
    });
    machine.run_until(end);
    export::write_png(png, machine.tube(None).map_err(Error::new)?.picture())?;
    output::result(format_args!("{}: {length} fields", file.display()));
    Ok(Outcome::Success)
}
