//! The real window under Xvfb, with keyboards of several layouts. Keys are given by their X11 codes, which are places on
//! the keyboard. What reached the machine is read from a saved scenario.

use crate::desktop::{Desktop, count_pixels};
use crate::support::{Background, Folder, have};
use image::RgbImage;
use std::process::Stdio;

const ESCAPE: u8 = 9;
const DIGIT_1: u8 = 10;
const LEFT_CTRL: u8 = 37;
const KEY_S: u8 = 39;
const BACKQUOTE: u8 = 49;
const KEY_C: u8 = 54;
const KEY_V: u8 = 55;
const KEY_B: u8 = 56;
const KEY_M: u8 = 58;
const SPACE: u8 = 65;
const F1: u8 = 67;
const F2: u8 = 68;
const F12: u8 = 96;

const BINDINGS: &str = r#"Bindings(keyboard: {
    "M": "Menu", "Escape": "Back", "F1": "Help", "F2": "ShowRebinding", "F12": "SaveScenario",
})"#;

/// Opens the window, and gives it the keyboard once it has drawn its panels.
fn open(arguments: &str) -> Option<Desktop> {
    if !have(&["setxkbmap"]) {
        return None;
    }
    let folder = Folder::new();
    folder.write("bindings.ron", BINDINGS);
    let desktop = Desktop::open_in(folder, arguments)?;
    desktop.wait_until("the panels", |screen| panel_pixels(screen) > 10_000);
    desktop.focus();
    Some(desktop)
}

fn open_scene(scene: &str) -> Option<Desktop> {
    open(&format!(
        "{scene} --no-sound --no-crt --bindings bindings.ron"
    ))
}

/// How much of the screen has the colour behind a panel, a menu or a dialog.
fn panel_pixels(screen: &RgbImage) -> usize {
    count_pixels(screen, [24, 25, 30])
}

fn use_layout(desktop: &Desktop, layout: &str) {
    let status = desktop.command("setxkbmap", layout).status().unwrap();
    assert!(status.success());
}

/// Holds a key for as long as a finger does.
fn tap(desktop: &Desktop, key: u8) {
    desktop.xdotool(&format!("keydown {key:02} sleep 0.1 keyup {key:02}"));
}

fn tap_with_ctrl(desktop: &Desktop, key: u8) {
    desktop.xdotool(&format!("keydown {LEFT_CTRL} key {key} keyup {LEFT_CTRL}"));
}

/// Saves a scenario, and returns its text with no white space.
fn save_scenario(desktop: &Desktop) -> String {
    let path = desktop.folder.path("overscan-001.ron");
    tap(desktop, F12);
    desktop.wait_until("the scenario", |_| path.exists());
    let text = desktop.folder.read_text("overscan-001.ron");
    std::fs::remove_file(path).unwrap();
    text.split_whitespace().collect()
}

/// Every byte that the terminal has been given to send.
fn bytes_sent(desktop: &Desktop) -> Vec<u8> {
    let mut bytes = Vec::new();
    for rest in save_scenario(desktop).split("bytes:[").skip(1) {
        let (list, _) = rest.split_once(']').unwrap();
        for number in list.split_terminator(',') {
            bytes.push(number.parse().unwrap());
        }
    }
    bytes
}

/// A scenario can be saved in the frame before the panel reads its keys, so this saves until the count is reached.
#[track_caller]
fn assert_sends(desktop: &Desktop, expected: &[u8]) {
    desktop.wait_until("the bytes", |_| bytes_sent(desktop).len() >= expected.len());
    assert_eq!(bytes_sent(desktop), expected);
}

