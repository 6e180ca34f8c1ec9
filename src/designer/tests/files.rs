//! Reading, writing and recovering a design's file.

use super::random::{self, Dice, SEEDS};
use super::{parse, try_parse};
use crate::designer::store::{Clash, Store};
use crate::scene::design::Design;
use proptest::prelude::*;
use std::fs;

const SMALLEST_DESIGN: &str = "Overlay(pages: [()])";

proptest! {
    #![proptest_config(random::config())]

    #[test]
    fn a_design_comes_back_whole_from_its_file(seed in SEEDS) {
        let design = Dice::new(seed).design();
        let text = design.to_ron("a.ron".as_ref());
        prop_assert!(parse(&text) == design, "{text}");
    }
}

/// Asserts that a design with this chip and this page, on its second line, gives `message`.
#[track_caller]
fn assert_refused(chip: &str, page: &str, message: &str) {
    let text = format!("Overlay(chip: ({chip}), pages: [\n({page})])");
    let error = try_parse(&text).unwrap_err().to_string();
    assert!(error.starts_with("a.ron:"), "{error}");
    assert!(error.contains(message), "{error}");
}

#[test]
fn text_that_the_chip_cannot_show_is_refused_with_its_place_and_the_reason() {
    let refused = |lines: &str, message| assert_refused("", &format!("lines: [{lines}]"), message);
    refused(r#"(text: "CAFÉ")"#, "2:11: the font has no 'É' (U+00C9)");
    refused(r#"(text: "a")"#, "the font has no 'a' (U+0061); it has 'A'");
    refused(r#"(text: "0123456789ABCDEFG")"#, "17 characters");
    refused("(), (), (), (), (), (), ()", "2:34: the chip has six lines");
}

#[test]
fn a_setting_that_the_chip_lacks_is_refused() {
    assert_refused("", "h: 0", "`h` must be from 1 to 31");
    assert_refused("oscillator_hz: 8000000", "", "4 to 7 MHz");
    assert_refused(
        "",
        "lines: [(masked: true)]",
        "only a chip with the mask-pulse option",
    );
    assert_refused(
        "mask_pulse: true",
        "lines: [(size: 3)]",
        "the mask-pulse option uses the bit",
    );
    assert_refused(
        "mask_pulse: true",
        r#"lines: [(colour: "red")]"#,
        "there is no mask-pulse colour `red`",
    );
}

#[test]
fn a_field_that_cannot_be_shown_is_refused() {
    let field = |name, column, shows| {
        format!("(name: {name:?}, line: 0, column: {column}, shows: {shows}),")
    };
    let refused =
        |fields: String, message| assert_refused("", &format!("fields: [{fields}]"), message);
    refused(
        field("a", 14, "Counter(digits: 3)"),
        "field `a`: it does not fit",
    );
    refused(field("a", 0, r#"Clock(sample: "1:2")"#), "such as 9:41");
    refused(field("a", 0, r#"Choice(words: ["A", "ß"])"#), "no 'ß'");
    refused(
        field("a", 0, "Bar(cells: 2)") + &field("b", 1, "Bar(cells: 1)"),
        "overlaps `a`",
    );
}

#[test]
fn unsaved_work_outlasts_a_crash_and_saving_keeps_the_heading_and_finds_the_font() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ron");
    let font = include_bytes!("../../../assets/font.png");
    fs::write(folder.path().join("f.png"), font).unwrap();
    fs::write(&path, "// Mine.\nOverlay(font: \"f.png\", pages: [()])").unwrap();
    let mut crashed = Store::open(&path).unwrap();
    let changed = Design {
        name: "changed".into(),
        ..crashed.saved().clone()
    };
    crashed.autosave(&changed).unwrap();

    let mut store = Store::open(&path).unwrap();
    assert!(store.saved() == crashed.saved());
    assert!(store.recover().unwrap().as_ref() == Some(&changed));
    assert_eq!(store.clash(&path), None);
    fs::write(&path, "theirs").unwrap();
    assert_eq!(store.clash(&path), Some(Clash::Changed));

    let elsewhere = folder.path().join("b/b.ron");
    fs::create_dir(folder.path().join("b")).unwrap();
    store.save(&changed, &elsewhere).unwrap();
    let text = fs::read_to_string(&elsewhere).unwrap();
    assert!(text.starts_with("// Mine.\nOverlay("), "{text}");
    assert!(text.contains("\"../f.png\""), "{text}");
    assert!(store.is_saved(&changed));
    assert!(!folder.path().join("a.ron.unsaved").exists());
}

#[test]
fn recovery_loses_neither_a_newer_file_nor_work_that_it_cannot_open() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ron");
    let unsaved = folder.path().join("a.ron.unsaved");
    fs::write(&path, SMALLEST_DESIGN).unwrap();
    fs::write(&unsaved, SMALLEST_DESIGN).unwrap();
    let file = fs::File::options().write(true).open(&unsaved).unwrap();
    file.set_modified(std::time::UNIX_EPOCH).unwrap();
    drop(file);

    let mut store = Store::open(&path).unwrap();
    assert!(store.recover().unwrap().is_some());
    assert_eq!(store.clash(&path), Some(Clash::Changed));

    fs::write(&unsaved, "Overlay(font: \"gone.png\", pages: [()])").unwrap();
    assert!(store.recover().is_err());
    assert!(folder.path().join("a.ron.unsaved.1").exists());
    assert!(!unsaved.exists());
}

#[test]
fn saving_keeps_a_backup_of_any_design_but_the_one_that_is_open() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ron");
    fs::write(&path, SMALLEST_DESIGN).unwrap();
    let mut store = Store::open(&path).unwrap();
    let design = Design::new("mine");
    assert_eq!(store.save(&design, &path).unwrap(), None);

    let changed_outside = "Overlay(name: \"theirs\", pages: [()])";
    fs::write(&path, changed_outside).unwrap();
    let backup = store.save(&design, &path).unwrap().unwrap();
    assert_eq!(fs::read_to_string(backup).unwrap(), changed_outside);

    let other = folder.path().join("b.ron");
    fs::write(&other, SMALLEST_DESIGN).unwrap();
    let backup = store.save(&design, &other).unwrap().unwrap();
    assert_eq!(fs::read_to_string(backup).unwrap(), SMALLEST_DESIGN);
    assert!(*Store::open(&other).unwrap().saved() == design);
}

#[cfg(unix)]
#[test]
fn unsaved_work_is_never_written_through_a_symbolic_link() {
    let folder = tempfile::tempdir().unwrap();
    let elsewhere = folder.path().join("elsewhere.ron");
    let unsaved = folder.path().join("a.ron.unsaved");
    fs::write(&elsewhere, SMALLEST_DESIGN).unwrap();
    std::os::unix::fs::symlink(&elsewhere, &unsaved).unwrap();

    let mut store = Store::open(&folder.path().join("a.ron")).unwrap();
    let changed = Design::new("changed");
    store.autosave(&changed).unwrap();
    assert_eq!(fs::read_to_string(elsewhere).unwrap(), SMALLEST_DESIGN);
    assert!(store.recover().unwrap() == Some(changed));
}

#[test]
fn behaviour_that_names_what_is_not_there_is_refused() {
    let field = |source| {
        format!(
            r#"fields: [(name: "a", line: 0, column: 0, shows: Bar(cells: 2), source: {source})]"#
        )
    };
    assert_refused(
        "",
        &field("Volume"),
        "camcorder, which has no source `Volume`",
    );
    assert_refused("", &field(r#"Variable("x")"#), "there is no variable `x`");

    let refused = |row, message| assert_refused("", &format!("lines: [(row: ({row}))]"), message);
    refused(r#"ok: Open("lost")"#, "there is no page `lost`");
    refused("value: Zoom", "a menu cannot change the zoom");
    refused("ok: Set(TapeSpeed, 3)", "goes from 0 to 2");

    assert_refused("", "triggers: [(on: After(0))]", "from 0.1 to 1000 seconds");
}

#[test]
fn a_design_is_saved_as_version_1_until_it_needs_more() {
    let version = |text| {
        let saved = parse(text).to_ron("a.ron".as_ref());
        saved.lines().nth(1).unwrap().trim().to_owned()
    };
    assert_eq!(version("Overlay(version: 2, pages: [()])"), "version: 1,");
    assert_eq!(
        version("Overlay(appliance: Vtr, pages: [()])"),
        "version: 2,"
    );
}

#[test]
fn a_new_design_takes_over_a_file_name_only_if_nothing_was_saved_under_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("menu.ron");
    let unwritten = Store::open(&path).unwrap();
    let next = unwritten.for_new_design(Design::new("Untitled"));
    assert_eq!(next.path.as_ref(), Some(&path));
    assert_eq!(next.saved().name, "menu");

    fs::write(&path, SMALLEST_DESIGN).unwrap();
    assert_eq!(next.for_new_design(Design::new("Untitled")).path, None);
}

#[test]
fn red_stays_red_through_the_mask_pulse_option_if_it_is_one_of_the_four() {
    let mut design = parse(
        r#"Overlay(mask_colours: ["black", "red", "yellow", "white"], pages: [(lines: [(text: "A", colour: "red")])])"#,
    );
    for mask_pulse in [true, false] {
        design.set_mask_pulse(mask_pulse);
        let colour = design.pages[0].lines[0].cells[0].colour;
        assert_eq!(design.colour_name(colour), "red");
    }
}

#[test]
fn common_mistakes_in_a_design_are_told_their_cure() {
    assert_refused("", "triggers: [(on: Key(Menu))]", "write \"Menu\"");
    assert_refused("", "triggers: [(on: While(Playing))]", "`When(While(");
    assert_refused("", "lines: [(when: Recording)]", "`While(Recording)`");

    let field = |column, format| {
        let shows = format!(r#"Date(format: "{format}")"#);
        format!(r#"fields: [(name: "a", line: 0, column: {column}, shows: {shows})]"#)
    };
    assert_refused("", &field(0, "HH:MM"), "`hh:mm:ss`");
    assert_refused("", &field(0, "dd.mm.yyyy"), "`DD.MM.YYYY`");
    assert_refused(
        "",
        &field(12, "hh:mm"),
        "5 wide, so its column is 11 at most",
    );
}
