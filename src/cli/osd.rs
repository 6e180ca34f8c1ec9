//! `overscan osd`.

use super::{Outcome, output};
use crate::chips::upd6144::{Assumed, Driver, Font, Options, Pins};
use crate::error::Result;
use crate::host::export;
use crate::scene::capture::Capture;
use crate::scene::{fonts, stream};
use crate::time::Clock;
use crate::video::keyer::draw_pins;
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// Hexadecimal bytes as text; `*` is a strobe with no new byte. Or a logic analyser's .vcd
    stream: PathBuf,
    /// Which of a capture's signals is data, clk, stb, hsync, vsync or hold [default: the one of that name]
    #[arg(long, value_name = "PIN=SIGNAL", value_delimiter = ',', value_parser = super::assignment::<String>)]
    pin: Vec<(String, String)>,
    /// The chip had already been reset, and its oscillator started, when the capture began
    #[arg(long)]
    running: bool,
    /// The chip's oscillator
    #[arg(long, value_name = "HZ", default_value_t = 7_000_000, value_parser = clap::value_parser!(u32).range(1_000_000..=20_000_000))]
    oscillator_hz: u32,
    /// Draw the raster, a pixel for each oscillator period and scan line; alpha is V_BLK
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// VSYNCs since power-on, which set the phase of the blink
    #[arg(long, value_name = "N", default_value_t = 0)]
    field: u64,
    /// A picture of 64 glyphs, 96 × 36 pixels or a multiple
    #[arg(long, value_name = "FILE")]
    font: Option<PathBuf>,
    /// The chip has the double-speed option, and a raster to match
    #[arg(long)]
    double_speed: bool,
    /// The chip has the mask-pulse option, so MP shows as red
    #[arg(long)]
    mask_pulse: bool,
    /// Print the text and the warnings as JSON
    #[arg(long)]
    json: bool,
    /// Exit with status 1 if there is any warning
    #[arg(long)]
    deny_warnings: bool,
}

pub fn run(arguments: &Arguments) -> Result<Outcome> {
    let mut driver = Driver::new(Options {
        oscillator: Clock::from_hz(arguments.oscillator_hz),
        double_speed: arguments.double_speed,
        mask_pulse: arguments.mask_pulse,
        font: arguments
            .font
            .as_deref()
            .map_or(Ok(Font::built_in()), fonts::read)?,
        assumed: Assumed::default(),
    });
    if arguments.running {
        driver.send([0xFD, 0xF1].map(Some));
    }
    if arguments
        .stream
        .extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("vcd"))
    {
        replay(
            Capture::open(&arguments.stream, &arguments.pin)?,
            &mut driver,
        )?;
    } else {
        driver.send(stream::read(&arguments.stream)?);
    }
    let picture = draw_pins(&driver.scan_field(arguments.field));
    if let Some(path) = &arguments.png {
        export::write_png(path, &picture)?;
    }

    let (text, warnings) = (
        driver.chip.text(),
        output::warnings(driver.warnings.iter().map(|warning| ("osd", warning)), None),
    );
    if arguments.json {
        let (width, height) = (picture.width(), picture.height());
        let report = json!({"width": width, "height": height, "parts": {"osd": {"text": text}}, "warnings": warnings});
        output::result(format_args!("{report:#}"));
    } else {
        text.iter()
            .for_each(|line| output::result(format_args!("|{line}|")));
    }
    Ok(if arguments.deny_warnings && !warnings.is_empty() {
        Outcome::Failure
    } else {
        Outcome::Success
    })
}

fn replay(capture: Capture, driver: &mut Driver) -> Result<()> {
    let mut levels = Pins::IDLE;
    if !capture.has(Pins::HSYNC) {
        output::notes(&[
            "the capture has no HSYNC, so write synchronisation is not checked".into(),
        ]);
        levels -= Pins::HSYNC;
    }
    let mut is_first = true;
    capture.play(levels, |time, pins| {
        driver.replay(time, pins, std::mem::take(&mut is_first))
    })?;
    driver.rest();
    Ok(())
}