#[test]
fn a_binding_works_on_a_non_latin_layout() {
    let Some(desktop) = open_scene("tv") else {
        return;
    };
    for (index, layout) in ["ru", "gr", "il"].into_iter().enumerate() {
        use_layout(&desktop, layout);
        tap(&desktop, KEY_M);
        let scenario = save_scenario(&desktop);
        let presses = scenario.matches(r#"KeyDown("Menu")"#).count();
        assert_eq!(presses, index + 1, "{layout}: {scenario}");
    }
}

#[test]
fn ctrl_s_saves_a_design_on_a_russian_layout() {
    let Some(desktop) = open("overlay title.ron") else {
        return;
    };
    use_layout(&desktop, "ru");
    tap(&desktop, DIGIT_1);
    tap_with_ctrl(&desktop, KEY_S);
    desktop.wait_until("the file", |_| desktop.folder.path("title.ron").exists());
    assert!(
        desktop
            .folder
            .read_text("title.ron")
            .contains(r#"text: "1""#)
    );
}

#[test]
fn the_terminal_gets_dead_keys_and_on_a_russian_layout_control_codes() {
    let Some(desktop) = open_scene("sbc") else {
        return;
    };
    // On a German keyboard, the key left of 1 is a dead circumflex.
    use_layout(&desktop, "de");
    for key in [BACKQUOTE, SPACE, BACKQUOTE, KEY_B] {
        tap(&desktop, key);
    }
    assert_sends(&desktop, b"^^b");

    use_layout(&desktop, "ru");
    tap_with_ctrl(&desktop, KEY_C);
    assert_sends(&desktop, b"^^b\x03");
}

#[test]
fn pasted_lines_end_with_cr_as_typed_ones_do() {
    if !have(&["xclip"]) {
        return;
    }
    let Some(desktop) = open_scene("sbc") else {
        return;
    };
    desktop.folder.write("clip", "AB\nCD\r\nE\n");
    let mut owner = desktop.command("xclip", "-quiet -selection clipboard clip");
    let _owner = Background::spawn(owner.stderr(Stdio::null()));
    desktop.wait_until("the clipboard", |_| {
        let mut reader = desktop.command("xclip", "-out -selection clipboard");
        reader.output().unwrap().stdout.starts_with(b"AB")
    });
    tap_with_ctrl(&desktop, KEY_V);
    assert_sends(&desktop, b"AB\rCD\rE\r");
}

/// Opens something over the window, closes it with Escape, and waits until it has gone.
fn open_and_escape(desktop: &Desktop, what: &str, open: impl Fn()) {
    let closed = panel_pixels(&desktop.screenshot());
    let is_open = |screen: &RgbImage| panel_pixels(screen) > closed + 2000;
    open();
    desktop.wait_until(what, is_open);
    tap(desktop, ESCAPE);
    desktop.wait_until("it close", |screen| {
        panel_pixels(screen).abs_diff(closed) < 2000
    });
}

#[test]
fn escape_that_closes_something_does_not_reach_the_firmware() {
    let Some(desktop) = open_scene("tv") else {
        return;
    };
    open_and_escape(&desktop, "the menu of scenes", || {
        desktop.xdotool("mousemove 40 18 sleep 0.3 click 1");
    });
    open_and_escape(&desktop, "the help", || tap(&desktop, F1));
    open_and_escape(&desktop, "the gamepad's dialog", || tap(&desktop, F2));
    assert!(!save_scenario(&desktop).contains("Back"));

    tap(&desktop, ESCAPE);
    assert!(save_scenario(&desktop).contains(r#"KeyDown("Back")"#));
}

#[test]
fn escape_that_closes_the_terminals_menu_is_not_sent() {
    let Some(desktop) = open_scene("sbc") else {
        return;
    };
    open_and_escape(&desktop, "the terminal's menu", || {
        desktop.xdotool("mousemove 600 400 sleep 0.3 click 3");
    });
    desktop.xdotool("mousemove 500 300 sleep 0.3 click 1 sleep 0.5");
    tap(&desktop, KEY_B);
    tap(&desktop, ESCAPE);
    assert_sends(&desktop, b"b\x1B");
}
