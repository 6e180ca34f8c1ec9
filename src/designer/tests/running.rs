//! Designs that run on the player: directly, as exported projects, and while they are edited.

use super::random::{Dice, SEEDS};
use super::random_behaviour::KEYS;
use super::{parse, try_parse};
use crate::designer::project;
use crate::devices::remote::Key;
use crate::machine::Machine;
use crate::machine::parts::remote;
use crate::machine::tools::displays;
use crate::scene::design::appliance::Appliance;
use crate::scene::design::{Design, player};
use crate::scene::{Changes, Scene};
use crate::time::Time;
use crate::workbench::project::Language;
use proptest::prelude::*;
use std::path::Path;

const KEYS_IN_A_CASE: usize = 12;
/// Code that lies at other addresses takes a few cycles more or less, which can move a drawing into the next field.
const SKEW_FIELDS: usize = 3;

fn start(design: &Design) -> Machine {
    let mut machine = design.running().open().unwrap().machine;
    wait(&mut machine, 250);
    machine
}

fn wait(machine: &mut Machine, ms: u32) {
    machine.run_until(machine.now() + Time::from_ms(ms));
}

fn hold(machine: &mut Machine, key: Key, ms: u32) {
    remote::set_key(machine, key, true);
    wait(machine, ms);
    remote::set_key(machine, key, false);
    wait(machine, 200);
}

fn press(machine: &mut Machine, key: Key) {
    hold(machine, key, 0);
}

fn text(machine: &Machine) -> Vec<String> {
    displays::find(machine, None).unwrap().text()
}

fn line(machine: &Machine, index: usize) -> String {
    text(machine)[index].trim_end().to_owned()
}

fn warnings(machine: &Machine) -> Vec<String> {
    let warnings = machine.warnings();
    warnings.map(|(_, warning)| warning.to_string()).collect()
}

fn assert_same_text(direct: &mut Machine, exported: &mut Machine) {
    for _ in 0..SKEW_FIELDS {
        if text(direct) != text(exported) {
            direct.run_until(direct.now() + Time::FIELD);
            exported.run_until(direct.now());
        }
    }
    assert_eq!(text(direct), text(exported));
}

fn check_that_the_export_behaves_alike(seed: u32, folder: &Path) {
    let mut dice = Dice::new(seed);
    let design = dice.behaving_design();
    let language = dice.pick(&[Language::Asm, Language::C]);
    project::export(&design, Some(language), folder).unwrap();
    let mut exported = Scene::open(folder, &Changes::default()).unwrap().machine;
    wait(&mut exported, 250);
    let mut direct = start(&design);
    assert_same_text(&mut direct, &mut exported);

    for _ in 0..KEYS_IN_A_CASE {
        let key = dice.pick(&KEYS);
        let ms = dice.pick(&[0, 0, 0, 120, 600]);
        hold(&mut direct, key, ms);
        hold(&mut exported, key, ms);
        assert_same_text(&mut direct, &mut exported);
    }
    assert_eq!(warnings(&direct), Vec::<String>::new());
    assert_eq!(warnings(&exported), Vec::<String>::new());
}

proptest! {
    #![proptest_config(super::random::config())]

    #[test]
    fn random_keys_show_the_same_text_run_directly_as_exported_and_built(seed in SEEDS) {
        if let Some(folder) = crate::testing::with_cc65() {
            check_that_the_export_behaves_alike(seed, &folder.path().join("project"));
        }
    }

    #[test]
    fn a_design_that_behaves_is_the_same_after_it_is_saved(seed in SEEDS) {
        let design = Dice::new(seed).behaving_design();
        let saved = design.to_ron("a.ron".as_ref());
        let opened = try_parse(&saved).unwrap();
        assert_eq!(player::tables::bytes(&opened), player::tables::bytes(&design));
        assert_eq!(opened.to_ron("a.ron".as_ref()), saved);
    }

    #[test]
    fn a_still_design_runs_as_its_picture(seed in SEEDS) {
        let design = Dice::new(seed).design();
        let mut machine = start(&design);
        for page in &design.pages {
            assert_eq!(text(&machine), page.text(&design.font));
            hold(&mut machine, Key::Right, 120);
        }
    }
}

