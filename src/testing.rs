//! What the tests beside the code share.

use proptest::test_runner::{Config, RngSeed};
use std::io::Write;

/// Property tests draw the same cases on every run. `OVERSCAN_FUZZ=n` draws `n` times as many, from another seed.
pub fn seeded(cases: u32) -> Config {
    let times: u32 =
        std::env::var("OVERSCAN_FUZZ").map_or(1, |times| times.parse().expect("a whole number"));
    let rng_seed = RngSeed::Fixed(6143 + u64::from(times));
    Config {
        cases: cases.saturating_mul(times),
        rng_seed,
        failure_persistence: None,
        ..Config::default()
    }
}

/// A scratch folder for a test that builds firmware. Without cc65 the test is skipped, and in CI fails.
pub fn with_cc65() -> Option<tempfile::TempDir> {
    if std::process::Command::new("ld65")
        .arg("--version")
        .output()
        .is_ok()
    {
        return Some(tempfile::tempdir().unwrap());
    }
    assert!(
        std::env::var_os("CI").is_none(),
        "cannot run in CI: cc65 is not installed"
    );
    _ = writeln!(
        std::io::stderr(),
        "skipped {:?}: cc65 is not installed",
        std::thread::current().name()
    );
    None
}
