//! Long runs. They last a minute of simulated time, or with `OVERSCAN_ENDURANCE` set, an hour and a day.

use crate::support::{Background, Folder, PROGRAM, Random};
use serde_json::Value;
use std::fs::File;
use std::time::Duration;

fn is_full_length() -> bool {
    std::env::var_os("OVERSCAN_ENDURANCE").is_some()
}

/// How many pages of memory a running process has, where Linux's `/proc` tells it.
fn resident_pages(process: &Background) -> Option<u64> {
    let figures = std::fs::read_to_string(format!("/proc/{}/statm", process.id())).ok()?;
    let pages = figures.split(' ').nth(1)?.parse().ok()?;
    // A process that has just ended has none.
    if pages == 0 { None } else { Some(pages) }
}

/// A run that has finished.
struct LongRun {
    report: Value,
    /// The resident memory in pages, sampled through the run.
    memory: Vec<u64>,
}

impl LongRun {
    fn play(scene: &str, steps: &str) -> Self {
        let folder = Folder::new();
        folder.write("a.ron", format!("Scenario(steps: [{steps}])"));
        let arguments = format!("run {scene} --script a.ron --json --threads 1");
        let mut process = Background::spawn(
            folder
                .command(PROGRAM, &arguments)
                .stdout(File::create(folder.path("report.json")).unwrap())
                .stderr(File::create(folder.path("log")).unwrap()),
        );
        let mut memory = Vec::new();
        while process.is_running() {
            if let Some(pages) = resident_pages(&process) {
                memory.push(pages);
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        let status = process.child().wait().unwrap();
        assert!(status.success(), "{}", folder.read_text("log"));

        let report = serde_json::from_slice(&folder.read("report.json")).unwrap();
        Self { report, memory }
    }

    /// Asserts that every processor has run at exactly its 2 MHz.
    fn assert_no_drift(&self) {
        let expected = 2e6 * self.report["simulated_s"].as_f64().unwrap();
        let parts = self.report["parts"].as_object().unwrap();
        let cycle_counts: Vec<_> = parts
            .values()
            .filter_map(|part| part["cycles"].as_f64())
            .collect();
        assert!(!cycle_counts.is_empty());
        for cycles in cycle_counts {
            assert!((cycles - expected).abs() <= 1.0, "{cycles}, not {expected}");
        }
    }

    /// Asserts that the second half of the run took under 4 MB more than there was at its middle.
    fn assert_no_leak(&self) {
        let second_half = &self.memory[self.memory.len() / 2..];
        let Some(&middle) = second_half.first() else {
            return;
        };
        for &pages in second_half {
            assert!(pages < middle + 1000, "from {middle} pages to {pages}");
        }
    }
}

const KEYS: [&str; 22] = [
    "Menu",
    "Up",
    "Down",
    "Left",
    "Right",
    "Ok",
    "Back",
    "Info",
    "Mute",
    "VolumeUp",
    "ChannelUp",
    "Digit0",
    "Digit0",
    "Record",
    "Play",
    "Stop",
    "Rewind",
    "FastForward",
    "Pause",
    "Eject",
    "ZoomIn",
    "ZoomOut",
];

const PORTS: [&str; 3] = ["camera", "deck", "uart"];

/// Faults and their remedies, in which `PORT` stands for a port. The remedies are repeated to make them likelier.
const EVENTS: [&str; 9] = [
    r#"Unplug("PORT")"#,
    r#"Plug("PORT")"#,
    r#"Plug("PORT")"#,
    r#"Plug("PORT")"#,
    r#"Noise(to: "PORT", per_second: 200, ns: 60000)"#,
    r#"Noise(to: "PORT", per_second: 0)"#,
    r#"Noise(to: "PORT", per_second: 0)"#,
    r#"Glitch(to: "PORT", ns: 300000)"#,
    "InsertCassette(), Battery(100)",
];

/// Shows that the camcorder still records and the television still has its menu.
const STUDIO_STILL_WORKS: &str = r#"
    WaitMs(3000), InsertCassette(), Battery(100), WaitMs(3000),
    Press("Stop"), WaitMs(3000), Press("Rewind"), WaitMs(500), Press("Stop"), WaitMs(2000),
    Press("Record"), ExpectOsd(text: "REC", within_ms: 4000),
    Press("Back"), Press("Back"), Press("Menu"), ExpectOsd(text: "PICTURE")"#;

fn pick<'a>(random: &mut Random, choices: &[&'a str]) -> &'a str {
    let number = (random.next_u32() >> 22) as usize;
    choices[number % choices.len()]
}

#[test]
fn the_studio_outlasts_random_keys_and_cable_faults() {
    let seconds = if is_full_length() { 3600 } else { 60 };
    let mut random = Random::seeded(1);
    let mut steps = String::new();
    for _ in 0..seconds {
        let port = pick(&mut random, &PORTS);
        let first_key = pick(&mut random, &KEYS);
        let second_key = pick(&mut random, &KEYS);
        let event = pick(&mut random, &EVENTS).replace("PORT", port);
        steps += &format!("Press({first_key:?}), WaitMs(400),\n");
        steps += &format!("Press({second_key:?}), WaitMs(280), {event},\n");
    }
    for port in PORTS {
        steps += &format!("Plug({port:?}), Noise(to: {port:?}, per_second: 0),");
    }
    steps += STUDIO_STILL_WORKS;

    let run = LongRun::play("studio", &steps);
    run.assert_no_drift();
    run.assert_no_leak();
}

/// Steps that wait until just before the clock's minute turns, and then watch it turn.
fn watch_the_clock(wait_ms: u32, before: &str, after: &str) -> String {
    format!(
        r#"WaitMs({wait_ms}), Press("Info"),
        ExpectOsd(text: "{before}"), ExpectOsd(text: "{after}", within_ms: 1500),
        Press("Menu"), ExpectOsd(text: "PICTURE"), ExpectNoWarning()"#
    )
}

#[test]
fn the_televisions_clock_keeps_time() {
    let steps = if is_full_length() {
        watch_the_clock(86_399_000, "11:59", "12:00")
    } else {
        watch_the_clock(59_000, "12:00", "12:01")
    };
    let run = LongRun::play("tv", &steps);
    run.assert_no_drift();
    run.assert_no_leak();
}
