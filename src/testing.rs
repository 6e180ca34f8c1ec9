//! Helpers for the unit tests.

use proptest::test_runner::{Config, RngSeed};
use std::io::Write;
use std::process::Command;

const BASE_SEED: u64 = 6143;

/// Settings that make a property test draw the same cases on every run.
///
/// `OVERSCAN_FUZZ=n` draws `n` times as many cases, from another seed.
pub fn seeded(cases: u32) -> Config {
    let multiplier: u32 = match std::env::var("OVERSCAN_FUZZ") {
        Ok(text) => text.parse().expect("OVERSCAN_FUZZ is a whole number"),
        Err(_) => 1,
    };
    Config {
        cases: cases.saturating_mul(multiplier),
        rng_seed: RngSeed::Fixed(BASE_SEED + u64::from(multiplier)),
        failure_persistence: None,
        ..Config::default()
    }
}

/// A scratch folder for a test that builds firmware.
///
/// Returns `None` if cc65 is not installed, and says that the test was skipped. In CI, the test fails instead.
pub fn with_cc65() -> Option<tempfile::TempDir> {
    let is_installed = Command::new("ld65").arg("--version").output().is_ok();
    if is_installed {
        return Some(tempfile::tempdir().unwrap());
    }
    let is_in_ci = std::env::var_os("CI").is_some();
    assert!(!is_in_ci, "cannot run in CI: cc65 is not installed");

    // The test harness would capture `eprintln!`, and hide the message.
    let thread = std::thread::current();
    let test = thread.name().unwrap_or("a test");
    writeln!(std::io::stderr(), "skipped {test}: cc65 is not installed").unwrap();
    None
}
