//! A TCP server on the loopback address, for one client at a time.

use super::Link;
use std::fmt;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};

pub struct Server {
    listener: TcpListener,
    address: SocketAddr,
    /// The latest client. It stays after it has finished sending, since it may still be listening.
    client: Option<TcpStream>,
    is_sending: bool,
}

impl Server {
    pub fn listen(port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        listener.set_nonblocking(true)?;
        Ok(Self {
            address: listener.local_addr()?,
            listener,
            client: None,
            is_sending: false,
        })
    }
}

fn is_passing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

impl Link for Server {
    fn read(&mut self, buffer: &mut [u8]) -> usize {
        if !self.is_sending
            && let Ok((client, _)) = self.listener.accept()
            && client
                .set_nonblocking(true)
                .and(client.set_nodelay(true))
                .is_ok()
        {
            (self.client, self.is_sending) = (Some(client), true);
        }
        let Some(client) = self
            .client
            .as_mut()
            .filter(|_| self.is_sending && !buffer.is_empty())
        else {
            return 0;
        };
        let result = client.read(buffer);
        self.is_sending = result.as_ref().map_or_else(is_passing, |&count| count > 0);
        result.unwrap_or(0)
    }

    /// What is sent before the first client comes is kept for it. What is sent after one has gone is lost, as it
    /// would be on a wire.
    fn write(&mut self, bytes: &[u8]) -> usize {
        let written = self
            .client
            .as_mut()
            .map_or(Ok(0), |client| client.write(bytes));
        written.unwrap_or_else(|error| if is_passing(&error) { 0 } else { bytes.len() })
    }
}

impl fmt::Display for Server {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.address.fmt(f)
    }
}
