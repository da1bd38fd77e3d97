//! The socket operations that `socket2` does not provide portably.

use std::io;
use std::net::SocketAddrV4;
use std::os::fd::AsRawFd;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags};
use rustix::io::Errno;
use rustix::net::RecvFlags;
use socket2::Socket;

use super::handle::poll_all;
use crate::Interest;

/// Waits until a socket is ready or the timeout passes, and returns a flag for each socket.
pub fn ready_sockets(watched: &[(&Socket, Interest)], timeout: Duration) -> io::Result<Vec<bool>> {
    let flags = |interest| match interest {
        Interest::Read => PollFlags::IN,
        Interest::Write => PollFlags::OUT,
        Interest::Exception => PollFlags::PRI,
    };
    let mut waits: Vec<PollFd> =
        watched.iter().map(|&(socket, interest)| PollFd::new(socket, flags(interest))).collect();
    poll_all(&mut waits, timeout)?;
    let is_ready = |(wait, &(_, interest)): (&PollFd, &(&Socket, Interest))| match interest {
        Interest::Exception => wait.revents().contains(PollFlags::PRI),
        _ => !wait.revents().is_empty(),
    };
    let ready: Vec<bool> = waits.iter().zip(watched).map(is_ready).collect();
    // `poll` returns at once for a socket that has been hung up, even when only urgent data is
    // awaited. Sleeping keeps the caller from spinning.
    if !ready.contains(&true) && waits.iter().any(|wait| !wait.revents().is_empty()) {
        std::thread::sleep(timeout);
    }
    Ok(ready)
}

/// Whether an error only means that the connection is still being made.
pub fn is_connecting(failure: &io::Error) -> bool {
    matches!(Errno::from_io_error(failure), Some(Errno::INPROGRESS | Errno::ALREADY))
}

/// The outcome of connecting, once the socket is ready to write.
pub fn finish_connecting(socket: &Socket, address: SocketAddrV4) -> io::Result<()> {
    // Connecting again gives the outcome, and leaves a refused socket fit for another try.
    match socket.connect(&address.into()) {
        Err(failure) if Errno::from_io_error(&failure) == Some(Errno::ISCONN) => Ok(()),
        outcome => outcome,
    }
}

/// The system's number for a socket.
pub fn socket_number(socket: &Socket) -> i64 {
    socket.as_raw_fd().into()
}

/// The number of bytes that can be received without waiting.
pub fn bytes_waiting(socket: &Socket) -> io::Result<u64> {
    Ok(rustix::io::ioctl_fionread(socket)?)
}

/// Receives into `data`, and gives the count and the sender's address if there is one.
pub fn receive(
    socket: &Socket,
    data: &mut [u8],
    flags: i32,
) -> io::Result<(usize, Option<SocketAddrV4>)> {
    let (count, _, sender) =
        rustix::net::recvfrom(socket, data, RecvFlags::from_bits_retain(flags as u32))?;
    Ok((count, sender.and_then(|sender| sender.try_into().ok())))
}

/// Returns the value of a send or receive flag, given its upper-case name, such as `MSG_PEEK`.
pub fn message_flag(name: &str) -> Option<i32> {
    match name {
        "MSG_OOB" => Some(libc::MSG_OOB),
        "MSG_PEEK" => Some(libc::MSG_PEEK),
        "MSG_DONTROUTE" => Some(libc::MSG_DONTROUTE),
        _ => None,
    }
}

/// Keeps a send to a closed connection from ending an embedding program with SIGPIPE. Where
/// there is no such flag, each socket is made with an option that does the same.
pub const NO_SIGNAL: i32 = cfg_select! {
    target_vendor = "apple" => 0,
    _ => libc::MSG_NOSIGNAL,
};

const ERROR_NAMES: &[(Errno, &str)] = &[
    (Errno::WOULDBLOCK, "EWOULDBLOCK"),
    (Errno::INPROGRESS, "EINPROGRESS"),
    (Errno::ALREADY, "EALREADY"),
    (Errno::NOTSOCK, "ENOTSOCK"),
    (Errno::DESTADDRREQ, "EDESTADDRREQ"),
    (Errno::MSGSIZE, "EMSGSIZE"),
    (Errno::PROTOTYPE, "EPROTOTYPE"),
    (Errno::NOPROTOOPT, "ENOPROTOOPT"),
    (Errno::PROTONOSUPPORT, "EPROTONOSUPPORT"),
    (Errno::SOCKTNOSUPPORT, "ESOCKTNOSUPPORT"),
    (Errno::OPNOTSUPP, "EOPNOTSUPP"),
    (Errno::PFNOSUPPORT, "EPFNOSUPPORT"),
    (Errno::AFNOSUPPORT, "EAFNOSUPPORT"),
    (Errno::ADDRINUSE, "EADDRINUSE"),
    (Errno::ADDRNOTAVAIL, "EADDRNOTAVAIL"),
    (Errno::NETDOWN, "ENETDOWN"),
    (Errno::NETUNREACH, "ENETUNREACH"),
    (Errno::NETRESET, "ENETRESET"),
    (Errno::CONNABORTED, "ECONNABORTED"),
    (Errno::CONNRESET, "ECONNRESET"),
    (Errno::NOBUFS, "ENOBUFS"),
    (Errno::ISCONN, "EISCONN"),
    (Errno::NOTCONN, "ENOTCONN"),
    (Errno::SHUTDOWN, "ESHUTDOWN"),
    (Errno::TOOMANYREFS, "ETOOMANYREFS"),
    (Errno::TIMEDOUT, "ETIMEDOUT"),
    (Errno::CONNREFUSED, "ECONNREFUSED"),
    (Errno::LOOP, "ELOOP"),
    (Errno::NAMETOOLONG, "ENAMETOOLONG"),
    (Errno::HOSTDOWN, "EHOSTDOWN"),
    (Errno::HOSTUNREACH, "EHOSTUNREACH"),
    (Errno::NOTEMPTY, "ENOTEMPTY"),
];

/// The name that RxSock has for an error, or else its number.
pub fn socket_error_name(error: &io::Error) -> String {
    let found = ERROR_NAMES.iter().find(|(errno, _)| Errno::from_io_error(error) == Some(*errno));
    found.map_or_else(|| crate::error_number(error).to_string(), |(_, name)| (*name).into())
}

/// Returns the error for one of RxSock's names, such as `ECONNREFUSED`.
pub fn socket_error(name: &str) -> io::Error {
    ERROR_NAMES
        .iter()
        .find(|(_, known)| *known == name)
        .map_or(Errno::INVAL, |(errno, _)| *errno)
        .into()
}
