//! The File menu and the window's settings, in the real window.

use crate::desktop::{Desktop, count_pixels};
use crate::support::{Folder, is_near, project_file};
use image::RgbImage;

const SETTINGS: &str = "overscan/window.ron";
const PANEL: [u8; 3] = [24, 25, 30];
const IN_FILE_MENU: (u32, u32) = (200, 158);
const IN_DIALOGS_TITLE: (u32, u32) = (328, 160);
const IN_DIALOGS_PATH: (u32, u32) = (808, 204);

/// Counts the pixels of the colour bars' magenta, which is nowhere else in the studio.
fn magenta_pixels(screen: &RgbImage) -> usize {
    let is_magenta = |&[red, green, blue]: &[u8; 3]| red > 140 && green < 40 && blue > 140;
    screen.pixels().filter(|pixel| is_magenta(&pixel.0)).count()
}

fn shows_toolbar(screen: &RgbImage) -> bool {
    count_pixels(screen, PANEL) > 10_000
}

fn has_setting(desktop: &Desktop, text: &str) -> bool {
    let settings = std::fs::read_to_string(desktop.folder.path(SETTINGS));
    settings.is_ok_and(|settings| settings.contains(text))
}

#[test]
fn an_opened_tape_is_on_the_shelf_after_a_restart_and_the_window_is_as_it_was_left() {
    let folder = Folder::new();
    folder.write("bars.tape", project_file("tests/formats/v1/bars.tape"));
    let Some(desktop) = Desktop::open_in(folder, "studio") else {
        return;
    };
    desktop.wait_until("the toolbar", shows_toolbar);
    desktop.focus();
    assert_eq!(magenta_pixels(&desktop.screenshot()), 0);

    desktop.xdotool("mousemove 26 18 sleep 0.3 click 1");
    desktop.wait_until("the menu", |screen| screen[IN_FILE_MENU].0 == PANEL);
    desktop.xdotool("mousemove 60 158 sleep 0.3 click 1");
    desktop.wait_until("the dialog", |screen| {
        is_near(screen[IN_DIALOGS_TITLE], [45; 3], 2)
    });
    // A slash starts to edit the folder's path.
    desktop.xdotool("key slash");
    desktop.wait_until("the path's box", |screen| {
        is_near(screen[IN_DIALOGS_PATH], [0; 3], 12)
    });
    desktop.xdotool("type /bars.tape");
    desktop.xdotool("key Return");
    desktop.wait_until("a recent file", |_| has_setting(&desktop, "bars.tape"));
    desktop.wait_until("a thumbnail", |screen| magenta_pixels(screen) > 50);

    desktop.xdotool("key F2 search --name Overscan windowsize 1100 660");
    desktop.wait_until("the settings", |_| {
        has_setting(&desktop, "(1100, 660)") && has_setting(&desktop, "crt_glass: false")
    });

    let desktop = Desktop::open_in(desktop.kill(), "studio").unwrap();
    desktop.wait_until("the thumbnail again", |screen| magenta_pixels(screen) > 50);
    let screen = desktop.screenshot();
    assert_eq!(screen[(1098, 2)].0, PANEL);
    assert_eq!(screen[(1102, 2)].0, [0; 3]);
    // A screenshot has the glass only if the window does, and the glass would make its corner black.
    desktop.focus();
    desktop.xdotool("key F12");
    let path = desktop.folder.path("overscan-001.png");
    desktop.wait_until("a screenshot", |_| path.exists());
    assert!(desktop.folder.picture("overscan-001.png")[(8, 8)][2] > 100);
}
