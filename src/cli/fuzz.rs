//! Damages a sample of each kind of file. It must be refused with a message, or else work.

use super::check::check;
use crate::designer::preview::Preview;
use crate::designer::{Design, judge, source};
use crate::machine::Demand;
use crate::machine::debug::{Expression, Symbols};
use crate::scene::document::Document;
use crate::scene::player::{Player, Status};
use crate::scene::scenario::Scenario;
use crate::scene::{Changes, Scene};
use crate::time::Time;
use crate::workbench::project::Language;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use std::path::{Path, PathBuf};

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/v1");
const NUMBERS: [&str; 14] = [
    "0",
    "1",
    "2",
    "15",
    "16",
    "63",
    "255",
    "256",
    "65535",
    "65536",
    "4294967295",
    "18446744073709551615",
    "-1",
    "1e38",
];
const WORDS: [&str; 16] = [
    "", "\"", "(", ")", "[", "]", ",", ":", "\n", "\\", "é", "\u{1b}", "NaN", "None", "/*", "true",
];

#[derive(Clone, Debug)]
enum Harm {
    /// The next run of digits.
    Number(&'static str),
    Splice(&'static str, usize),
    Byte(u8),
    RepeatLine,
    DropLine,
    Cut,
}

fn harms() -> impl Strategy<Value = Vec<(Index, Harm)>> {
    let harm = prop_oneof![
        8 => select(&NUMBERS).prop_map(Harm::Number),
        3 => (select(&WORDS), 0..4usize).prop_map(|(word, cut)| Harm::Splice(word, cut)),
        2 => any::<u8>().prop_map(Harm::Byte),
        2 => Just(Harm::RepeatLine),
        3 => Just(Harm::DropLine),
        1 => Just(Harm::Cut),
    ];
    prop::collection::vec((any::<Index>(), harm), 1..4)
}

/// Returns a folder of all the samples, and the one that was damaged. Of a long file, only the start is.
fn damaged(name: &str, harms: &[(Index, Harm)]) -> (tempfile::TempDir, PathBuf) {
    let (folder, mut bytes) = (
        tempfile::tempdir().unwrap(),
        std::fs::read(Path::new(SAMPLES).join(name)).unwrap(),
    );
    for other in ["font.png", "rom.hex", "labels.lbl"] {
        std::fs::copy(Path::new(SAMPLES).join(other), folder.path().join(other)).unwrap();
    }
    for (at, harm) in harms {
        let at = at.index(if bytes.len() > 20_000 {
            40
        } else {
            bytes.len() + 1
        });
        let next = |from: usize, is_it: fn(&u8) -> bool| {
            bytes[from..]
                .iter()
                .position(is_it)
                .map_or(bytes.len(), |found| from + found)
        };
        let (line, digits) = (
            next(at, |&byte| byte == b'\n'),
            next(at, u8::is_ascii_digit),
        );
        let line = line..next((line + 1).min(bytes.len()), |&byte| byte == b'\n');
        let (range, new): (_, Vec<u8>) = match *harm {
            Harm::Number(number) => (
                digits..next(digits, |byte| {
                    !byte.is_ascii_alphanumeric() && !b"._".contains(byte)
                }),
                number.into(),
            ),
            Harm::Splice(word, cut) => (at..(at + cut).min(bytes.len()), word.into()),
            Harm::Byte(byte) => (at..(at + 1).min(bytes.len()), vec![byte]),
            Harm::RepeatLine => (line.clone(), bytes[line].repeat(2)),
            Harm::DropLine => (line, Vec::new()),
            Harm::Cut => (at..bytes.len(), Vec::new()),
        };
        bytes.splice(range, new);
    }
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    (folder, path)
}

fn passes(path: &Path) -> Result<bool, TestCaseError> {
    let error = check(path).err().map(|error| error.to_string());
    prop_assert!(
        error
            .as_ref()
            .is_none_or(|error| error.starts_with(&*path.parent().unwrap().to_string_lossy())),
        "{error:?}"
    );
    Ok(error.is_none())
}

fn run_briefly(name: &Path, changes: &Changes) {
    let mut machine = Scene::open(name, changes).unwrap().machine;
    machine.set_demand(Demand::ALL);
    machine.run_until(Time::LINE * 60);
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn images(name in select(&["rom.hex", "rom.s19"]), harms in harms()) {
        passes(&damaged(name, &harms).1)?;
    }

    #[test]
    fn symbols(name in select(&["labels.lbl", "symbols.dbg"]), harms in harms()) {
        passes(&damaged(name, &harms).1)?;
    }

    #[test]
    fn streams_and_captures(name in select(&["stream.osd", "capture.vcd"]), harms in harms()) {
        passes(&damaged(name, &harms).1)?;
    }

    #[test]
    fn bindings_and_fonts(name in select(&["bindings.ron", "font.png"]), harms in harms()) {
        passes(&damaged(name, &harms).1)?;
    }

    #[test]
    fn tapes_and_videos(is_tape: bool, harms in harms()) {
        let (_folder, path) = damaged(if is_tape { "bars.tape" } else { "video.y4m" }, &harms);
        if passes(&path)? {
            let (tape, picture) = (is_tape.then(|| path.clone()), (!is_tape).then_some(path));
            run_briefly("camcorder".as_ref(), &Changes { tape, picture, ..Changes::default() });
        }
    }

    #[test]
    fn scenes(harms in harms()) {
        let (_folder, path) = damaged("scene.ron", &harms);
        passes(&path)?.then(|| run_briefly(&path, &Changes::default()));
    }

    #[test]
    fn scenarios(harms in harms()) {
        let (_folder, path) = damaged("scenario.ron", &harms);
        if passes(&path)? {
            let scenario = Scenario::parse(Document::read(&path).unwrap()).unwrap();
            let mut machine = scenario.scene().unwrap().machine;
            let mut player = Player::new(scenario.into(), &mut machine).unwrap();
            while machine.now() < Time::FIELD * 4 && matches!(player.poll(&mut machine), Status::Playing) {
                machine.run_line();
            }
        }
    }

    #[test]
    fn designs(harms in harms()) {
        let (_folder, path) = damaged("design.ron", &harms);
        if passes(&path)? {
            let design = Design::parse(&Document::read(&path).unwrap()).unwrap();
            prop_assert!(Design::parse(&Document::new(&path, &design.to_ron(&path))).unwrap() == design);
            let mut preview = Preview::new(&design, &[], None).unwrap();
            preview.show(&design, &design.pages[0]);
            judge::describe(&design, &design.pages[0], &judge::judge(&design, &design.pages[0], &preview, 8));
            prop_assert!(source::write(&design, &Default::default(), Language::C).is_ascii());
        }
    }

    #[test]
    fn conditions(text in r"([-+*&|<>=!()\[\]$% axp]|0x|[0-9]{1,20}){0,30}") {
        prop_assert!(Expression::address(&text, &Symbols::default()).err().is_none_or(|cause| !cause.is_empty()));
    }
}
