//! Catches Ctrl-C and polite requests to terminate, so that the program can finish its files first.

use signal_hook::consts::{SIGINT, SIGTERM};
use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[cfg(unix)]
const SIGNALS: &[c_int] = &[SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
#[cfg(not(unix))]
const SIGNALS: &[c_int] = &[SIGINT, SIGTERM];

/// Says whether the user has asked the program to stop.
#[derive(Clone)]
pub struct Interrupt {
    is_requested: Arc<AtomicBool>,
}

impl Interrupt {
    /// From this call on, the signals do not end the process, and the caller must poll for them.
    pub fn catch() -> Self {
        let is_requested = Arc::new(AtomicBool::new(false));
        for &signal in SIGNALS {
            // A signal that cannot be caught still ends the process in the usual way.
            signal_hook::flag::register(signal, is_requested.clone()).ok();
        }
        Self { is_requested }
    }

    pub fn is_requested(&self) -> bool {
        self.is_requested.load(Ordering::Relaxed)
    }
}
