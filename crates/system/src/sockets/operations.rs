//! What the Sock functions do to sockets.

use std::io;
use std::net::{Shutdown, SocketAddrV4};
use std::rc::Rc;
use std::time::Duration;

use rexx_streams::network::{self, Socket};
use rexx_streams::os::{self, Interest};
use rexx_streams::{Standard, Unit, reason};

use super::addresses::{Fields, is_internet};
use super::state::{attempt, on_socket, socket_numbered, state};
use rexx_runtime::prelude::*;
use rexx_runtime::words::words_of;

/// The most sockets that SockSelect takes from one stem.
const LONGEST_LIST: i64 = 1 << 16;

fn keep(call: &mut Call, socket: Socket) -> i64 {
    let number = socket.number();
    state(call).sockets.insert(number, Rc::new(socket));
    number
}

/// Sets the variable that an argument names.
fn assign(call: &mut Call, index: usize, value: Value) -> Result<()> {
    let is_variable = call.program.assign(call.arguments.bytes(index), value)?;
    if is_variable { Ok(()) } else { Err(call.must_be(index, "the name of a variable")) }
}

fn flags(call: &Call, index: usize) -> Result<i32> {
    let words = call.arguments.keyword(index);
    let combined = words_of(&words)
        .filter(|&word| word != "0")
        .try_fold(0, |flags, word| Some(flags | os::message_flag(word)?));
    combined.ok_or_else(|| call.must_be(index, "some of MSG_OOB, MSG_PEEK and MSG_DONTROUTE"))
}

pub(super) fn new_socket(call: &mut Call) -> Result<Value> {
    attempt(call, |call| {
        let [domain, kind, protocol] = [0, 1, 2].map(|index| call.arguments.keyword(index));
        let for_datagrams = match (&*kind, &*protocol) {
            _ if !is_internet(&domain) => Err("EAFNOSUPPORT"),
            ("SOCK_STREAM", "" | "0" | "6" | "IPPROTO_TCP") => Ok(false),
            ("SOCK_DGRAM", "" | "0" | "17" | "IPPROTO_UDP") => Ok(true),
            ("SOCK_STREAM" | "SOCK_DGRAM", _) => Err("EPROTONOSUPPORT"),
            _ => Err("ESOCKTNOSUPPORT"),
        };
        Ok(keep(call, Socket::new(for_datagrams.map_err(os::socket_error)?)?))
    })
}

pub(super) fn close(call: &mut Call) -> Result<Value> {
    on_socket(call, |call, socket| {
        state(call).sockets.remove(&socket.number());
        Ok(0)
    })
}

pub(super) fn bind(call: &mut Call) -> Result<Value> {
    on_socket(call, |call, socket| Ok(socket.bind(Fields::of(call, 1)?.address()?).map(|()| 0)?))
}

pub(super) fn listen(call: &mut Call) -> Result<Value> {
    let backlog = call.arguments.whole(1).unwrap_or(0).clamp(0, i32::MAX.into()) as i32;
    on_socket(call, |_, socket| Ok(socket.listen(backlog).map(|()| 0)?))
}

pub(super) fn accept(call: &mut Call) -> Result<Value> {
    let fields = call.arguments.has(1).then(|| Fields::of(call, 1)).transpose()?;
    on_socket(call, |call, socket| {
        let (connection, peer) = socket.accept(call.program.streams())?;
        fields.map_or(Ok(()), |fields| fields.set_address(call, peer))?;
        Ok(keep(call, connection))
    })
}

pub(super) fn connect(call: &mut Call) -> Result<Value> {
    on_socket(call, |call, socket| {
        let address = Fields::of(call, 1)?.address()?;
        socket.connect(call.program.streams(), address).map(|()| 0)
    })
}

pub(super) fn shut_down(call: &mut Call) -> Result<Value> {
    let how = [Shutdown::Read, Shutdown::Write, Shutdown::Both].get(call.arguments.count(1));
    let how = *how.ok_or_else(|| call.must_be(1, "0, 1 or 2"))?;
    on_socket(call, |_, socket| Ok(socket.shut_down(how).map(|()| 0)?))
}

pub(super) fn tell_address(
    call: &mut Call,
    address: fn(&Socket) -> io::Result<SocketAddrV4>,
) -> Result<Value> {
    on_socket(call, |call, socket| {
        Ok(Fields::of(call, 1)?.set_address(call, address(socket)?).map(|()| 0)?)
    })
}

/// The index of the address argument. It comes last: after the flags at index `flags`, or in their
/// place if they are omitted.
fn address_index(call: &Call, flags: usize) -> usize {
    if call.arguments.has(flags + 1) { flags + 1 } else { flags }
}

pub(super) fn send(call: &mut Call, address: Option<usize>) -> Result<Value> {
    let flags = if address == Some(2) { 0 } else { flags(call, 2)? };
    on_socket(call, |call, socket| {
        let to = address.map(|index| Fields::of(call, index)?.address()).transpose()?;
        Ok(socket.send(call.program.streams(), call.arguments.bytes(1), to, flags)? as i64)
    })
}

