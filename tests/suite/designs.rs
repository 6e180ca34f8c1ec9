//! Designs as scenes, and the projects that they are exported as.

use crate::support::{Folder, PROGRAM, Ran, have, project_text};

const VIEWFINDER: &str = "ROOT/scenes/overlays/viewfinder.ron";
const TITLE: &str = r#"Overlay(name: "Title", pages: [(lines: [(text: "FIRST")])])"#;

fn without_cc65(folder: &Folder, arguments: &str) -> Ran {
    Ran::of(folder.command(PROGRAM, arguments).env("PATH", ""))
}

fn first_line(folder: &Folder, scene: &str) -> String {
    let command = format!("run {scene} --fields 20 --json");
    let report = folder.overscan(&command).json();
    let line = report["parts"]["osd"]["text"][0].as_str().unwrap();
    line.trim_end().to_owned()
}

#[test]
fn every_example_is_driven_through_its_pages_with_no_cc65_and_no_warning() {
    let folder = Folder::new();
    without_cc65(&folder, "test --deny-warnings ROOT/tests/scenarios/designs").succeeded_quietly();
}

#[test]
fn the_viewfinder_shows_the_decks_own_counter() {
    let folder = Folder::new();
    let steps = r#"Press("Record"), WaitMs(3500), Press("Record"), WaitMs(1000)"#;
    folder.write("keys.ron", format!("Scenario(steps: [{steps}])"));
    let command = format!("run {VIEWFINDER} --script keys.ron --json");
    let parts = &without_cc65(&folder, &command).json()["parts"];

    let time_code = parts["deck"]["time_code"].as_str().unwrap();
    assert_ne!(&time_code[..8], "00:00:00");
    let expected = format!("STBY SP  {}", &time_code[1..8]);
    assert_eq!(parts["osd"]["text"][0], expected);
}