const MENU: &str = r#"Overlay(
    variables: [(name: "level", max: 50, start: 7)],
    pages: [
        (name: "top", lines: [(text: " GO", row: (ok: Open("inner")))]),
        (name: "inner",
         lines: [(text: " FIRST", row: ()), (text: " LEVEL", row: (value: Variable("level")))],
         fields: [(name: "level", line: 1, column: 7, shows: Counter(digits: 2), source: Variable("level"))]),
    ],
)"#;

#[test]
fn an_edit_keeps_the_open_pages_the_cursor_and_the_variables() {
    let old = parse(MENU);
    let mut machine = start(&old);
    for key in [Key::Ok, Key::Down, Key::Right] {
        press(&mut machine, key);
    }
    assert_eq!(line(&machine, 1), "▶LEVEL  8");

    let edited = MENU
        .replace(" LEVEL", " DEPTH")
        .replace("variables: [", r#"variables: [(name: "new", max: 1), "#)
        .replace(r#"(name: "inner","#, r#"(name: "new"), (name: "inner","#);
    player::update(&mut machine, &old, &parse(&edited)).unwrap();
    wait(&mut machine, 100);
    assert_eq!(line(&machine, 1), "▶DEPTH  8");
    assert_eq!(player::shown_page(&machine), Some(2));

    press(&mut machine, Key::Back);
    assert_eq!(line(&machine, 0), "▶GO");
    assert_eq!(warnings(&machine), Vec::<String>::new());
}

#[test]
fn an_edit_in_the_middle_of_a_drawing_may_remove_the_page_that_is_drawn() {
    let old = parse(MENU);
    let new = parse(r#"Overlay(pages: [(lines: [(text: "ALONE")])])"#);
    for ms in [0, 10, 18, 22, 26, 34] {
        let mut machine = start(&old);
        remote::set_key(&mut machine, Key::Ok, true);
        remote::set_key(&mut machine, Key::Ok, false);
        wait(&mut machine, ms);
        player::update(&mut machine, &old, &new).unwrap();
        wait(&mut machine, 100);
        assert_eq!(text(&machine), new.pages[0].text(&new.font));
        assert_eq!(warnings(&machine), Vec::<String>::new());
    }
}

#[test]
fn a_menu_keeps_its_keys_from_a_trigger_and_that_page_is_unreachable() {
    let design = parse(
        r#"Overlay(pages: [
            (lines: [(text: " ONE", row: ()), (text: " TWO", row: ())]),
            (triggers: [(on: Key("Down"))], lines: [(text: "NEVER")]),
        ])"#,
    );
    assert_eq!(design.unreachable_pages(), [1]);
    let mut machine = start(&design);
    press(&mut machine, Key::Down);
    assert_eq!(line(&machine, 1), "▶TWO");
}

#[test]
fn going_back_to_the_first_page_only_covers_the_page_of_a_state() {
    let design = r#"Overlay(pages: [
        (triggers: [(on: Key("Info"))], lines: [(text: "FIRST")]),
        (triggers: [(on: Key("Record"))], lines: [(text: "ASKED")]),
        (triggers: [(on: When(While(Recording)))], lines: [(text: "RECORDING")]),
    ])"#;
    let steps = [
        (Key::Record, "RECORDING"),
        (Key::Info, "FIRST"),
        (Key::Info, "FIRST"),
        (Key::Back, "RECORDING"),
        (Key::Stop, "FIRST"),
    ];
    assert_first_lines(design, &steps);
}

/// Presses each key, and checks the first line after it.
fn assert_first_lines(design: &str, steps: &[(Key, &str)]) {
    let mut machine = start(&parse(design));
    for (index, &(key, shown)) in steps.iter().enumerate() {
        press(&mut machine, key);
        wait(&mut machine, 400);
        assert_eq!(line(&machine, 0), shown, "step {index}");
    }
}

