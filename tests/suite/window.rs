//! The real window, under Xvfb.

use crate::desktop::{Desktop, PATIENCE, shows};
use crate::support::{Folder, have};
use image::RgbImage;
use std::io::{BufRead, BufReader, Write};

#[test]
fn the_keyboard_and_the_mouse_work_the_television() {
    let Some(desktop) = Desktop::open("tv --channel 2") else {
        return;
    };
    let (in_yellow_bar, in_menu) = ((330, 180), (700, 295));
    desktop.wait_until("the bars", |screen| {
        shows(screen, in_yellow_bar, [true, true, false])
    });
    desktop.xdotool("search --name Overscan windowfocus --sync");

    assert!(!shows(&desktop.screenshot(), in_menu, [false, false, true]));
    desktop.xdotool("key m");
    desktop.wait_until("the menu", |screen| {
        shows(screen, in_menu, [false, false, true])
    });

    // Without the glass, the bar is exactly as decoded.
    desktop.xdotool("key F2");
    desktop.wait_until("the plain picture", |screen| {
        screen[in_yellow_bar]
            .0
            .iter()
            .zip([191, 191, 0])
            .all(|(a, b)| a.abs_diff(b) <= 2)
    });
    desktop.xdotool("key F12");
    desktop.wait_until("a screenshot", |_| {
        image::open(desktop.folder.path("overscan-001.png")).is_ok()
    });

    // The remote's power key lights while the mouse holds it.
    desktop.xdotool("mousemove 1094 102 sleep 0.3 mousedown 1");
    desktop.wait_until("a lit key", |screen| {
        screen[(1081, 102)].0 == [255, 184, 76]
    });
    desktop.xdotool("mouseup 1");
    desktop.wait_until("standby", |screen| shows(screen, in_yellow_bar, [false; 3]));
}

#[test]
fn drawing_takes_no_more_memory_and_a_paused_window_comes_to_rest() {
    let Some(desktop) = Desktop::open("tv --channel 2") else {
        return;
    };
    desktop.wait_until("the bars", |screen| {
        shows(screen, (330, 180), [true, true, false])
    });
    // Work is counted in processor time, which does not depend on what else the host is doing.
    let after = |seconds: f64| {
        let start = desktop.busy_seconds();
        desktop.wait_until("more frames", |_| desktop.busy_seconds() > start + seconds);
        desktop.resident_megabytes()
    };
    let (first, last) = (after(2.0), after(6.0));
    assert!(last < first + 30.0, "from {first} MB to {last} MB");

    // A thread that is drawing has its turn many times a second, however busy the host is.
    desktop.xdotool("search --name Overscan windowfocus --sync key space");
    desktop.wait_until("a rest", |_| {
        let start = desktop.busy_seconds();
        std::thread::sleep(std::time::Duration::from_millis(200));
        desktop.busy_seconds() == start
    });
}

#[test]
fn the_host_and_a_terminal_panel_talk_to_each_other_through_the_lab() {
    let Some(desktop) = Desktop::open("lab --attach acia_b=pty:port") else {
        return;
    };
    let lit = |screen: &RgbImage| {
        (20..620)
            .flat_map(|x| (80..400).map(move |y| (x, y)))
            .filter(|&place| screen[place].0[1] > 140)
            .count()
    };
    desktop.wait_until("the lab's menu", |screen| lit(screen) > 500);
    desktop.xdotool("search --name Overscan windowfocus --sync");

    let mut port = std::fs::File::options()
        .read(true)
        .write(true)
        .open(desktop.folder.path("port"))
        .unwrap();
    let (sender, lines) = std::sync::mpsc::channel();
    let reader = BufReader::new(port.try_clone().unwrap());
    std::thread::spawn(move || {
        reader
            .lines()
            .map_while(Result::ok)
            .try_for_each(|line| sender.send(line))
    });
    let hears = |text: &str| {
        std::iter::from_fn(|| lines.recv_timeout(PATIENCE).ok()).any(|line| line.contains(text))
    };
    port.write_all(b"4").unwrap();
    assert!(hears("Choose: 4"));

    // P and M are keys of the remote too, but the terminal has the keyboard.
    desktop.xdotool("type 4PM3456789x");
    desktop.xdotool("key BackSpace 0 Return");
    assert!(hears("Received: PM34567890"));
}

/// How many of the window's pixels are this pure colour.
fn count(screen: &RgbImage, colour: [u8; 3]) -> usize {
    screen.pixels().filter(|pixel| pixel.0 == colour).count()
}

#[test]
fn a_saved_source_shows_on_the_tube_with_the_keys_replayed_and_a_broken_one_changes_nothing() {
    let folder = Folder::new();
    folder.overscan("new mine").succeeded();
    let Some(desktop) = have(&["ca65"])
        .then(|| Desktop::open_in(folder, "mine --no-crt"))
        .flatten()
    else {
        return;
    };
    let (yellow, magenta, error_panel) = ([255, 255, 0], [255, 0, 255], [58, 26, 26]);
    desktop.wait_until("the count", |screen| count(screen, yellow) > 2000);
    let zero = count(&desktop.screenshot(), yellow);
    desktop.xdotool("search --name Overscan windowfocus --sync key Up");
    desktop.wait_until("a thinner digit", |screen| {
        count(screen, yellow) < zero - 100
    });
    let one = count(&desktop.screenshot(), yellow);

    // It saves by renaming, as many editors do.
    let source = String::from_utf8(desktop.folder.read("mine/main.s")).unwrap();
    let save = |colour| {
        desktop
            .folder
            .write("new", source.replace("YELLOW", colour));
        std::fs::rename(
            desktop.folder.path("new"),
            desktop.folder.path("mine/main.s"),
        )
        .unwrap();
    };
    save("MAGENTA");
    desktop.wait_until("the same count in the new colour", |screen| {
        count(screen, magenta).abs_diff(one) < 50
    });
    save("MAUVE");
    desktop.wait_until("the error over the old firmware", |screen| {
        count(screen, error_panel) > 9000 && count(screen, magenta) > 1000
    });
    save("YELLOW");
    desktop.wait_until("the first colour", |screen| {
        count(screen, error_panel) < 100 && count(screen, yellow).abs_diff(one) < 50
    });
}
