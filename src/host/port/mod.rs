//! Puts a program on the host at the end of a serial cable. Nothing here ever waits.

#[cfg(unix)]
mod pty;
mod tcp;

use crate::error::{Error, Result};
use crate::machine::Machine;
use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

/// Ports are served once in this many lines, which is a millisecond.
const LINES_PER_TURN: u64 = 16;
/// Enough for one turn at the fastest rate. The rest waits with the sender, which is how it is held back.
const QUEUE: usize = 320;

/// Where the host's end is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Address {
    Tcp(u16),
    /// A symbolic link to make.
    Pty(PathBuf),
}

impl FromStr for Address {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        match text.split_once(':') {
            Some(("tcp", port)) => port
                .parse()
                .map(Self::Tcp)
                .map_err(|_| format!("`{port}` is not a port number from 0 to 65535")),
            Some(("pty", link)) if !link.is_empty() => Ok(Self::Pty(link.into())),
            _ => Err(format!("`{text}` is neither tcp:PORT nor pty:LINK")),
        }
    }
}

/// The host's end.
trait Link: fmt::Display + Send + Sync {
    /// Returns how many bytes were waiting.
    fn read(&mut self, buffer: &mut [u8]) -> usize;
    /// Returns how many bytes need not be offered again.
    fn write(&mut self, bytes: &[u8]) -> usize;
}

pub struct HostPort {
    /// The terminal that stands for the host in the machine.
    pub terminal: String,
    link: Box<dyn Link>,
    /// How many of the bytes that it has received are dealt with.
    delivered: usize,
    /// How many were pushed out of its log before the host took them.
    lost: usize,
}

impl HostPort {
    pub fn open(terminal: String, address: &Address) -> Result<Self> {
        let link: Box<dyn Link> = match address {
            Address::Tcp(port) => Box::new(tcp::Server::listen(*port).map_err(|error| {
                Error::new(format!("TCP port {port} cannot be opened: {error}"))
            })?),
            #[cfg(unix)]
            Address::Pty(link) => Box::new(
                pty::Pty::open(link)
                    .map_err(|error| Error::io(link, "made a link to a pty", &error))?,
            ),
            #[cfg(not(unix))]
            Address::Pty(_) => return Err(Error::new("this system has no ptys; use tcp:PORT")),
        };
        Ok(Self {
            terminal,
            link,
            delivered: 0,
            lost: 0,
        })
    }

    /// Where a program can find it.
    pub fn address(&self) -> String {
        self.link.to_string()
    }

    /// What to tell the user if the host fell too far behind.
    pub fn loss(&self) -> Option<String> {
        (self.lost > 0).then(|| {
            format!(
                "{} bytes for {} were dropped, because nothing read them",
                self.lost, self.link
            )
        })
    }

    /// Call when the machine goes back to power-on.
    pub fn start_over(&mut self) {
        self.delivered = 0;
    }

    /// Call after every line. Returns what the terminal should be given to send.
    pub fn serve(&mut self, machine: &Machine) -> Vec<u8> {
        if machine.line().0.is_multiple_of(LINES_PER_TURN) {
            self.exchange(machine)
        } else {
            Vec::new()
        }
    }

    pub fn exchange(&mut self, machine: &Machine) -> Vec<u8> {
        let Ok(terminal) = machine.terminal(Some(&self.terminal)) else {
            return Vec::new();
        };
        let waiting = terminal.received_after(self.delivered);
        let first = terminal.received_count() - waiting.len();
        self.lost += first.saturating_sub(self.delivered);
        self.delivered = first
            + if waiting.is_empty() {
                0
            } else {
                self.link.write(waiting)
            };

        let mut buffer = [0; QUEUE];
        let count = self
            .link
            .read(&mut buffer[..QUEUE.saturating_sub(terminal.unsent())]);
        buffer[..count].into()
    }
}