pub(super) fn send_to(call: &mut Call) -> Result<Value> {
    send(call, Some(address_index(call, 2)))
}

pub(super) fn receive(call: &mut Call, address: Option<usize>) -> Result<Value> {
    let flags = if address == Some(3) { 0 } else { flags(call, 3)? };
    let fields = address.map(|index| Fields::of(call, index)).transpose()?;
    // The variable is assigned first, so that a bad name is reported before any data is consumed.
    assign(call, 1, bytes_result(Vec::new())?)?;
    on_socket(call, |call, socket| {
        let (data, sender) =
            socket.receive(call.program.streams(), call.arguments.count(2), flags)?;
        assign(call, 1, Str::new(&data, StringType::Bytes)?.into())?;
        if let Some((fields, sender)) = fields.zip(sender.or_else(|| socket.peer_address().ok())) {
            fields.set_address(call, sender)?;
        }
        Ok(data.len() as i64)
    })
}

pub(super) fn receive_from(call: &mut Call) -> Result<Value> {
    receive(call, Some(address_index(call, 3)))
}

pub(super) fn control(call: &mut Call) -> Result<Value> {
    on_socket(call, |call, socket| {
        match &*call.arguments.keyword(1) {
            "FIONBIO" => socket.set_blocking(call.shown(2).whole(9) == Some(0)),
            "FIONREAD" => assign(call, 2, call.int(socket.bytes_waiting()?)?)?,
            _ => return Err(call.must_be(1, "FIONBIO or FIONREAD").into()),
        }
        Ok(0)
    })
}

/// The option that the third argument names, if it is of the level that the second names.
fn option_name(call: &Call) -> io::Result<String> {
    let name = call.arguments.keyword(2);
    let level = if name.starts_with("TCP_") { "IPPROTO_TCP" } else { "SOL_SOCKET" };
    if call.arguments.keyword(1) == level { Ok(name) } else { Err(os::socket_error("ENOPROTOOPT")) }
}

pub(super) fn get_option(call: &mut Call) -> Result<Value> {
    on_socket(call, |call, socket| {
        let value = call.text(socket.option(&option_name(call)?)?)?;
        Ok(assign(call, 3, value).map(|()| 0)?)
    })
}

pub(super) fn set_option(call: &mut Call) -> Result<Value> {
    on_socket(call, |call, socket| {
        Ok(socket.set_option(&option_name(call)?, &call.arguments.keyword(3)).map(|()| 0)?)
    })
}

pub(super) fn select(call: &mut Call) -> Result<Value> {
    // A value that is not a positive number is treated as 0, as RxSock's manual specifies.
    let timeout = (!call.arguments.bytes(3).trim_ascii().is_empty())
        .then(|| call.duration(3).unwrap_or(Duration::ZERO));
    attempt(call, |call| {
        let (mut lists, mut sockets) = (Vec::new(), Vec::new());
        for (index, interest) in
            [Interest::Read, Interest::Write, Interest::Exception].into_iter().enumerate()
        {
            if call.arguments.bytes(index).is_empty() {
                continue;
            }
            let list = Fields::of(call, index)?;
            let whole =
                |field: &str| Ok::<_, Error>(list.get(field)?.and_then(|value| value.whole(9)));
            let count = whole("0")?.filter(|count| (0..=LONGEST_LIST).contains(count));
            for number in
                1..=count.ok_or_else(|| call.must_be(index, "a stem with its count in item 0"))?
            {
                sockets.push((socket_numbered(call, whole(&number.to_string())?)?, interest));
            }
            lists.push((list, interest));
        }
        let watched: Vec<_> =
            sockets.iter().map(|(socket, interest)| (&**socket, *interest)).collect();
        let Some(ready) = network::select(call.program.streams(), &watched, timeout)? else {
            return Ok(0);
        };
        let ready: Vec<_> =
            watched.into_iter().zip(ready).filter_map(|(watch, is)| is.then_some(watch)).collect();
        for (list, interest) in lists {
            let mut count = 0;
            for (socket, _) in ready.iter().filter(|watch| watch.1 == interest) {
                count += 1;
                list.set(call, &count.to_string(), socket.number())?;
            }
            list.set(call, "0", count)?;
        }
        Ok(ready.len() as i64)
    })
}

pub(super) fn print_error(call: &mut Call) -> Result<Value> {
    let words = reason(&io::Error::from_raw_os_error(state(call).last_error));
    let prefix = call.arguments.bytes(0);
    let errors = call.program.streams().standard(Standard::Error);
    let colon = if prefix.is_empty() { "" } else { ": " };
    errors
        .write(Unit::Character, prefix)
        .and_then(|()| errors.write(Unit::Line, format!("{colon}{words}").as_bytes()))
        .or_else(|fault| rexx_runtime::stream_fault(call.program, b"STDERR", fault))?;
    call.text("")
}
