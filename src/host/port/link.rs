//! What a TCP server and a pty have in common.

use std::fmt::Display;

/// The host's end of a serial cable. No call ever waits. It displays as the address at which a program can find it.
pub trait Link: Display + Send + Sync {
    /// Fills the start of `buffer` with the bytes that are waiting, and returns how many there were.
    fn read(&mut self, buffer: &mut [u8]) -> usize;

    /// Returns how many of the bytes were dealt with. The rest should be offered again.
    fn write(&mut self, bytes: &[u8]) -> usize;

    /// Says that nothing has passed either way for a while, so the firmware has finished any reply.
    fn notice_silence(&mut self) {}
}