#[test]
fn a_page_stays_while_any_of_its_states_holds() {
    let design = r#"Overlay(pages: [
        (lines: [(text: "FIRST")]),
        (triggers: [(on: When(While(Recording))), (on: When(Compare(Fader, Is, 1)))], lines: [(text: "BUSY")]),
    ])"#;
    let steps = [
        (Key::Record, "BUSY"),
        (Key::Mute, "BUSY"),
        (Key::Mute, "BUSY"),
        (Key::Stop, "FIRST"),
    ];
    assert_first_lines(design, &steps);
}

#[test]
fn a_state_trigger_that_is_added_while_it_holds_shows_its_page_at_once() {
    let old = parse(r#"Overlay(pages: [(), (lines: [(text: "IDLE")])])"#);
    let new = parse(
        r#"Overlay(pages: [(), (triggers: [(on: When(While(Standby)))], lines: [(text: "IDLE")])])"#,
    );
    let mut machine = start(&old);
    player::update(&mut machine, &old, &new).unwrap();
    wait(&mut machine, 100);
    assert_eq!(line(&machine, 0), "IDLE");
}

#[test]
fn a_page_whose_time_is_up_uncovers_the_page_of_a_state() {
    let design = r#"Overlay(pages: [
        (triggers: [(on: After(0.8), from: "note")], lines: [(text: "FIRST")]),
        (triggers: [(on: When(While(Recording)))], lines: [(text: "RECORDING")]),
        (name: "note", triggers: [(on: Key("Info"))], lines: [(text: "NOTE")]),
    ])"#;
    let steps = [
        (Key::Record, "RECORDING"),
        (Key::Info, "NOTE"),
        (Key::Sleep, "RECORDING"),
        (Key::Stop, "FIRST"),
    ];
    assert_first_lines(design, &steps);
}

#[test]
fn a_day_that_is_set_stays_in_its_month_and_one_that_is_stepped_goes_round() {
    let design = r#"Overlay(date: "1989-02-28", pages: [(
        lines: [(row: (value: Day, ok: Set(Day, 29)))],
        fields: [(name: "", line: 0, column: 1, shows: Date(format: "DD"))],
    )])"#;
    assert_first_lines(design, &[(Key::Ok, "▶28"), (Key::Right, "▶01")]);
}

#[test]
fn both_bars_of_the_tape_are_empty_with_no_cassette() {
    let design = r#"Overlay(pages: [(fields: [
        (name: "", line: 0, column: 0, shows: Bar(cells: 2), source: TapeCounter),
        (name: "", line: 0, column: 2, shows: Bar(cells: 2), source: TapeRemaining),
    ])])"#;
    let mut machine = start(&parse(design));
    assert_eq!(line(&machine, 0), "··██");
    press(&mut machine, Key::Eject);
    wait(&mut machine, 2500);
    assert_eq!(line(&machine, 0), "····");
}

#[test]
fn every_appliances_scene_takes_all_of_a_designs_changes() {
    let mut design = parse(
        r#"Overlay(chip: (mask_pulse: true), mask_colours: ["black", "red", "yellow", "white"], pages: [()])"#,
    );
    for &appliance in Appliance::ALL {
        design.set_appliance(appliance);
        design.chip.oscillator_hz = 6_543_210;
        let project = project::project(&design, Language::Asm).unwrap();
        let scene = project.text("scene.ron");
        for wanted in ["6543210", "tables.s"] {
            assert!(scene.contains(wanted), "{wanted}: {scene}");
        }
        for unwanted in ["builtin:", "settings:", "handset"] {
            assert!(!scene.contains(unwanted), "{unwanted}: {scene}");
        }
        let count = |text| scene.matches(text).count();
        assert_eq!(count("Keyer("), count("(255, 0, 0)"), "{scene}");
    }
}
