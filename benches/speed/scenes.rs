//! Whole runs of the program, taking turns with other programs.

use crate::support::Folder;
use crate::{median, seconds_of};
use std::process::{Child, Stdio};
use std::time::Duration;

const PROGRAM: &str = env!("CARGO_BIN_EXE_overscan");
const FIELDS: u32 = 1200;
const FIELD_MS: f64 = 1001.0 / 60.0;
const ROUNDS: usize = 11;

const CASES: &[(&str, &str)] = &[
    (
        "`tv`, moving picture, menu up, every field rendered",
        "tv --render-all --script menu.ron --threads 1",
    ),
    (
        "The same on two threads",
        "tv --render-all --script menu.ron --threads 2",
    ),
    (
        "`camcorder`, recording",
        "camcorder --render-all --script record.ron --tape a.tape --overwrite --threads 1",
    ),
    (
        "`studio`, playing that tape",
        "studio --render-all --script play.ron --tape a.tape --threads 1",
    ),
    (
        "`tv`, a scenario that reads no picture",
        "tv --script menu.ron --threads 1",
    ),
    ("`sbc`", "sbc --threads 1"),
    ("`lab`", "lab --threads 1"),
    ("`dual`, two processors by the cycle", "dual --threads 1"),
];

fn start(folder: &Folder, program: &str, arguments: &str, fields: u32) -> Child {
    let mut command = folder.command(program, &format!("run --fields {fields} {arguments}"));
    command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap()
}

/// Milliseconds a field, from start to exit.
fn time(folder: &Folder, program: &str, arguments: &str, fields: u32) -> f64 {
    let run = || {
        assert!(
            start(folder, program, arguments, fields)
                .wait()
                .unwrap()
                .success(),
            "{arguments}"
        )
    };
    1e3 * seconds_of(run) / f64::from(fields)
}

/// The peak resident size, where Linux's `/proc` tells it. Watching takes time, so this has a run of its own.
fn megabytes(folder: &Folder, arguments: &str) -> Option<u64> {
    let (mut child, mut kilobytes) = (start(folder, PROGRAM, arguments, FIELDS), None);
    while child.try_wait().unwrap().is_none() {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let peak = status
            .split_whitespace()
            .skip_while(|&word| word != "VmHWM:")
            .nth(1);
        kilobytes = kilobytes.max(peak.and_then(|peak| peak.parse::<u64>().ok()));
        std::thread::sleep(Duration::from_millis(1));
    }
    kilobytes.map(|kilobytes| kilobytes.div_ceil(1024))
}

/// How much longer the first takes than the second, in per cent.
fn excess(first: impl Fn() -> f64, second: impl Fn() -> f64) -> f64 {
    100.0 * (median((0..41).map(|_| first() / second())) - 1.0)
}

pub fn run() {
    let folder = Folder::new();
    for (name, key, text) in [
        ("menu", "Menu", "PICTURE"),
        ("record", "Record", "0:00:19"),
        ("play", "Play", "0:00:19"),
    ] {
        let steps = format!(
            r#"WaitMs(100), Press("{key}"), WaitMs(19000), ExpectOsd(text: "{text}", within_ms: 3000)"#
        );
        folder.write(
            &format!("{name}.ron"),
            format!("Scenario(steps: [{steps}])"),
        );
    }
    let peers = std::env::var("OVERSCAN_PEERS").unwrap_or_default();
    let peers: Vec<_> = peers
        .split(',')
        .filter_map(|peer| peer.split_once('='))
        .collect();
    let ask = |program: &str| {
        folder
            .tool(program, "")
            .stdout
            .split(' ')
            .next()
            .unwrap()
            .trim()
            .parse::<f64>()
            .unwrap()
    };
    let baseline = || peers.first().map_or(f64::NAN, |peer| ask(peer.1));

    // The host's speed wanders, so each run is compared with the baseline's just before and after it.
    let mut results = vec![Vec::new(); CASES.len() + peers.len()];
    let mut before = baseline();
    for _ in 0..ROUNDS {
        for (index, results) in results.iter_mut().enumerate() {
            let ms = CASES.get(index).map_or_else(
                || ask(peers[index - CASES.len()].1),
                |case| time(&folder, PROGRAM, case.1, FIELDS),
            );
            let after = baseline();
            results.push((
                ms,
                2.0 * ms / (std::mem::replace(&mut before, after) + after),
            ));
        }
    }
    println!(
        "| Work | ms a field | Times the baseline | Times real time | MB |\n|---|---|---|---|---|"
    );
    for (index, (name, results)) in CASES
        .iter()
        .chain(&peers)
        .map(|case| case.0)
        .zip(results)
        .enumerate()
    {
        let [ms, ratio] = [
            median(results.iter().map(|run| run.0)),
            median(results.iter().map(|run| run.1)),
        ];
        let memory = CASES.get(index).and_then(|case| megabytes(&folder, case.1));
        let memory = memory.map_or(String::new(), |megabytes| megabytes.to_string());
        println!(
            "| {name} | {ms:.2} | {ratio:.1} | {:.0} | {memory} |",
            FIELD_MS / ms
        );
    }
    println!(
        "\n`overscan run tv --fields 1`: {:.0} ms",
        median((0..21).map(|_| time(&folder, PROGRAM, "tv", 1)))
    );
    costs(&folder);
}

fn costs(folder: &Folder) {
    let parts = r#"parts: {
        "idle1": Mc6850(at: 0xB000, irq: true), "idle2": St16c450(at: 0xB010, irq: true),
        "idle3": St16c2550(at: 0xB020, irq: true), "t1": Terminal, "t2": Terminal, "t3": Terminal, "t4": Terminal,"#;
    let cables =
        r#"cables: [("idle1", "t1"), ("idle2", "t2"), ("idle3.a", "t3"), ("idle3.b", "t4"),"#;
    folder.write(
        "idle.ron",
        include_str!("../../scenes/tv.ron")
            .replace("parts: {", parts)
            .replace("cables: [", cables),
    );
    for flags in ["--threads 1 --render-all", "--threads 1"] {
        let time =
            |program: &str, scene: &str| time(folder, program, &format!("{scene} {flags}"), 400);
        println!(
            "Four idle ports, with `{flags}`: {:.1}%",
            excess(|| time(PROGRAM, "idle.ron"), || time(PROGRAM, "tv"))
        );
        if let Ok(unchecked) = std::env::var("OVERSCAN_UNCHECKED") {
            println!(
                "The checker and the hooks, with `{flags}`: {:.1}%",
                excess(|| time(PROGRAM, "tv"), || time(&unchecked, "tv"))
            );
        }
    }
}
