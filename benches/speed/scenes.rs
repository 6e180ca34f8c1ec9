//! Whole runs of the program, taking turns with other programs.

use crate::measure::{Rounds, median, ms_a_field, start_run};
use crate::support::{Folder, PROGRAM};
use std::time::Duration;

const FIELDS: u32 = 1200;
/// How long a real field lasts.
const FIELD_MS: f64 = 1001.0 / 60.0;

/// A run of the program that is a row of the table.
struct Case {
    /// What `--cases` calls it.
    name: &'static str,
    title: &'static str,
    arguments: &'static str,
}

const RECORDING: Case = Case {
    name: "camcorder",
    title: "`camcorder`, recording",
    arguments: "camcorder --render-all --script record.ron --tape a.tape --overwrite --threads 1",
};

const CASES: [Case; 8] = [
    Case {
        name: "tv",
        title: "`tv`, moving picture, menu up, every field rendered",
        arguments: "tv --render-all --script menu.ron --threads 1",
    },
    Case {
        name: "tv-two-threads",
        title: "The same on two threads",
        arguments: "tv --render-all --script menu.ron --threads 2",
    },
    RECORDING,
    Case {
        name: "studio",
        title: "`studio`, playing that tape",
        arguments: "studio --render-all --script play.ron --tape a.tape --threads 1",
    },
    Case {
        name: "tv-no-picture",
        title: "`tv`, a scenario that reads no picture",
        arguments: "tv --script menu.ron --threads 1",
    },
    Case {
        name: "sbc",
        title: "`sbc`",
        arguments: "sbc --threads 1",
    },
    Case {
        name: "lab",
        title: "`lab`",
        arguments: "lab --threads 1",
    },
    Case {
        name: "dual",
        title: "`dual`, two processors by the cycle",
        arguments: "dual --threads 1",
    },
];

pub fn case_names() -> Vec<&'static str> {
    CASES.iter().map(|case| case.name).collect()
}

impl Case {
    fn ms_a_field(&self, folder: &Folder) -> f64 {
        ms_a_field(folder, PROGRAM, self.arguments, FIELDS)
    }

    /// The peak resident size, where Linux's `/proc` tells it. Watching takes time, so this has a run of its own.
    fn peak_megabytes(&self, folder: &Folder) -> Option<u64> {
        let mut run = start_run(folder, PROGRAM, self.arguments, FIELDS);
        let mut kilobytes = None;
        while run.is_running() {
            kilobytes = kilobytes.max(peak_kilobytes(run.id()));
            std::thread::sleep(Duration::from_millis(1));
        }
        Some(kilobytes?.div_ceil(1024))
    }
}

fn peak_kilobytes(process_id: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process_id}/status")).ok()?;
    let (_, rest) = status.split_once("VmHWM:")?;
    rest.split_whitespace().next()?.parse().ok()
}

/// Another program, which prints its own milliseconds a field.
struct Peer {
    name: String,
    program: String,
}

impl Peer {
    /// The peers that `OVERSCAN_PEERS` names. The first is the baseline.
    fn all() -> Vec<Self> {
        let list = std::env::var("OVERSCAN_PEERS").unwrap_or_default();
        let mut peers = Vec::new();
        for entry in list.split(',') {
            if let Some((name, program)) = entry.split_once('=') {
                peers.push(Self {
                    name: name.into(),
                    program: program.into(),
                });
            }
        }
        peers
    }

    fn ms_a_field(&self, folder: &Folder) -> f64 {
        let output = folder.tool(&self.program, "").stdout;
        output.split_whitespace().next().unwrap().parse().unwrap()
    }
}

enum Subject<'a> {
    Ours(&'a Case),
    Peer(&'a Peer),
}

/// A row of the table, with a figure from each round so far.
struct Row<'a> {
    subject: Subject<'a>,
    times_ms: Vec<f64>,
    ratios_to_baseline: Vec<f64>,
}

impl<'a> Row<'a> {
    fn new(subject: Subject<'a>) -> Self {
        Self {
            subject,
            times_ms: Vec::new(),
            ratios_to_baseline: Vec::new(),
        }
    }

    fn measure(&self, folder: &Folder) -> f64 {
        match self.subject {
            Subject::Ours(case) => case.ms_a_field(folder),
            Subject::Peer(peer) => peer.ms_a_field(folder),
        }
    }

    fn print(self, folder: &Folder) {
        let title = match self.subject {
            Subject::Ours(case) => case.title,
            Subject::Peer(peer) => &peer.name,
        };
        let mut memory = String::new();
        if let Subject::Ours(case) = self.subject
            && let Some(megabytes) = case.peak_megabytes(folder)
        {
            memory = megabytes.to_string();
        }
        let ms = median(self.times_ms);
        let ratio = median(self.ratios_to_baseline);
        let speed = FIELD_MS / ms;
        println!("| {title} | {ms:.2} | {ratio:.2} | {speed:.0} | {memory} |");
    }
}

/// A folder with the scenarios that the cases play.
fn folder_of_scenarios() -> Folder {
    let folder = Folder::new();
    for (name, key, text) in [
        ("menu.ron", "Menu", "PICTURE"),
        ("record.ron", "Record", "0:00:19"),
        ("play.ron", "Play", "0:00:19"),
    ] {
        let scenario = format!(
            r#"Scenario(steps: [
                WaitMs(100), Press("{key}"),
                WaitMs(19000), ExpectOsd(text: "{text}", within_ms: 3000),
            ])"#
        );
        folder.write(name, scenario);
    }
    folder
}

/// Measures the cases with these names, or every case if there are no names.
pub fn run(rounds: Rounds, names: &[String]) {
    let is_chosen = |name: &str| names.is_empty() || names.iter().any(|chosen| chosen == name);
    let folder = folder_of_scenarios();
    if is_chosen("studio") && !is_chosen(RECORDING.name) {
        // The studio plays the tape that this run records.
        RECORDING.ms_a_field(&folder);
    }

    let peers = Peer::all();
    let mut rows = Vec::new();
    for case in CASES.iter().filter(|case| is_chosen(case.name)) {
        rows.push(Row::new(Subject::Ours(case)));
    }
    for peer in &peers {
        rows.push(Row::new(Subject::Peer(peer)));
    }

    // The host's speed wanders, so each run is compared with the baseline's just before and after it.
    let measure_baseline = || match peers.first() {
        Some(baseline) => baseline.ms_a_field(&folder),
        None => f64::NAN,
    };
    let mut baseline_before = measure_baseline();
    for _ in rounds.or(11) {
        for row in &mut rows {
            let ms = row.measure(&folder);
            let baseline_after = measure_baseline();
            let baseline = f64::midpoint(baseline_before, baseline_after);
            row.times_ms.push(ms);
            row.ratios_to_baseline.push(ms / baseline);
            baseline_before = baseline_after;
        }
    }

    println!("| Work | ms a field | Times the baseline | Times real time | MB |");
    println!("|---|---|---|---|---|");
    for row in rows {
        row.print(&folder);
    }
}
