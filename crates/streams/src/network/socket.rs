//! TCP and UDP sockets.
//!
//! The system's socket is always non-blocking. Blocking is emulated here by polling, so that a
//! request to halt can end a wait.

use std::cell::Cell;
use std::io;
use std::net::{Ipv4Addr, Shutdown, SocketAddrV4};
use std::time::Duration;

use rexx_value::memory;
use socket2::{Domain, SockAddr, Type};

use crate::os::{self, Interest};
use crate::{StreamResult, Streams};

/// The most bytes that one call receives.
const MAX_RECEIVE_BYTES: usize = 1 << 20;

/// A TCP or UDP socket.
#[derive(Debug)]
pub struct Socket {
    pub(super) inner: socket2::Socket,
    blocks: Cell<bool>,
}

fn version_4(address: SockAddr) -> SocketAddrV4 {
    address.as_socket_ipv4().unwrap_or(SocketAddrV4::new(Ipv4Addr::UNSPECIFIED, 0))
}

/// Waits until any of the sockets is ready, and returns a flag for each. Returns `None` if the
/// timeout passes first.
pub fn select(
    streams: &Streams,
    watched: &[(&Socket, Interest)],
    timeout: Option<Duration>,
) -> StreamResult<Option<Vec<bool>>> {
    let watched: Vec<_> =
        watched.iter().map(|&(socket, interest)| (&socket.inner, interest)).collect();
    streams.shared.wait_until(timeout, |time| {
        Ok(Some(os::ready_sockets(&watched, time)?).filter(|ready| ready.contains(&true)))
    })
}

impl Socket {
    /// Creates a UDP socket if `for_datagrams` is true, and otherwise a TCP socket.
    pub fn new(for_datagrams: bool) -> io::Result<Socket> {
        let kind = if for_datagrams { Type::DGRAM } else { Type::STREAM };
        Socket::of(os::with_more_descriptors(|| socket2::Socket::new(Domain::IPV4, kind, None))?)
    }

    fn of(inner: socket2::Socket) -> io::Result<Socket> {
        inner.set_nonblocking(true).map(|()| Socket { inner, blocks: true.into() })
    }

    /// The socket's descriptor number.
    pub fn number(&self) -> i64 {
        os::socket_number(&self.inner)
    }

    /// Sets whether its operations wait, or fail with EWOULDBLOCK.
    pub fn set_blocking(&self, blocks: bool) {
        self.blocks.set(blocks);
    }

    /// The number of bytes that can be received without waiting.
    pub fn bytes_waiting(&self) -> io::Result<u64> {
        os::bytes_waiting(&self.inner)
    }

    /// Binds the socket to a local address.
    pub fn bind(&self, address: SocketAddrV4) -> io::Result<()> {
        self.inner.bind(&address.into())
    }

    /// Starts listening for connections, of which up to `backlog` may wait to be accepted.
    pub fn listen(&self, backlog: i32) -> io::Result<()> {
        self.inner.listen(backlog)
    }

    /// Ends receiving, sending or both.
    pub fn shut_down(&self, how: Shutdown) -> io::Result<()> {
        self.inner.shutdown(how)
    }

    /// The socket's local address.
    pub fn own_address(&self) -> io::Result<SocketAddrV4> {
        self.inner.local_addr().map(version_4)
    }

    /// The address that it is connected to.
    pub fn peer_address(&self) -> io::Result<SocketAddrV4> {
        self.inner.peer_addr().map(version_4)
    }

    /// Waits until the socket is ready, and returns `false` if it times out or is non-blocking.
    fn wait(&self, streams: &Streams, interest: Interest) -> StreamResult<bool> {
        let timeout = if interest == Interest::Write {
            self.inner.write_timeout()
        } else {
            self.inner.read_timeout()
        };
        Ok(self.blocks.get() && select(streams, &[(self, interest)], timeout?)?.is_some())
    }

    /// Repeats an operation that would block, waiting for the socket between attempts.
    fn retry_until_ready<T>(
        &self,
        streams: &Streams,
        interest: Interest,
        mut attempt: impl FnMut() -> io::Result<T>,
    ) -> StreamResult<T> {
        loop {
            match attempt() {
                Err(failure)
                    if failure.kind() == io::ErrorKind::WouldBlock
                        && self.wait(streams, interest)? =>
                {
                    streams.shared.interrupt.check()?
                }
                outcome => return Ok(outcome?),
            }
        }
    }

    /// Accepts the next connection, and returns it with the peer's address.
    pub fn accept(&self, streams: &Streams) -> StreamResult<(Socket, SocketAddrV4)> {
        let (inner, address) = self.retry_until_ready(streams, Interest::Read, || {
            os::with_more_descriptors(|| self.inner.accept())
        })?;
        Ok((Socket::of(inner)?, version_4(address)))
    }

    /// Connects the socket to an address.
    pub fn connect(&self, streams: &Streams, address: SocketAddrV4) -> StreamResult<()> {
        match self.inner.connect(&address.into()) {
            Err(failure)
                if os::is_connecting(&failure) && self.wait(streams, Interest::Write)? =>
            {
                Ok(os::finish_connecting(&self.inner, address)?)
            }
            outcome => Ok(outcome?),
        }
    }

    /// Sends data and returns the number of bytes sent. A blocking socket sends all of it, unless
    /// an error intervenes.
    pub fn send(
        &self,
        streams: &Streams,
        data: &[u8],
        to: Option<SocketAddrV4>,
        flags: i32,
    ) -> StreamResult<usize> {
        let (mut sent, flags) = (0, flags | os::NO_SIGNAL);
        loop {
            let attempt = || match to {
                Some(to) => self.inner.send_to_with_flags(&data[sent..], &to.into(), flags),
                None => self.inner.send_with_flags(&data[sent..], flags),
            };
            match self.retry_until_ready(streams, Interest::Write, attempt) {
                Ok(count) => sent += count,
                // As the system call does, this reports the part that was sent. The next call gets
                // the error.
                Err(_) if sent > 0 => return Ok(sent),
                Err(fault) => return Err(fault),
            }
            if sent == data.len() {
                return Ok(sent);
            }
        }
    }

    /// Receives up to `most` bytes, and returns them with a datagram's sender. No bytes means that
    /// the peer has closed the connection.
    pub fn receive(
        &self,
        streams: &Streams,
        most: usize,
        flags: i32,
    ) -> StreamResult<(Vec<u8>, Option<SocketAddrV4>)> {
        let mut data = memory::with_capacity(most.min(MAX_RECEIVE_BYTES))?;
        data.resize(most.min(MAX_RECEIVE_BYTES), 0);
        let (count, sender) = self.retry_until_ready(streams, Interest::Read, || {
            os::receive(&self.inner, &mut data, flags)
        })?;
        data.truncate(count);
        Ok((data, sender))
    }
}
