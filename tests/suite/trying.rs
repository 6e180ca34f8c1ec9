//! Builds a design in the designer's window, and operates it there.

use crate::desktop::{Desktop, count_pixels};
use crate::support::Folder;
use image::{GenericImageView, Rgb, RgbImage};

const WHITE: [u8; 3] = [255, 255, 255];
const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const DARK_BLUE: [u8; 3] = [0, 0, 100];
const CYAN: [u8; 3] = [0, 255, 255];
/// The window's colours for a button, the chosen entry of a list, and the chosen tab.
const BUTTON: [u8; 3] = [40, 42, 50];
const CHOSEN_ENTRY: [u8; 3] = [72, 56, 30];
const CHOSEN_TAB: [u8; 3] = [255, 184, 76];

/// A place in the window.
type Point = (u32, u32);

const TELEVISION_CARD: Point = (1050, 262);
const MENU_TAB: Point = (1241, 159);
const ROW_CHECKBOX: Point = (1043, 213);
const OK_LIST: Point = (1186, 238);
const OPENS_A_NEW_PAGE: Point = (1186, 265);
const VALUE_LIST: Point = (1186, 263);
const BRIGHTNESS: Point = (1186, 402);
const GREEN_SWATCH: Point = (1098, 76);
const RED_SWATCH: Point = (1150, 76);
/// A part of the picture that has only footage, and that the gallery covers.
const FOOTAGE: Point = (550, 420);

fn shows_footage(screen: &RgbImage) -> bool {
    screen[FOOTAGE].0 == DARK_BLUE
}

fn click(desktop: &Desktop, (x, y): Point) {
    desktop.xdotool(&format!("mousemove {x} {y} sleep 0.3 click 1"));
}

/// How many pixels of this colour the 60 rows from a point have, across 100 columns.
fn count_below(screen: &RgbImage, (x, y): Point, colour: [u8; 3]) -> usize {
    count_pixels(&screen.view(x - 70, y, 100, 60).to_image(), colour)
}

fn pick(desktop: &Desktop, list: Point, entry: Point) {
    desktop.wait_until("the list's button", |screen| {
        screen[(list.0 + 40, list.1)].0 == BUTTON
    });
    click(desktop, list);
    desktop.wait_until("the list", |screen| {
        count_below(screen, (list.0, list.1 + 12), CHOSEN_ENTRY) > 500
    });
    click(desktop, entry);
}

/// Every edit is written to the recovery file.
#[track_caller]
fn wait_for_edit(desktop: &Desktop, text: &str) {
    desktop.wait_until(text, |_| {
        let design = std::fs::read_to_string(desktop.folder.path("menu.ron.unsaved"));
        design.is_ok_and(|design| design.contains(text))
    });
}

fn build_the_menu(desktop: &Desktop) {
    desktop.xdotool("key ctrl+n");
    desktop.wait_until("the gallery", |screen| screen[TELEVISION_CARD].0 == BUTTON);
    click(desktop, TELEVISION_CARD);
    // Keys are ignored until the gallery has gone.
    desktop.wait_until("the page", shows_footage);

    desktop.xdotool("type picture");
    desktop.xdotool("key Return");
    desktop.xdotool("type sound");
    desktop.xdotool("key shift+Up");
    wait_for_edit(desktop, "SOUND");
    click(desktop, MENU_TAB);
    desktop.wait_until("the tab", |screen| {
        count_below(screen, MENU_TAB, CHOSEN_TAB) > 80
    });
    click(desktop, ROW_CHECKBOX);
    wait_for_edit(desktop, r#"" SOUND", row: ()"#);
    pick(desktop, OK_LIST, OPENS_A_NEW_PAGE);
    wait_for_edit(desktop, r#"Open("picture")"#);

    click(desktop, RED_SWATCH);
    desktop.wait_until("the pen", |screen| {
        count_pixels(&screen.view(1139, 66, 22, 20).to_image(), CHOSEN_TAB) > 40
    });
    desktop.xdotool("type level");
    wait_for_edit(desktop, r#""LEVEL", colour: "red""#);
    click(desktop, ROW_CHECKBOX);
    wait_for_edit(desktop, r#"" LEVEL""#);
    pick(desktop, VALUE_LIST, BRIGHTNESS);
    wait_for_edit(desktop, "source: Brightness");
}

/// How many pixels of this colour one of the first two lines of the running picture has.
fn count_on_line(screen: &RgbImage, line: u32, colour: [u8; 3]) -> usize {
    let strip = screen.view(282, 126 + 32 * line, 538, 28);
    count_pixels(&strip.to_image(), colour)
}

fn shows_first_page(screen: &RgbImage, cursor_line: u32) -> bool {
    count_on_line(screen, 0, WHITE) > 300
        && count_on_line(screen, cursor_line, CYAN) > 50
        && count_on_line(screen, 1 - cursor_line, CYAN) == 0
}

#[test]
fn a_two_page_menu_is_built_from_an_empty_page_tried_and_operated() {
    let folder = Folder::new();
    let footage = RgbImage::from_pixel(4, 3, Rgb(DARK_BLUE));
    footage.save(folder.path("blue.png")).unwrap();
    let Some(desktop) = Desktop::open_in(folder, "overlay menu.ron --picture blue.png") else {
        return;
    };
    desktop.wait_until("the footage", shows_footage);
    desktop.focus();
    build_the_menu(&desktop);

    desktop.xdotool("key ctrl+t");
    desktop.wait_until("the menu", |screen| shows_first_page(screen, 0));
    desktop.xdotool("key Down");
    desktop.wait_until("the second row", |screen| shows_first_page(screen, 1));
    desktop.xdotool("key Up");
    desktop.wait_until("the first row", |screen| shows_first_page(screen, 0));
    desktop.xdotool("key Return");
    desktop.wait_until("the second page", |screen| {
        count_on_line(screen, 0, RED) > 300 && count_on_line(screen, 1, WHITE) == 0
    });

    let before = desktop.screenshot();
    let [red, _, blue] = before[FOOTAGE].0;
    assert!(red < 30 && blue > 70, "the chosen footage is not on show");
    desktop.xdotool("keydown Right");
    desktop.wait_until("a longer bar on a brighter picture", |screen| {
        count_on_line(screen, 0, RED) > count_on_line(&before, 0, RED) + 100
            && screen[FOOTAGE][2] > blue + 20
    });
    desktop.xdotool("keyup Right key ctrl+a");
    click(&desktop, GREEN_SWATCH);
    desktop.wait_until("the edit, on the page that was open", |screen| {
        count_on_line(screen, 0, GREEN) > 300 && count_on_line(screen, 0, RED) == 0
    });
    desktop.xdotool("key BackSpace");
    desktop.wait_until("the menu again", |screen| shows_first_page(screen, 0));

    desktop.xdotool("key ctrl+s");
    desktop.wait_until("the file", |_| desktop.folder.path("menu.ron").exists());
    let run = desktop.folder.overscan("run menu.ron --fields 30 --json");
    assert!(run.stdout.contains("▶PICTURE"), "{}", run.stdout);
}
