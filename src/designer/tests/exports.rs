//! Streams, and exported firmware running on its board.

use super::parse;
use super::random::{self, Dice, SEEDS};
use crate::chips::upd6144::Assumed;
use crate::chips::upd6144::Upd6144;
use crate::designer::preview::Preview;
use crate::designer::{project, source};
use crate::machine::parts::tube;
use crate::machine::tools::displays;
use crate::machine::{Demand, Machine};
use crate::scene::design::Design;
use crate::scene::design::field::Shows;
use crate::scene::design::page::Page;
use crate::scene::design::stream::Stream;
use crate::scene::document::Document;
use crate::scene::{Changes, Scene};
use crate::time::Time;
use crate::video::sources::Programme;
use crate::workbench::project::Language;
use proptest::prelude::*;
use std::path::Path;

/// A call of an exported routine.
struct Call {
    routine: String,
    arguments: Vec<u16>,
}

impl Call {
    fn without_arguments(routine: &str) -> Self {
        Self {
            routine: routine.to_owned(),
            arguments: Vec::new(),
        }
    }
}

/// Shows the first page and then the last, and gives each field the sample that it has in `changed`.
fn calls_that_show(design: &Design, changed: &Page, language: Language) -> Vec<Call> {
    let names = source::names(design);
    let last = names.last().unwrap();
    let mut calls = vec![
        Call::without_arguments(&names[0].show),
        Call::without_arguments(&last.show),
    ];
    for (name, field) in last.fields.iter().zip(&changed.fields) {
        calls.push(Call {
            routine: name.clone(),
            arguments: sample_arguments(&field.shows, language),
        });
    }
    calls
}

fn sample_arguments(shows: &Shows, language: Language) -> Vec<u16> {
    match shows {
        Shows::Counter { sample, .. } if language == Language::Asm => {
            vec![sample & 0xFF, sample >> 8]
        }
        Shows::Counter { sample, .. } => vec![*sample],
        Shows::Clock { sample } => {
            let numbers = sample.split(':');
            numbers.map(|number| number.parse().unwrap()).collect()
        }
        Shows::Bar { sample, .. } | Shows::Choice { sample, .. } => vec![u16::from(*sample)],
        Shows::Date { .. } | Shows::Battery { .. } => unreachable!("these have no routine"),
    }
}

fn main_in_c(calls: &[Call]) -> String {
    let mut text = "#include \"design.h\"\nvoid main(void) {\n".to_owned();
    for Call { routine, arguments } in calls {
        let arguments: Vec<String> = arguments.iter().map(|value| format!("{value}u")).collect();
        text += &format!("{routine}({});\n", arguments.join(", "));
    }
    text + "}\n"
}

fn main_in_assembly(calls: &[Call]) -> String {
    let mut text = "reset: ldx #$FF\ntxs\n".to_owned();
    for Call { routine, arguments } in calls {
        text += &format!(".import {routine}\n");
        for (value, register) in arguments.iter().zip(['a', 'x', 'y']) {
            text += &format!("ld{register} #{value}\n");
        }
        text += &format!("jsr {routine}\n");
    }
    text + ": bra :-\nnmi: rti\n.segment \"VECTORS\"\n.addr nmi, reset, nmi\n"
}

/// Exports a project whose main program makes those calls, and builds its board.
fn board(design: &Design, language: Language, calls: &[Call], folder: &Path) -> Machine {
    let mut project = project::project(design, language).unwrap();
    match language {
        Language::Asm => project.set("main.s", main_in_assembly(calls)),
        Language::C => project.set("main.c", main_in_c(calls)),
    }
    project.write(folder).unwrap();
    let changes = Changes {
        picture: Some("bars".into()),
        ..Changes::default()
    };
    let scene = Scene::open(folder, &changes).unwrap();
    assert!(scene.notes.is_empty(), "{:?}", scene.notes);
    scene.machine
}

