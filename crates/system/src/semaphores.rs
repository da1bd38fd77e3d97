//! Waiting for other processes: mutexes, events and named pipes.

use std::collections::BTreeMap;
use std::time::Duration;

use rexx_streams::SemaphoreKind::{self, Event, Mutex};
use rexx_streams::{EventChange, Semaphore, Side, StreamFault, StreamResult, Streams, os};

use rexx_runtime::prelude::*;

const NAME: Parameter = plain("name");
const HANDLE: Parameter = plain("handle");
const TIMEOUT: Parameter = whole("milliseconds");

// These results are the error numbers that OS/2 and Windows give.
const INVALID_HANDLE: i32 = 6;
const TIMED_OUT: i32 = 121;
const NOT_OWNER: i32 = 288;
const PIPE_TIMED_OUT: i32 = 1460;

pub(crate) static FAMILY: Family = Family {
    title: "Semaphores",
    reference: include_str!("../reference/semaphores.md"),
    functions: &[
        added("SysCloseEventSem", 1, &[HANDLE], |call| close(call, Event)),
        added("SysCloseMutexSem", 1, &[HANDLE], |call| close(call, Mutex)),
        added("SysCreateEventSem", 0, &[NAME, plain("manual")], |call| create(call, Event)),
        added("SysCreateMutexSem", 0, &[NAME], |call| create(call, Mutex)),
        added("SysOpenEventSem", 1, &[NAME], |call| open(call, Event)),
        added("SysOpenMutexSem", 1, &[NAME], |call| open(call, Mutex)),
        added("SysPostEventSem", 1, &[HANDLE], |call| change(call, EventChange::Post)),
        added("SysPulseEventSem", 1, &[HANDLE], |call| change(call, EventChange::Pulse)),
        added("SysReleaseMutexSem", 1, &[HANDLE], |call| {
            operate(call, Mutex, NOT_OWNER, Semaphore::release)
        }),
        added("SysRequestMutexSem", 1, &[HANDLE, TIMEOUT], |call| {
            let timeout = timeout(call);
            operate(call, Mutex, TIMED_OUT, |mutex, streams| mutex.request(streams, timeout))
        }),
        added("SysResetEventSem", 1, &[HANDLE], |call| change(call, EventChange::Reset)),
        added("SysWaitEventSem", 1, &[HANDLE, TIMEOUT], |call| {
            let timeout = timeout(call);
            operate(call, Event, TIMED_OUT, |event, streams| event.wait(streams, timeout))
        }),
        added("SysWaitNamedPipe", 1, &[plain("path"), TIMEOUT], wait_for_pipe),
    ],
};

#[derive(Default)]
struct Handles {
    open: BTreeMap<u64, Semaphore>,
    last: u64,
}

/// Reads a time limit in milliseconds. If it is negative or omitted, there is no limit.
fn timeout(call: &Call) -> Option<Duration> {
    call.arguments.whole(1)?.try_into().ok().map(Duration::from_millis)
}

fn keep(call: &mut Call, semaphore: Semaphore) -> Result<Value> {
    let handles = call.program.state().part::<Handles>();
    let handle = handles.last + 1;
    handles.open.insert(handle, semaphore);
    handles.last = handle;
    call.int(handle)
}

fn take(call: &mut Call, kind: SemaphoreKind) -> Option<(u64, Semaphore)> {
    let handle = str::from_utf8(call.arguments.bytes(0)).ok()?.trim().parse().ok()?;
    let open = &mut call.program.state().part::<Handles>().open;
    open.get(&handle).filter(|semaphore| semaphore.kind == kind)?;
    open.remove_entry(&handle)
}

fn create(call: &mut Call, kind: SemaphoreKind) -> Result<Value> {
    call.permit()?;
    let name = Some(call.arguments.bytes(0)).filter(|name| !name.is_empty());
    let is_manual = call.arguments.has(1) && call.arguments.bytes(1).trim_ascii() != b"0";
    match Semaphore::create(kind, name, is_manual) {
        Ok(semaphore) => keep(call, semaphore),
        Err(_) => call.text(""),
    }
}

fn open(call: &mut Call, kind: SemaphoreKind) -> Result<Value> {
    call.permit()?;
    match Semaphore::open(kind, call.arguments.bytes(0)) {
        Ok(semaphore) => keep(call, semaphore),
        Err(_) => call.int(0),
    }
}

fn close(call: &mut Call, kind: SemaphoreKind) -> Result<Value> {
    call.program.streams().flush();
    let was_open = take(call, kind).is_some();
    call.int(if was_open { 0 } else { INVALID_HANDLE })
}

/// Converts an operation's outcome to the function's result: 0 if it was done, `refusal` if it
/// reports that it was not, and otherwise the system's error number.
fn code(call: &Call, outcome: StreamResult<bool>, refusal: i32) -> Result<Value> {
    call.int(match outcome {
        Ok(true) => 0,
        Err(StreamFault::Raised(error)) => return Err(error),
        Err(StreamFault::System(failure)) => os::error_number(&failure),
        _ => refusal,
    })
}

fn operate(
    call: &mut Call,
    kind: SemaphoreKind,
    refusal: i32,
    operation: impl FnOnce(&mut Semaphore, &Streams) -> StreamResult<bool>,
) -> Result<Value> {
    call.permit()?;
    let Some((handle, mut semaphore)) = take(call, kind) else { return call.int(INVALID_HANDLE) };
    let outcome = operation(&mut semaphore, call.program.streams());
    call.program.state().part::<Handles>().open.insert(handle, semaphore);
    // Another process may have changed the files in the meantime.
    call.program.streams().notice_outside_changes();
    code(call, outcome, refusal)
}

fn change(call: &mut Call, change: EventChange) -> Result<Value> {
    operate(call, Event, 0, |event, streams| event.change(streams, change).map(|()| true))
}

fn wait_for_pipe(call: &mut Call) -> Result<Value> {
    let is_default = call.arguments.whole(1).unwrap_or(0) == 0;
    let timeout =
        if is_default { Duration::from_secs(1) } else { timeout(call).unwrap_or(Duration::MAX) };
    let stream = call.program.streams().named(call.arguments.bytes(0), Side::Read);
    let outcome = stream.becomes_readable(timeout);
    code(call, outcome, PIPE_TIMED_OUT)
}
