//! `cargo bench` prints the tables of docs/performance.md, which says how they are measured.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/suite/desktop.rs"]
mod desktop;
mod processor;
mod scenes;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/suite/support.rs"]
mod support;
mod window;

use std::time::Instant;

const PARTS: [(&str, fn()); 4] = [
    ("stages", stages),
    ("scenes", scenes::run),
    ("processor", processor::run),
    ("window", window::run),
];

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn seconds_of(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64()
}

fn stages() {
    let mut stages = overscan::stages();
    let mut round =
        |round: u64| {
            Vec::from_iter(stages.iter_mut().map(|(_, stage)| {
                seconds_of(|| (20 * round..20 * (round + 1)).for_each(stage)) / 20.0
            }))
        };
    let rounds: Vec<_> = (0..31).map(&mut round).collect();
    println!("| Stage | µs a field |\n|---|---|");
    for (index, (name, _)) in stages.iter().enumerate() {
        println!(
            "| {name} | {:.0} |",
            1e6 * median(rounds.iter().map(|round| round[index]))
        );
    }
}

/// Arguments name the parts to run.
fn main() {
    let wanted: Vec<_> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    for (_, run) in PARTS
        .iter()
        .filter(|part| wanted.is_empty() || wanted.iter().any(|name| name == part.0))
    {
        run();
        println!();
    }
}
