//! Each kernel by itself, for the benchmark.

use super::decoder::{Decoder, Filter, Input};
use super::deflection::{Deflection, Raster, ScanRate};
use super::doubler::Doubler;
use super::encoder::encode;
use super::ntsc::{Composite, Line};
use super::separator::Separator;
use super::sources::Programme;
use super::tube::Tube;
use super::{RgbLine, RgbLines, vhs};
use std::hint::black_box;

type Stage = (&'static str, Box<dyn FnMut(u64)>);

fn stage(name: &'static str, mut work: impl FnMut(Line) + 'static) -> Stage {
    (
        name,
        Box::new(move |field| {
            (Line::first_of(field).0..Line::first_of(field + 1).0)
                .map(Line)
                .for_each(&mut work)
        }),
    )
}

/// One that works only on the picture, and is given a line of bars with the right row and time.
fn picture_stage(name: &'static str, mut work: impl FnMut(Line, &mut RgbLine) + 'static) -> Stage {
    let mut picture = RgbLine::BLACK;
    Programme::Bars.draw(0, 0, &mut picture.pixels);
    stage(name, move |line| {
        if let Some(row) = line.row() {
            (picture.row, picture.start) = (row.max(0), line.start());
            work(line, black_box(&mut picture));
        }
    })
}

/// Each does one field's work. They are given the fields in order.
pub fn stages() -> Vec<Stage> {
    let source = |name, programme: Programme| {
        picture_stage(name, move |line, picture| {
            programme.draw(line.field(), picture.row as usize, &mut picture.pixels)
        })
    };
    let mut bars = [Composite::BLANK, Composite::BLANK];
    (60..)
        .zip(&mut bars)
        .for_each(|(line, bars)| encode(Line(line), Some(&RgbLine::BLACK), &mut bars.samples));
    let decoder = |name, filter| {
        let (mut decoder, mut raster, mut out, bars) = (
            Decoder::default(),
            Raster::default(),
            RgbLines::default(),
            bars.clone(),
        );
        let mut deflection = Deflection::new(ScanRate::Normal);
        decoder.controls.filter = filter;
        stage(name, move |line| {
            deflection.run(line, &[], &mut raster);
            out.clear();
            decoder.decode(
                line,
                Input::Composite(&bars[line.0 as usize % 2].samples),
                &raster,
                black_box(&mut out),
            );
        })
    };
    let doubler = |name, is_adaptive| {
        let (mut doubler, mut out) = (Doubler::default(), RgbLines::default());
        doubler.is_adaptive = is_adaptive;
        picture_stage(name, move |_, picture| {
            (out.clear(), doubler.double(picture, black_box(&mut out))).1
        })
    };
    let ([mut encoded, mut played], [to_separate, to_record]) = (bars.clone(), bars.clone());
    let (mut separator, mut pulses, mut track) = (Separator::default(), Vec::new(), [0; _]);
    let (mut tube, mut lines, mut player) =
        (Tube::default(), RgbLines::default(), vhs::Player::default());
    let transport = vhs::Transport {
        speed: vhs::Speed::Sp,
        pace: 1.0,
        tracking: 0.0,
        place: 0,
    };
    vec![
        source("Sunset", Programme::Sunset),
        source("Harbour", Programme::Harbour(Default::default())),
        picture_stage("Encoder", move |line, picture| {
            encode(line, Some(picture), black_box(&mut encoded.samples))
        }),
        stage("Sync separator", move |line| {
            separator.separate(line, &to_separate.samples, black_box(&mut pulses))
        }),
        decoder("Deflection and notch decoder", Filter::Notch),
        decoder("Deflection and comb decoder", Filter::Comb),
        decoder("Deflection and adaptive decoder", Filter::Adaptive),
        doubler("Line doubler", false),
        doubler("Adaptive line doubler", true),
        stage("Tube, at double speed", move |line| {
            lines.clear();
            line.row()
                .into_iter()
                .flat_map(|row| [row - 1, row])
                .for_each(|row| _ = lines.push(line.start(), row, false));
            tube.draw(line, &lines);
        }),
        picture_stage("Tape, recording", move |line, _| {
            vhs::record(
                line,
                &to_record.samples,
                vhs::Speed::Sp,
                black_box(&mut track),
            )
        }),
        stage("Tape, playing", move |line| {
            player.play(
                line,
                Some(&[128; _]),
                true,
                &transport,
                black_box(&mut played.samples),
            )
        }),
    ]
}
