//! The socket operations that `socket2` does not provide portably.

use std::io;
use std::mem::MaybeUninit;
use std::net::SocketAddrV4;
use std::os::windows::io::AsRawSocket;
use std::time::Duration;

use socket2::Socket;
use windows_sys::Win32::Networking::WinSock::{
    FIONREAD, MSG_DONTROUTE, MSG_OOB, MSG_PEEK, SOCKET, TIMEVAL, WSAEALREADY, WSAEINVAL,
    WSAEWOULDBLOCK, ioctlsocket, select,
};

use super::checked;
use crate::Interest;

/// The flag that keeps a send from raising a signal, of which Windows has none.
pub const NO_SIGNAL: i32 = 0;

/// The names of the errors from `WSAEWOULDBLOCK` on, whose numbers follow one another.
const ERROR_NAMES: &str = "EWOULDBLOCK EINPROGRESS EALREADY ENOTSOCK EDESTADDRREQ EMSGSIZE \
    EPROTOTYPE ENOPROTOOPT EPROTONOSUPPORT ESOCKTNOSUPPORT EOPNOTSUPP EPFNOSUPPORT EAFNOSUPPORT \
    EADDRINUSE EADDRNOTAVAIL ENETDOWN ENETUNREACH ENETRESET ECONNABORTED ECONNRESET ENOBUFS \
    EISCONN ENOTCONN ESHUTDOWN ETOOMANYREFS ETIMEDOUT ECONNREFUSED ELOOP ENAMETOOLONG EHOSTDOWN \
    EHOSTUNREACH ENOTEMPTY";

/// An `FD_SET` of any size: a count, in a word of its own, and then the sockets.
struct SocketSet(Vec<SOCKET>);

impl SocketSet {
    fn of(watched: &[(&Socket, Interest)], interests: &[Interest]) -> SocketSet {
        let chosen = watched.iter().filter(|(_, interest)| interests.contains(interest));
        let mut words: Vec<SOCKET> = chosen.map(|(socket, _)| raw(socket)).collect();
        words.insert(0, words.len());
        SocketSet(words)
    }

    fn has(&self, socket: &Socket) -> bool {
        self.0[1..].iter().take(self.0[0]).any(|&member| member == raw(socket))
    }
}

fn raw(socket: &Socket) -> SOCKET {
    socket.as_raw_socket() as SOCKET
}

/// Waits until a socket is ready or the timeout passes, and returns a flag for each socket.
pub fn ready_sockets(watched: &[(&Socket, Interest)], timeout: Duration) -> io::Result<Vec<bool>> {
    if watched.is_empty() {
        std::thread::sleep(timeout);
        return Ok(Vec::new());
    }
    // Windows reports a failure to connect in the set of exceptions.
    let interests: [&[Interest]; 3] =
        [&[Interest::Read], &[Interest::Write], &[Interest::Exception, Interest::Write]];
    let mut sets = interests.map(|interests| SocketSet::of(watched, interests));
    let [reads, writes, exceptions] = sets.each_mut().map(|set| set.0.as_mut_ptr().cast());
    let tv_sec = timeout.as_secs().try_into().unwrap_or(i32::MAX);
    let time = TIMEVAL { tv_sec, tv_usec: timeout.subsec_micros() as i32 };
    // SAFETY: each set holds as many sockets as its count says, and the call only removes some.
    checked((unsafe { select(0, reads, writes, exceptions, &time) } >= 0).into())?;
    let is_ready = |&(socket, interest): &(&Socket, Interest)| {
        sets.iter().zip(interests).any(|(set, held)| held.contains(&interest) && set.has(socket))
    };
    Ok(watched.iter().map(is_ready).collect())
}

/// Whether an error only means that the connection is still being made.
pub fn is_connecting(failure: &io::Error) -> bool {
    matches!(failure.raw_os_error(), Some(WSAEWOULDBLOCK | WSAEALREADY))
}

/// The outcome of connecting, once the socket is ready to write.
pub fn finish_connecting(socket: &Socket, _: SocketAddrV4) -> io::Result<()> {
    socket.take_error()?.map_or(Ok(()), Err)
}

/// The system's number for a socket.
pub fn socket_number(socket: &Socket) -> i64 {
    raw(socket) as i64
}

/// The number of bytes that can be received without waiting.
pub fn bytes_waiting(socket: &Socket) -> io::Result<u64> {
    let mut count = 0;
    // SAFETY: this request only fills `count`.
    checked((unsafe { ioctlsocket(raw(socket), FIONREAD, &mut count) } == 0).into())?;
    Ok(count.into())
}

/// Receives into `data`, and gives the count and the sender's address if there is one.
pub fn receive(
    socket: &Socket,
    data: &mut [u8],
    flags: i32,
) -> io::Result<(usize, Option<SocketAddrV4>)> {
    // SAFETY: socket2 promises to write nothing uninitialized to the buffer.
    let room = unsafe { &mut *(std::ptr::from_mut(data) as *mut [MaybeUninit<u8>]) };
    let (count, sender) = socket.recv_from_with_flags(room, flags)?;
    Ok((count, sender.as_socket_ipv4()))
}

/// Returns the value of a send or receive flag, given its upper-case name, such as `MSG_PEEK`.
pub fn message_flag(name: &str) -> Option<i32> {
    match name {
        "MSG_OOB" => Some(MSG_OOB),
        "MSG_PEEK" => Some(MSG_PEEK),
        "MSG_DONTROUTE" => Some(MSG_DONTROUTE),
        _ => None,
    }
}

fn errors() -> impl Iterator<Item = (i32, &'static str)> {
    (WSAEWOULDBLOCK..).zip(ERROR_NAMES.split(' '))
}

/// The name that RxSock has for an error, or else its number.
pub fn socket_error_name(error: &io::Error) -> String {
    let found = errors().find(|(number, _)| error.raw_os_error() == Some(*number));
    found.map_or_else(|| crate::error_number(error).to_string(), |(_, name)| name.into())
}

/// Returns the error for one of RxSock's names, such as `ECONNREFUSED`.
pub fn socket_error(name: &str) -> io::Error {
    let found = errors().find(|(_, known)| *known == name);
    io::Error::from_raw_os_error(found.map_or(WSAEINVAL, |(number, _)| number))
}

#[test]
fn the_names_of_errors_are_in_step_with_their_numbers() {
    use windows_sys::Win32::Networking::WinSock::WSAENOTEMPTY;
    assert_eq!(errors().last(), Some((WSAENOTEMPTY, "ENOTEMPTY")));
    assert_eq!(socket_error("ECONNREFUSED").kind(), io::ErrorKind::ConnectionRefused);
}
