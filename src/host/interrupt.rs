//! Catches Ctrl-C and polite requests to terminate, so that the program can finish its files first.

use signal_hook::consts::{SIGINT, SIGTERM};
use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

#[cfg(unix)]
const SIGNALS: &[c_int] = &[SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
#[cfg(not(unix))]
const SIGNALS: &[c_int] = &[SIGINT, SIGTERM];

/// Signals go to the whole process, so there is one flag for it.
static IS_REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From this call on, the signals do not end the process, and the caller must poll [`is_requested`].
pub fn catch() {
    for &signal in SIGNALS {
        // A signal that cannot be caught still ends the process in the usual way.
        signal_hook::flag::register(signal, IS_REQUESTED.clone()).ok();
    }
}

/// Whether the user has asked the program to stop.
pub fn is_requested() -> bool {
    IS_REQUESTED.load(Ordering::Relaxed)
}
