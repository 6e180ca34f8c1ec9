//! Each kernel by itself, for the benchmark.

use super::decoder::{Decoder, Filter, Input};
use super::deflection::{Deflection, Raster, ScanRate};
use super::doubler::Doubler;
use super::encoder::encode;
use super::ntsc::{Composite, Line};
use super::rgb::{RgbLine, RgbLines};
use super::separator::Separator;
use super::sources::Programme;
use super::tube::Tube;
use super::vhs;
use std::hint::black_box;

/// Does one field's work, given the field's number.
type Work = Box<dyn FnMut(u64)>;

/// Each kernel's name, and a function that does one field of its work. The fields must be given in order.
pub fn stages() -> Vec<(&'static str, Work)> {
    let new_tape = vhs::Transport::playing(vhs::Speed::Sp, 0);
    let searching = vhs::Transport {
        pace: 5.0,
        ..new_tape
    };
    let mut worn_tape = new_tape;
    worn_tape.character.wear = 1.0;
    vec![
        ("Sunset", source(Programme::Sunset)),
        ("Harbour", source(Programme::Harbour(Default::default()))),
        ("Encoder", encoder()),
        ("Sync separator", separator()),
        ("Deflection and notch decoder", decoder(Filter::Notch)),
        ("Deflection and comb decoder", decoder(Filter::Comb)),
        ("Deflection and adaptive decoder", decoder(Filter::Adaptive)),
        ("Line doubler", doubler(Doubler::default())),
        ("Adaptive line doubler", adaptive_doubler()),
        ("Tube, at double speed", tube()),
        ("Tape, recording", recorder()),
        ("Tape, playing", player(new_tape)),
        ("Tape, searching", player(searching)),
        ("Tape, playing with wear", player(worn_tape)),
    ]
}

fn on_every_line(mut work: impl FnMut(Line) + 'static) -> Work {
    Box::new(move |field| {
        for line in Line::first_of(field).0..Line::first_of(field + 1).0 {
            work(Line(line));
        }
    })
}

/// Runs `work` only on the lines of the picture, and gives it a line of bars with the right row and time.
fn on_every_row(mut work: impl FnMut(Line, &mut RgbLine) + 'static) -> Work {
    let mut picture = RgbLine::BLACK;
    Programme::Bars.draw(0, 0, &mut picture.pixels);
    on_every_line(move |line| {
        if let Some(row) = line.row() {
            picture.row = row.max(0);
            picture.start = line.start();
            work(line, black_box(&mut picture));
        }
    })
}

/// A line of black picture, with its sync and burst.
fn black_line(line: Line) -> Composite {
    let mut signal = Composite::BLANK;
    encode(line, Some(&RgbLine::BLACK), &mut signal.samples);
    signal
}

/// Two lines from within the picture, whose subcarriers have opposite polarities.
const EVEN_LINE: Line = Line(60);
const ODD_LINE: Line = Line(61);

fn source(programme: Programme) -> Work {
    on_every_row(move |line, picture| {
        programme.draw(line.field(), picture.row as usize, &mut picture.pixels);
    })
}

fn encoder() -> Work {
    let mut out = Composite::BLANK;
    on_every_row(move |line, picture| encode(line, Some(picture), black_box(&mut out.samples)))
}

fn separator() -> Work {
    let signal = black_line(EVEN_LINE);
    let mut separator = Separator::default();
    let mut pulses = Vec::new();
    on_every_line(move |line| separator.separate(line, &signal.samples, black_box(&mut pulses)))
}

fn decoder(filter: Filter) -> Work {
    let signals = [black_line(EVEN_LINE), black_line(ODD_LINE)];
    let mut deflection = Deflection::new(ScanRate::Normal);
    let mut raster = Raster::default();
    let mut decoder = Decoder::default();
    decoder.controls.filter = filter;
    let mut out = RgbLines::default();
    on_every_line(move |line| {
        deflection.run(line, &[], &mut raster);
        out.clear();
        let input = Input::Composite(&signals[line.0 as usize % 2].samples);
        decoder.decode(line, input, &raster, black_box(&mut out));
    })
}

fn doubler(mut doubler: Doubler) -> Work {
    let mut out = RgbLines::default();
    on_every_row(move |_, picture| {
        out.clear();
        doubler.double(picture, black_box(&mut out));
    })
}

fn adaptive_doubler() -> Work {
    let mut adaptive = Doubler::default();
    adaptive.is_adaptive = true;
    doubler(adaptive)
}

fn tube() -> Work {
    let mut tube = Tube::default();
    let mut lines = RgbLines::default();
    on_every_line(move |line| {
        lines.clear();
        if let Some(row) = line.row() {
            lines.push(line.start(), row - 1, false);
            lines.push(line.start(), row, false);
        }
        tube.draw(line, &lines);
    })
}

fn recorder() -> Work {
    let signal = black_line(ODD_LINE);
    let mut track = [0; _];
    on_every_row(move |line, _| {
        vhs::record(line, &signal.samples, vhs::Speed::Sp, black_box(&mut track));
    })
}

fn player(transport: vhs::Transport) -> Work {
    const GREY_TRACK: vhs::Track = [128; _];
    let mut player = vhs::Player::default();
    let mut out = Composite::BLANK;
    on_every_line(move |line| {
        let out = black_box(&mut out.samples);
        player.play(line, Some(&GREY_TRACK), true, &transport, out);
    })
}
