//! A TCP server on the loopback address, for one client at a time.

use super::link::Link;
use std::fmt;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};

pub struct Server {
    listener: TcpListener,
    address: SocketAddr,
    /// The latest client. It stays after it has finished sending, since it may still be listening.
    client: Option<TcpStream>,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// The next client to connect takes the port.
    Free,
    /// The client may still send.
    Sending,
    /// The client has finished sending. It keeps the port until it has had its reply, or has gone.
    AwaitingReply,
}

impl Server {
    pub fn listen(port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        listener.set_nonblocking(true)?;
        Ok(Self {
            address: listener.local_addr()?,
            listener,
            client: None,
            state: State::Free,
        })
    }

    /// Frees the port, unless its client may have more to send.
    fn release(&mut self) {
        if self.state == State::AwaitingReply {
            self.state = State::Free;
        }
    }

    /// Lets the next client, if one is waiting, take the place of the last.
    fn accept(&mut self) -> io::Result<()> {
        let (client, _) = self.listener.accept()?;
        client.set_nonblocking(true)?;
        client.set_nodelay(true)?;
        self.client = Some(client);
        self.state = State::Sending;
        Ok(())
    }
}

/// Whether the same call may succeed later.
fn is_transient(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

impl Link for Server {
    fn read(&mut self, buffer: &mut [u8]) -> usize {
        if self.state == State::Free && self.accept().is_err() {
            return 0;
        }
        // A read into no room would look like the end of the stream.
        if self.state != State::Sending || buffer.is_empty() {
            return 0;
        }
        let Some(client) = &mut self.client else {
            return 0;
        };
        match client.read(buffer) {
            Ok(count) if count > 0 => count,
            Err(error) if is_transient(&error) => 0,
            Ok(_) | Err(_) => {
                self.state = State::AwaitingReply;
                0
            }
        }
    }

    /// What is sent before the first client comes is kept for that client. What is sent after a client has gone is
    /// lost, as it would be on a wire.
    fn write(&mut self, bytes: &[u8]) -> usize {
        let Some(client) = &mut self.client else {
            return 0;
        };
        match client.write(bytes) {
            Ok(count) => count,
            Err(error) if is_transient(&error) => 0,
            Err(_) => {
                self.release();
                bytes.len()
            }
        }
    }

    fn notice_silence(&mut self) {
        self.release();
    }
}

impl fmt::Display for Server {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.address.fmt(f)
    }
}
