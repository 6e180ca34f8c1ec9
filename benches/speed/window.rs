//! The real window, under Xvfb. It reads the process's figures from Linux's `/proc`.

use crate::desktop::Desktop;
use crate::support::{Folder, have};
use crate::{median, seconds_of};
use std::thread::sleep;
use std::time::Duration;

pub fn run() {
    if have(&["Xvfb", "xdotool", "ca65"]) {
        ["asm", "c"].into_iter().for_each(reload);
        rewind_and_rest();
    }
}

fn reload(language: &str) {
    let (folder, main) = (
        Folder::new(),
        format!("mine/main.{}", language.replace("asm", "s")),
    );
    folder
        .overscan(&format!("new mine --language {language}"))
        .succeeded();
    let (source, desktop) = (
        String::from_utf8(folder.read(&main)).unwrap(),
        Desktop::open_in(folder, "mine --no-crt").unwrap(),
    );
    let see = |rgb: [u8; 3]| {
        desktop.wait_until("the colour", |screen| {
            screen.pixels().filter(|pixel| pixel.0 == rgb).count() > 2000
        })
    };
    see([255, 255, 0]);
    desktop.xdotool("search --name Overscan windowfocus --sync key Up");
    let save = |(name, rgb)| {
        sleep(Duration::from_millis(700));
        desktop.folder.write(&main, source.replace("YELLOW", name));
        1e3 * seconds_of(|| see(rgb))
    };
    let times: Vec<_> = [("MAGENTA", [255, 0, 255]), ("CYAN", [0, 255, 255])]
        .into_iter()
        .cycle()
        .take(11)
        .map(save)
        .collect();
    println!(
        "From a save of {main} to the picture: {:.0} ms, and {:.0} at worst",
        median(times.iter().copied()),
        times.iter().copied().fold(0.0, f64::max)
    );
}

fn rewind_and_rest() {
    let desktop = Desktop::open("studio").unwrap();
    sleep(Duration::from_secs(4));
    desktop.xdotool("search --name Overscan windowfocus --sync key r");
    let at_first = desktop.resident_megabytes();
    sleep(Duration::from_secs(100));
    println!(
        "`studio` recording for 100 s, with rewind full: {:.0} MB more than its first {at_first:.0} MB",
        desktop.resident_megabytes() - at_first
    );
    desktop.xdotool("key space sleep 2");
    let before = desktop.busy_seconds();
    sleep(Duration::from_secs(10));
    println!(
        "Paused, it takes {:.1}% of one processor",
        10.0 * (desktop.busy_seconds() - before)
    );
}
