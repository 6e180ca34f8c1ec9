//! The real window, under Xvfb. The process's figures come from Linux's `/proc`.

use crate::desktop::{Desktop, count_pixels};
use crate::measure::{Rounds, median, seconds_of};
use crate::support::{Folder, have};
use std::thread::sleep;
use std::time::Duration;

/// A colour of text, with its name in the firmware library.
struct Colour {
    name: &'static str,
    rgb: [u8; 3],
}

/// The colour in a new project's source.
const ORIGINAL: Colour = Colour {
    name: "YELLOW",
    rgb: [255, 255, 0],
};

/// The colours that the edits take turns with.
const EDITS: [Colour; 2] = [
    Colour {
        name: "MAGENTA",
        rgb: [255, 0, 255],
    },
    Colour {
        name: "CYAN",
        rgb: [0, 255, 255],
    },
];

pub fn run(rounds: Rounds) {
    if !have(&["Xvfb", "xdotool", "ca65"]) {
        return;
    }
    measure_reload(rounds, "asm", "mine/main.s");
    measure_reload(rounds, "c", "mine/main.c");
    measure_rewind_and_rest();
}

fn wait_for_text(desktop: &Desktop, colour: &Colour) {
    desktop.wait_until(colour.name, |screen| {
        count_pixels(screen, colour.rgb) > 2000
    });
}

fn measure_reload(rounds: Rounds, language: &str, main_file: &str) {
    let folder = Folder::new();
    folder
        .overscan(&format!("new mine --language {language}"))
        .succeeded();
    let source = folder.read_text(main_file);
    let desktop = Desktop::open_in(folder, "mine --no-crt").unwrap();
    wait_for_text(&desktop, &ORIGINAL);
    desktop.focus();
    desktop.xdotool("key Up");

    let mut times_ms = Vec::new();
    for round in rounds.or(11) {
        let colour = &EDITS[round % EDITS.len()];
        sleep(Duration::from_millis(700));
        let edited = source.replace(ORIGINAL.name, colour.name);
        desktop.folder.write(main_file, edited);
        times_ms.push(1e3 * seconds_of(|| wait_for_text(&desktop, colour)));
    }
    let worst = times_ms.iter().copied().fold(0.0, f64::max);
    let typical = median(times_ms);
    println!("From a save of {main_file} to the picture: {typical:.0} ms, and {worst:.0} at worst");
}

fn measure_rewind_and_rest() {
    let desktop = Desktop::open("studio").unwrap();
    sleep(Duration::from_secs(4));
    desktop.focus();
    desktop.xdotool("key r");
    let at_first = desktop.resident_megabytes();
    sleep(Duration::from_secs(100));
    let growth = desktop.resident_megabytes() - at_first;
    println!(
        "`studio` recording for 100 s, with rewind full: {growth:.0} MB more than its first {at_first:.0} MB"
    );

    desktop.xdotool("key space sleep 2");
    let period = Duration::from_secs(10);
    let busy_before = desktop.busy_seconds();
    sleep(period);
    let load = (desktop.busy_seconds() - busy_before) / period.as_secs_f64();
    println!("Paused, it takes {:.1}% of one processor", 100.0 * load);
}
