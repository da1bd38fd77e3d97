//! The queues, which all the programs of a thread share with their host.

use std::cell::RefCell;
use std::ffi::{c_char, c_ulong, c_ushort};

use rexx_streams::{Queue, Queues};
use rexx_value::{Str, StringType};

use crate::frame;
use crate::guard::guarded;
use crate::strings::{RxString, c_string};

type Status = c_ulong;

const OK: Status = 0;
const NO_ROOM: Status = 1;
const NO_MEMORY: Status = 4;
const BAD_NAME: Status = 5;
const BAD_ORDER: Status = 6;
const BAD_WAIT: Status = 7;
const EMPTY: Status = 8;
const NOT_FOUND: Status = 9;
const UNAVAILABLE: Status = 1000;

const LONGEST_NAME: usize = 1024;

/// `REXXDATETIME`.
#[derive(Default)]
#[repr(C)]
struct TimeStamp {
    clock_and_calendar: [c_ushort; 8],
    microseconds_and_day: [c_ulong; 2],
    is_valid: c_ushort,
}

thread_local! {
    /// The queues while no program has them.
    static IDLE: RefCell<Queues> = RefCell::default();
}

/// Works with the queues of the program that is waiting, or else the thread's. `None` if the
/// thread is ending.
pub(crate) fn with_queues<T>(work: impl FnOnce(&mut Queues) -> T) -> Option<T> {
    frame::with_current(|frame| match frame {
        Some(frame) => Some(work(&mut frame.context.streams().queues)),
        None => IDLE.try_with(|queues| work(&mut queues.borrow_mut())).ok(),
    })
}

fn serve(work: impl FnOnce(&mut Queues) -> Result<(), Status>) -> Status {
    guarded(UNAVAILABLE, || with_queues(work).unwrap_or(Err(UNAVAILABLE)).err().unwrap_or(OK))
}

/// Reads a queue's name, in upper case.
///
/// # Safety
///
/// `name` must be null or a C string.
unsafe fn read_name(name: *const c_char) -> Result<Vec<u8>, Status> {
    // SAFETY: the caller's promise.
    let name = unsafe { c_string(name) }.filter(|name| (1..=LONGEST_NAME).contains(&name.len()));
    name.map(<[u8]>::to_ascii_uppercase).ok_or(BAD_NAME)
}

/// Calls `work` with the named queue, if it exists.
///
/// # Safety
///
/// `name` must be null or a C string.
unsafe fn serve_named(
    name: *const c_char,
    work: impl FnOnce(&mut Queue) -> Result<(), Status>,
) -> Status {
    serve(|queues| {
        // SAFETY: the caller's promise.
        let name = unsafe { read_name(name) }?;
        if queues.exists(&name) { work(queues.named(&name)) } else { Err(NOT_FOUND) }
    })
}

/// Makes a queue. If no name is wanted, or that one is taken, it gets a new one.
///
/// # Safety
///
/// Each pointer must be null or point to what `rexxsaa.h` says, and stay valid during the call.
#[unsafe(no_mangle)]
unsafe extern "C" fn RexxCreateQueue(
    buffer: *mut u8,
    size: c_ulong,
    wanted: *const c_char,
    was_taken: *mut c_ulong,
) -> Status {
    // SAFETY: the interface's promise.
    serve(|queues| unsafe {
        let wanted = (!wanted.is_null()).then(|| read_name(wanted)).transpose()?;
        let is_taken = wanted.as_ref().is_some_and(|name| queues.exists(name));
        let made_up = (1u64..).map(|number| format!("Q{number}").into_bytes());
        let name =
            wanted.into_iter().chain(made_up).find(|name| !queues.exists(name)).ok_or(NO_MEMORY)?;
        if buffer.is_null() || name.len() >= size as usize {
            return Err(NO_ROOM);
        }
        queues.named(&name);
        RxString { length: 0, start: buffer }.overwrite(&name, size as usize);
        was_taken.as_mut().into_iter().for_each(|flag| *flag = is_taken.into());
        Ok(())
    })
}

/// Deletes a queue.
///
/// # Safety
///
/// Each pointer must be null or point to what `rexxsaa.h` says, and stay valid during the call.
#[unsafe(no_mangle)]
unsafe extern "C" fn RexxDeleteQueue(name: *const c_char) -> Status {
    serve(|queues| {
        // SAFETY: the interface's promise.
        let name = unsafe { read_name(name) }?;
        // The one queue that exists and cannot be deleted is SESSION.
        queues
            .delete(&name)
            .then_some(())
            .ok_or_else(|| if queues.exists(&name) { BAD_NAME } else { NOT_FOUND })
    })
}

/// Counts the lines in a queue.
///
/// # Safety
///
/// Each pointer must be null or point to what `rexxsaa.h` says, and stay valid during the call.
#[unsafe(no_mangle)]
unsafe extern "C" fn RexxQueryQueue(name: *const c_char, count: *mut c_ulong) -> Status {
    // SAFETY: the interface's promise.
    unsafe {
        serve_named(name, |queue| {
            *count.as_mut().ok_or(NO_ROOM)? = queue.count() as c_ulong;
            Ok(())
        })
    }
}

/// Adds a line at the back of a queue if `order` is 0, or at the front if it is 1.
///
/// # Safety
///
/// Each pointer must be null or point to what `rexxsaa.h` says, and stay valid during the call.
#[unsafe(no_mangle)]
unsafe extern "C" fn RexxAddQueue(
    name: *const c_char,
    line: *const RxString,
    order: c_ulong,
) -> Status {
    // SAFETY: the interface's promise.
    unsafe {
        serve_named(name, |queue| {
            let at_front = *[false, true].get(order as usize).ok_or(BAD_ORDER)?;
            let line = line.as_ref().ok_or(NO_ROOM)?.bytes().unwrap_or_default();
            Str::new(line, StringType::Bytes)
                .and_then(|line| queue.add(line.into(), at_front))
                .map_err(|_| NO_MEMORY)
        })
    }
}

/// Takes a line. No other thread can add one, so a request to wait is answered at once.
///
/// # Safety
///
/// Each pointer must be null or point to what `rexxsaa.h` says, and stay valid during the call.
#[unsafe(no_mangle)]
unsafe extern "C" fn RexxPullQueue(
    name: *const c_char,
    line: *mut RxString,
    added: *mut TimeStamp,
    wait: c_ulong,
) -> Status {
    // SAFETY: the interface's promise.
    unsafe {
        serve_named(name, |queue| {
            if wait > 1 {
                return Err(BAD_WAIT);
            }
            let line = line.as_mut().ok_or(NO_ROOM)?;
            let pulled = queue.pull().ok_or(EMPTY)?;
            if !added.is_null() {
                added.write(TimeStamp::default());
            }
            line.deliver(pulled.to_str().bytes()).map_err(|_| {
                // The line has just left this place, so there is room for it.
                _ = queue.add(pulled, true);
                NO_MEMORY
            })
        })
    }
}
