//! The program's open sockets, and how the outcome of each call is reported.

use std::collections::BTreeMap;
use std::rc::Rc;

use rexx_runtime::prelude::*;
use rexx_streams::network::Socket;
use rexx_streams::{StreamFault, StreamResult, os};

/// The open sockets by number, and the error number of the last call that failed.
#[derive(Default)]
pub(super) struct SocketTable {
    pub sockets: BTreeMap<i64, Rc<Socket>>,
    pub last_error: i32,
}

pub(super) fn state<'a>(call: &'a mut Call) -> &'a mut SocketTable {
    call.program.state().part()
}

pub(super) fn socket_numbered(call: &mut Call, number: Option<i64>) -> StreamResult<Rc<Socket>> {
    let found = number.and_then(|number| state(call).sockets.get(&number).cloned());
    Ok(found.ok_or_else(|| os::socket_error("ENOTSOCK"))?)
}

/// Sets the variables in which RxSock tells how each call went.
pub(super) fn set_error_variables(
    call: &mut Call,
    error: &str,
    resolver_error: &str,
) -> Result<()> {
    for (name, value) in [(&b"ERRNO"[..], error), (b"H_ERRNO", resolver_error)] {
        let value = call.text(value)?;
        call.program.assign(name, value)?;
    }
    Ok(())
}

/// Gives the result of an operation, or -1 if the system refuses it.
pub(super) fn attempt(
    call: &mut Call,
    operation: impl FnOnce(&mut Call) -> StreamResult<i64>,
) -> Result<Value> {
    call.permit()?;
    let (result, error) = match operation(call) {
        Ok(result) => (result, "0".into()),
        Err(StreamFault::Raised(error)) => return Err(error),
        Err(fault) => {
            let failure = if let StreamFault::System(failure) = fault {
                failure
            } else {
                std::io::ErrorKind::InvalidInput.into()
            };
            state(call).last_error = os::error_number(&failure);
            (-1, os::socket_error_name(&failure))
        }
    };
    set_error_variables(call, &error, "0")?;
    call.int(result)
}

/// Attempts an operation on the socket that the first argument numbers.
pub(super) fn on_socket(
    call: &mut Call,
    operation: impl FnOnce(&mut Call, &Socket) -> StreamResult<i64>,
) -> Result<Value> {
    attempt(call, |call| {
        let socket = socket_numbered(call, call.arguments.whole(0))?;
        operation(call, &socket)
    })
}
