//! Long runs. They last a minute of simulated time, or with `OVERSCAN_ENDURANCE` set, an hour and a day.

use crate::support::Folder;
use serde_json::Value;

fn is_full_length() -> bool {
    std::env::var_os("OVERSCAN_ENDURANCE").is_some()
}

/// The report, and where the system tells it, the resident memory in pages every so often.
fn run(folder: &Folder, arguments: &str) -> (Value, Vec<u64>) {
    let report = std::fs::File::create(folder.path("report.json")).unwrap();
    let mut command = folder.command(
        env!("CARGO_BIN_EXE_overscan"),
        &format!("run {arguments} --script a.ron --json --threads 1"),
    );
    let (mut child, mut pages) = (
        command
            .stdout(report)
            .stderr(std::fs::File::create(folder.path("log")).unwrap())
            .spawn()
            .unwrap(),
        Vec::new(),
    );
    while child.try_wait().unwrap().is_none() {
        let figures =
            std::fs::read_to_string(format!("/proc/{}/statm", child.id())).unwrap_or_default();
        pages.extend(
            figures
                .split(' ')
                .nth(1)
                .and_then(|pages| pages.parse::<u64>().ok())
                .filter(|&pages| pages > 0),
        );
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    assert!(
        child.wait().unwrap().success(),
        "{}",
        String::from_utf8_lossy(&folder.read("log"))
    );
    (
        serde_json::from_slice(&folder.read("report.json")).unwrap(),
        pages,
    )
}

/// Every processor has run exactly its 2 MHz, and the second half of the run took under 4 MB more.
fn assert_steady((report, pages): &(Value, Vec<u64>)) {
    let cycles: Vec<_> = report["parts"]
        .as_object()
        .unwrap()
        .values()
        .filter_map(|part| part["cycles"].as_f64())
        .collect();
    assert!(
        !cycles.is_empty()
            && cycles.iter().all(
                |cycles| (cycles - 2e6 * report["simulated_s"].as_f64().unwrap()).abs() <= 1.0
            )
    );
    if let Some(middle) = pages.get(pages.len() / 2) {
        assert!(
            pages[pages.len() / 2..]
                .iter()
                .all(|late| late.saturating_sub(*middle) < 1000),
            "{middle} {:?}",
            pages.last()
        );
    }
}

#[test]
fn the_studio_outlasts_random_keys_and_cable_faults() {
    let (folder, mut seed, mut steps) = (Folder::new(), 1_u32, String::new());
    let mut pick = |choices: &'static str| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        choices
            .split(' ')
            .cycle()
            .nth((seed >> 22) as usize)
            .unwrap()
    };
    let keys = "Menu Up Down Left Right Ok Back Info Mute VolumeUp ChannelUp Digit0 Digit0 Record Play Stop Rewind FastForward Pause Eject ZoomIn ZoomOut";
    for _ in 0..if is_full_length() { 3600 } else { 60 } {
        let port = pick("camera deck uart");
        steps += &format!(
            "Press({:?}), WaitMs(400), Press({:?}), WaitMs(280),\n",
            pick(keys),
            pick(keys)
        );
        steps += &match pick("unplug plug plug plug noise quiet quiet glitch insert") {
            "unplug" => format!("Unplug({port:?}),"),
            "plug" => format!("Plug({port:?}),"),
            "noise" => format!("Noise(to: {port:?}, per_second: 200, ns: 60000),"),
            "quiet" => format!("Noise(to: {port:?}, per_second: 0),"),
            "glitch" => format!("Glitch(to: {port:?}, ns: 300000),"),
            _ => "InsertCassette(), Battery(100),".into(),
        };
    }
    for port in ["camera", "deck", "uart"] {
        steps += &format!("Plug({port:?}), Noise(to: {port:?}, per_second: 0),");
    }
    steps += r#"WaitMs(3000), InsertCassette(), Battery(100), WaitMs(3000), Press("Stop"), WaitMs(3000), Press("Rewind"), WaitMs(500), Press("Stop"), WaitMs(2000),
        Press("Record"), ExpectOsd(text: "REC", within_ms: 4000), Press("Back"), Press("Back"), Press("Menu"), ExpectOsd(text: "PICTURE")"#;
    assert_steady(&run(
        folder.write("a.ron", format!("Scenario(steps: [{steps}])")),
        "studio",
    ));
}

#[test]
fn the_televisions_clock_keeps_time() {
    let (ms, before, after) = if is_full_length() {
        (86_399_000, "11:59", "12:00")
    } else {
        (59_000, "12:00", "12:01")
    };
    let steps = format!(
        r#"WaitMs({ms}), Press("Info"), ExpectOsd(text: "{before}"), ExpectOsd(text: "{after}", within_ms: 1500),
        Press("Menu"), ExpectOsd(text: "PICTURE"), ExpectNoWarning()"#
    );
    assert_steady(&run(
        Folder::new().write("a.ron", format!("Scenario(steps: [{steps}])")),
        "tv",
    ));
}
