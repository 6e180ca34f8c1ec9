//! What starting the program costs, and what idle parts and the checker add to a run.

use crate::measure::{Rounds, median, ms_a_field};
use crate::support::{Folder, PROGRAM, project_text};

const FIELDS: u32 = 400;

/// The television with four more serial ports, each cabled to a terminal, that its firmware never touches.
fn tv_with_idle_ports() -> String {
    let parts = r#"parts: {
        "idle1": Mc6850(at: 0xB000, irq: true),
        "idle2": St16c450(at: 0xB010, irq: true),
        "idle3": St16c2550(at: 0xB020, irq: true),
        "t1": Terminal, "t2": Terminal, "t3": Terminal, "t4": Terminal,"#;
    let cables =
        r#"cables: [("idle1", "t1"), ("idle2", "t2"), ("idle3.a", "t3"), ("idle3.b", "t4"),"#;
    project_text("scenes/tv.ron")
        .replace("parts: {", parts)
        .replace("cables: [", cables)
}

/// How much longer the first takes than the second, in per cent. They take turns.
fn excess(rounds: Rounds, first: impl Fn() -> f64, second: impl Fn() -> f64) -> f64 {
    let ratio = median(rounds.or(41).map(|_| first() / second()));
    100.0 * (ratio - 1.0)
}

pub fn run(rounds: Rounds) {
    let folder = Folder::new();
    let start_up = median(rounds.or(21).map(|_| ms_a_field(&folder, PROGRAM, "tv", 1)));
    println!("`overscan run tv --fields 1`: {start_up:.0} ms");

    folder.write("idle.ron", tv_with_idle_ports());
    for flags in ["--threads 1 --render-all", "--threads 1"] {
        let time = |program: &str, scene: &str| {
            ms_a_field(&folder, program, &format!("{scene} {flags}"), FIELDS)
        };
        let plain_tv = || time(PROGRAM, "tv");

        let idle_ports = excess(rounds, || time(PROGRAM, "idle.ron"), plain_tv);
        println!("Four idle ports, with `{flags}`: {idle_ports:.1}%");

        if let Ok(unchecked_build) = std::env::var("OVERSCAN_UNCHECKED") {
            let checker = excess(rounds, plain_tv, || time(&unchecked_build, "tv"));
            println!("The checker and the hooks, with `{flags}`: {checker:.1}%");
        }
    }
}