fn check_that_exports_match_the_preview(seed: u32, folder: &Path) {
    let mut dice = Dice::new(seed);
    let design = dice.design();
    let mut changed = design.pages.last().unwrap().clone();
    for field in &mut changed.fields {
        dice.change_sample(&mut field.shows);
    }
    let view = design.usual_view();
    let mut preview = Preview::new(&design, &[view], Some(Programme::Bars)).unwrap();
    preview.show(&design, &changed);
    // The two lengths catch blinking characters in different phases.
    preview.run(4 + dice.below(2) as u64 * 12);
    let expected = preview.picture(view);
    assert!(expected != *preview.footage());

    for (language, name) in [(Language::Asm, "asm"), (Language::C, "c")] {
        let calls = calls_that_show(&design, &changed, language);
        let mut machine = board(&design, language, &calls, &folder.join(name));
        machine.set_demand(Demand {
            pictures: true,
            sound: false,
        });
        machine.run_until(Time::FIELD * preview.field());
        assert_eq!(
            displays::find(&machine, None).unwrap().text(),
            preview.chip().text()
        );
        assert!(
            *tube::find(&machine, None).unwrap().picture() == expected,
            "{name}"
        );
        let warnings = machine.warnings().map(|(_, warning)| warning.to_string());
        assert_eq!(warnings.collect::<Vec<_>>(), Vec::<String>::new());
    }
}

proptest! {
    #![proptest_config(random::config())]

    #[test]
    fn exported_assembly_and_c_give_the_previews_pixels_on_the_board(seed in SEEDS) {
        if let Some(folder) = crate::testing::with_cc65() {
            check_that_exports_match_the_preview(seed, folder.path());
        }
    }
}

#[test]
fn a_stream_has_the_data_sheets_commands_and_strobes_what_repeats() {
    let line = r#"(text: "AA1", colours: "rrg", blink: "  *", size: 2)"#;
    let design = parse(&format!("Overlay(pages: [(h: 2, v: 4, lines: [{line}])])"));
    let stream = Stream::of(&design, &design.pages[0], &Assumed::default());

    let expected: [&[u8]; 8] = [
        &[0xFD, 0xE0],             // Reset, and display off.
        &[0xFE, 0xC2, 0x64, 0x90], // Bank 1, H, V, and the size of line 0.
        &[0xFC, 0xC8, 0xF7],       // Bank 0, the background, and the blink.
        &[0x90, 0xA0],             // Line 0, column 0.
        &[0x84, 0x11, 0x41],       // Red, "A", and one bare strobe.
        &[0x8A, 0x01],             // Blinking green, and "1".
        &[0x3F, 0x5F, 0x5F, 0x5E], // An empty cell, and 92 bare strobes.
        &[0xE7, 0x40],             // Display on, and the end.
    ];
    assert_eq!(stream.packed(), expected.concat());
    let read_back = crate::scene::stream::parse("a".as_ref(), &stream.text()).unwrap();
    assert_eq!(read_back, stream.strobes());
}

#[test]
fn the_time_to_send_a_page_is_within_two_per_cent_of_the_boards() {
    let Some(folder) = crate::testing::with_cc65() else {
        return;
    };
    let document = Document::read("builtin:overlays/vcr-menu.ron".as_ref()).unwrap();
    let design = Design::parse(&document).unwrap();

    // A branch across a page boundary takes a cycle more, so the time depends on where the linker puts the loop that
    // shifts the bits. It cannot straddle a boundary in both of these places.
    let here = cycles_to_show_the_menu(&design, 0, &folder.path().join("a"));
    let further_on = cycles_to_show_the_menu(&design, 128, &folder.path().join("b"));
    let taken = here.min(further_on);

    let said = Stream::of(&design, &design.pages[0], &Assumed::default()).cycles();
    assert!(taken.abs_diff(said.into()) < taken / 50, "{taken} {said}");
}

/// `padding` is a number of unused bytes, which come before the library in the ROM.
fn cycles_to_show_the_menu(design: &Design, padding: usize, folder: &Path) -> u64 {
    let main = main_in_assembly(&[Call::without_arguments("vcr_show_menu")]);
    let mut project = project::project(design, Language::Asm).unwrap();
    project.set("main.s", format!(".res {padding}\n{main}"));
    project.write(folder).unwrap();
    let mut machine = Scene::open(folder, &Changes::default()).unwrap().machine;
    machine.run_until(Time::FIELD * 3);

    let display = machine.chip::<Upd6144>(None).unwrap();
    let last_strobe = display.strobes().back().unwrap().time;
    machine.cpu(None).unwrap().clock().cycle_from(last_strobe)
}