/// A design of so many pages, each of which takes about 600 bytes. The last also has a run of letters.
fn large_design(pages: usize, letters: usize) -> String {
    let bar = |line| {
        format!(r#"(name: "", line: {line}, column: 0, shows: Bar(cells: 16), source: Zoom)"#)
    };
    let bars: Vec<String> = (0..4).map(bar).collect();
    let page = format!("(fields: [{}]),", bars.join(", "));
    let last = format!(r#"(lines: [(text: "{}")])"#, "A".repeat(letters));
    format!("Overlay(pages: [{} {last}])", page.repeat(pages))
}

/// The number of bytes by which a command says that a design is too large.
fn excess(folder: &Folder, command: &str) -> usize {
    const START: &str = "big.ron: the design does not fit the ROM by ";
    let stderr = folder.overscan(command).refused(START).stderr;
    let (_, rest) = stderr.split_once(START).unwrap();
    rest.split(' ').next().unwrap().parse().unwrap()
}

#[test]
fn a_design_that_is_too_large_is_refused_with_the_excess() {
    let folder = Folder::new();
    folder.write("big.ron", large_design(30, 1));
    let before = excess(&folder, "run big.ron");
    assert_eq!(excess(&folder, "overlay big.ron --project big"), before);
    assert!(!folder.path("big").exists());
    folder.overscan("check big.ron").said("does not fit");

    folder.write("big.ron", large_design(30, 11));
    assert_eq!(excess(&folder, "run big.ron"), before + 10);
}

#[test]
fn the_largest_design_that_runs_also_builds_in_both_languages() {
    if !have(&["cc65", "ca65"]) {
        return;
    }
    // Large pages, then small ones, and then variables of two bytes each fill the ROM.
    let design = |pages, variables: usize| {
        let variable = |index| format!(r#"(name: "{index}", max: 1)"#);
        let list: Vec<String> = (0..variables).map(variable).collect();
        let start = format!("Overlay(variables: [{}], ", list.join(", "));
        large_design(pages, 1).replace("Overlay(", &start)
    };
    let folder = Folder::new();
    let fits = |text: String| {
        folder.write("big.ron", text);
        folder.overscan("run big.ron --fields 0").status == Some(0)
    };
    let pages = (1..30).rfind(|&pages| fits(design(pages, 0))).unwrap();
    let with_filler = |filler: usize, variables| {
        let filler = r#"(lines: [(text: "AAAAAAAAAAAAAAAA")]),"#.repeat(filler);
        design(pages, variables).replace("pages: [", &format!("pages: [{filler}"))
    };
    let filler = (0..16).rfind(|&count| fits(with_filler(count, 0))).unwrap();
    let variables = (0..32).rfind(|&count| fits(with_filler(filler, count)));
    assert!(variables.unwrap() < 31, "the ROM is not full");

    for language in ["asm", "c"] {
        let export = format!("overlay big.ron --project {language} --language {language}");
        folder.overscan(&export).succeeded();
        folder.overscan(&format!("test {language}")).succeeded();
    }
}

#[test]
fn exporting_again_follows_the_design_and_keeps_the_users_files() {
    if !have(&["cc65", "ca65"]) {
        return;
    }
    let folder = Folder::new();
    folder.write("title.ron", TITLE);
    let export = "overlay title.ron --project mine";
    folder
        .overscan(&format!("{export} --language c"))
        .succeeded();
    let main = folder.read_text("mine/main.c") + "/* Mine. */\n";
    folder.write("mine/main.c", &main);
    folder.write("mine/notes.txt", "Mine.");

    folder.write("title.ron", TITLE.replace("FIRST", "SECOND"));
    folder.overscan(export).succeeded_quietly();
    assert_eq!(first_line(&folder, "mine"), "SECOND");
    folder.overscan("test mine").succeeded();
    assert_eq!(folder.read_text("mine/main.c"), main);
    assert_eq!(folder.read_text("mine/notes.txt"), "Mine.");

    // The project's own copy of the design may be edited and exported too.
    let copy = TITLE.replace("FIRST", "THIRD") + " // Mine.";
    folder.write("mine/design.ron", &copy);
    folder
        .overscan("overlay mine/design.ron --project mine")
        .succeeded_quietly();
    assert_eq!(first_line(&folder, "mine"), "THIRD");
    assert_eq!(folder.read_text("mine/design.ron"), copy);

    folder
        .overscan(&format!("{export} --language asm"))
        .refused("this project is in C");
}

#[test]
fn a_file_that_both_the_user_and_the_export_change_is_kept_in_both_versions() {
    let folder = Folder::new();
    folder.write("title.ron", TITLE);
    let export = "overlay title.ron --project mine";
    folder.overscan(export).succeeded();
    let scene = folder.read_text("mine/scene.ron") + "// Mine.\n";
    let tables = folder.read_text("mine/tables.s") + "; Mine.\n";
    folder.write("mine/scene.ron", &scene);
    folder.write("mine/tables.s", &tables);

    let changed = TITLE.replace("pages", "chip: (oscillator_hz: 5000000), pages");
    folder.write("title.ron", changed.replace("FIRST", "SECOND"));
    let ran = folder.overscan(export).succeeded();
    ran.said("mine/scene.ron.new").said("mine/tables.s.bak");
    assert_eq!(folder.read_text("mine/scene.ron"), scene);
    assert!(folder.read_text("mine/scene.ron.new").contains("5000000"));
    assert_eq!(folder.read_text("mine/tables.s.bak"), tables);
    assert!(!folder.read_text("mine/tables.s").contains("Mine"));

    folder.overscan(export).succeeded_quietly();
}

#[test]
fn a_project_that_has_lost_its_record_keeps_its_main_program_and_gets_new_routines() {
    let folder = Folder::new();
    folder.write("title.ron", TITLE);
    let export = "overlay title.ron --project mine";
    folder.overscan(export).succeeded();
    std::fs::remove_file(folder.path("mine/.exported")).unwrap();
    folder.write("mine/main.s", "; Mine.\n");

    folder.write("title.ron", TITLE.replace("FIRST", "SECOND"));
    folder.overscan(export).succeeded().said("main.s.new");
    assert_eq!(folder.read_text("mine/main.s"), "; Mine.\n");
    assert!(folder.read_text("mine/design.s").contains("SECOND"));
}

#[test]
fn a_project_from_before_the_player_is_refused_with_the_reason() {
    let folder = Folder::new();
    folder.write("title.ron", TITLE);
    // The first release wrote a new project, and added these to it.
    folder.overscan("new old --board camcorder").succeeded();
    for name in ["design.ron", "design.s", "lib/overlay.s"] {
        folder.write(&format!("old/{name}"), "Old.");
    }
    folder
        .overscan("overlay title.ron --project old")
        .refused("from an earlier Overscan");
    assert_eq!(folder.read_text("old/design.s"), "Old.");
    assert!(!folder.path("old/tables.s").exists());
}

#[test]
fn an_update_says_when_it_replaces_another_design_or_drops_the_routines() {
    let folder = Folder::new();
    folder.write("title.ron", TITLE);
    folder
        .overscan("overlay title.ron --project mine")
        .succeeded();
    folder.write("big.ron", large_design(16, 1));
    let ran = folder.overscan("overlay big.ron --project mine");
    ran.succeeded()
        .said("was the design `Title`, for a camcorder")
        .said("no longer has room for design.s");
    assert!(folder.read_text("mine/design.ron.bak").contains("FIRST"));
}

#[test]
fn a_folder_that_is_no_designs_project_is_left_alone() {
    let folder = Folder::new();
    folder.write("title.ron", TITLE);
    folder.overscan("new mine").succeeded();
    let main = folder.read("mine/main.s");
    folder
        .overscan("overlay title.ron --project mine")
        .refused("is not an empty folder");
    assert_eq!(folder.read("mine/main.s"), main);
}

#[test]
fn a_projects_own_code_reads_and_changes_values_and_opens_pages() {
    if !have(&["cc65", "ca65"]) {
        return;
    }
    let folder = Folder::new();
    let export = "overlay ROOT/scenes/overlays/vcr-menu.ron --project mine --language c";
    folder.overscan(export).succeeded();
    let own = "player_init();
        player_change(VARIABLE_START, player_value(VARIABLE_STOP) - 300);
        if (player_page == PAGE_MENU) player_open(PAGE_TIMER);";
    let main = project_text("assets/firmware/new/player.c");
    folder.write("mine/main.c", main.replace("player_init();", own));
    let report = folder.overscan("run mine --fields 20 --json").json();
    assert_eq!(report["parts"]["osd"]["text"][4], " START     17:15");
}

#[test]
fn a_designs_mask_colours_reach_its_preview_and_its_appliance() {
    let design = r#"Overlay(appliance: Vtr, chip: (mask_pulse: true),
        mask_colours: ["black", "green", "yellow", "white"],
        pages: [(background: Solid, background_colour: "green")])"#;
    let folder = Folder::new();
    folder.write("a.ron", design);
    for command in [
        "overlay a.ron --png a.png",
        "run a.ron --fields 30 --png a.png",
    ] {
        folder.overscan(command).succeeded();
        let [red, green, blue, _] = folder.picture("a.png")[(376, 240)].0;
        assert!(green > 200 && red < 60 && blue < 60, "{command}");
    }
}

#[test]
fn a_projects_test_reaches_the_pages_of_the_decks_states() {
    let folder = Folder::new();
    let export = format!("overlay {VIEWFINDER} --project mine");
    folder.overscan(&export).succeeded();
    let test = folder.read_text("mine/test.ron");
    for text in ["STBY", "●REC", "SET THE CLOCK"] {
        assert!(test.contains(text), "{text}: {test}");
    }
}

#[test]
fn a_page_that_nothing_reaches_is_pointed_out() {
    let folder = Folder::new();
    let design = r#"Overlay(pages: [(lines: [(row: ())]), (name: "lost")])"#;
    folder.write("a.ron", design);
    for command in [
        "check a.ron",
        "run a.ron --fields 1",
        "overlay a.ron --judge",
    ] {
        folder
            .overscan(command)
            .said("a.ron: nothing leads to the page `lost`");
    }
}
