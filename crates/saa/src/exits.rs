//! Exits: the handlers through which a host takes over parts of one run.

use std::ffi::{c_char, c_long, c_uint, c_ushort};
use std::path::PathBuf;
use std::ptr;

use rexx_error::{Result, error};
use rexx_eval::{Context, Terminal};
use rexx_streams::{HostEnvironment, os};
use rexx_value::Value;

use crate::frame;
use crate::registry::{self, Handler, Kind};
use crate::strings::{EMPTY_ROOM, Lent, Reply, RxString, c_string};

const HANDLED: c_long = 0;
const NOT_HANDLED: c_long = 1;

/// `RXSYSEXIT`.
#[repr(C)]
pub struct NamedExit {
    name: *const c_char,
    code: c_long,
}

/// The exits that can be taken, by their codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Function = 2,
    Command = 3,
    Terminal = 5,
    Start = 9,
    End = 10,
    Surroundings = 12,
}

/// The subcodes of [`Exit::Terminal`].
const SAY: c_long = 1;
const TRACE: c_long = 2;
const READ: c_long = 3;
const READ_AT_PAUSE: c_long = 4;

/// The subcodes of [`Exit::Surroundings`].
const GET_VARIABLE: c_long = 1;
const SET_VARIABLE: c_long = 2;
const GET_DIRECTORY: c_long = 3;
const SET_DIRECTORY: c_long = 4;

/// `RXFNCCAL_PARM`.
#[repr(C)]
pub(crate) struct FunctionExit {
    pub flags: c_uint,
    pub name: *mut u8,
    pub name_length: c_ushort,
    pub queue: *mut u8,
    pub queue_length: c_ushort,
    pub count: c_ushort,
    pub arguments: *mut RxString,
    pub result: RxString,
}

/// `RXCMDHST_PARM`.
#[repr(C)]
pub(crate) struct CommandExit {
    pub flags: c_uint,
    pub environment: *mut u8,
    pub environment_length: c_ushort,
    pub library: *mut u8,
    pub library_length: c_ushort,
    pub command: RxString,
    pub result: RxString,
}

/// The mask of a one-bit field of an `unsigned`, which compilers lay out in the order of bytes.
pub(crate) const fn bit_field(index: u32) -> c_uint {
    if cfg!(target_endian = "big") { 1 << (c_uint::BITS - 1 - index) } else { 1 << index }
}

/// The handler for each exit of one run.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Exits([Option<Handler>; Exit::Surroundings as usize + 1]);

impl Exits {
    /// Reads a list, unless it has an exit that cannot be taken. As in Regina, a name that is not
    /// registered takes nothing.
    ///
    /// # Safety
    ///
    /// The list is null, or ends with a code of 0.
    pub unsafe fn read(mut list: *const NamedExit) -> Option<Exits> {
        use Exit::{Command, End, Function, Start, Surroundings, Terminal};
        let mut exits = Exits::default();
        // SAFETY: the caller's promise.
        while let Some(named) = unsafe { list.as_ref() }.filter(|named| named.code != 0) {
            let known = [Function, Command, Terminal, Start, End, Surroundings];
            let exit = known.into_iter().find(|&exit| exit as c_long == named.code)?;
            // SAFETY: the interface's promise.
            exits.0[exit as usize] = registry::find(Kind::Exit, unsafe { c_string(named.name) }?);
            list = list.wrapping_add(1);
        }
        Some(exits)
    }

    #[inline]
    pub fn has(&self, exit: Exit) -> bool {
        self.0[exit as usize].is_some()
    }

    /// Calls an exit's handler, if there is one, and tells whether it did the work.
    fn call<P>(&self, exit: Exit, subcode: c_long, parameters: *mut P) -> Result<bool> {
        type ExitHandler = unsafe extern "C" fn(c_long, c_long, *mut u8) -> c_long;
        let Some(handler) = self.0[exit as usize] else { return Ok(false) };
        // SAFETY: the interface's promise. Each caller passes the parameters that go with its codes.
        let answer = unsafe {
            std::mem::transmute::<Handler, ExitHandler>(handler)(
                exit as c_long,
                subcode,
                parameters.cast(),
            )
        };
        match answer {
            HANDLED | NOT_HANDLED => Ok(answer == HANDLED),
            _ => Err(error!(48, 1, format!("the host's exit {} raised an error", exit as u8))),
        }
    }

    /// As [`Exits::call`], with the variable pool open to the handler.
    pub fn take<P>(
        &self,
        context: &mut Context,
        exit: Exit,
        subcode: c_long,
        parameters: *mut P,
    ) -> Result<bool> {
        if !self.has(exit) {
            return Ok(false);
        }
        let (is_handled, escape) = frame::lend(context, || self.call(exit, subcode, parameters));
        escape.and(is_handled)
    }

    /// Offers a line of an error's report, when the program is gone, and tells whether it is taken.
    pub fn report(&self, line: &[u8]) -> bool {
        self.tell(Exit::Terminal, TRACE, &[line]).is_some()
    }

    /// Gives a handler some strings, with no pool; `Some` if it takes them.
    fn tell(&self, exit: Exit, subcode: c_long, texts: &[&[u8]]) -> Option<()> {
        let mut room = EMPTY_ROOM;
        let mut lent = Lent::new(&mut room);
        texts.iter().try_for_each(|text| lent.push(text)).ok()?;
        self.call(exit, subcode, lent.strings().as_mut_ptr()).ok()?.then_some(())
    }

    /// Asks a handler for a string, about a name if there is one; `Some` if it answers.
    fn ask(&self, subcode: c_long, name: Option<&[u8]>) -> Option<Option<Vec<u8>>> {
        let mut room = EMPTY_ROOM;
        let mut reply = Reply::new();
        let mut lent = Lent::new(&mut room);
        name.map(|name| lent.push(name)).transpose().ok()?;
        lent.push_own(reply.offer());
        let strings = lent.strings();
        let is_handled = self.call(Exit::Surroundings, subcode, strings.as_mut_ptr());
        // SAFETY: the interface's promise.
        let answer = unsafe { reply.take(*strings.last()?, |bytes| bytes.map(<[u8]>::to_vec)) };
        is_handled.ok()?.then_some(answer)
    }

    fn write(&self, context: &mut Context, subcode: c_long, line: &[u8]) -> Result<bool> {
        let mut room = EMPTY_ROOM;
        let mut lent = Lent::new(&mut room);
        lent.push(line)?;
        self.take(context, Exit::Terminal, subcode, lent.strings().as_mut_ptr())
    }

    pub fn announce(&self, context: &mut Context, exit: Exit) -> Result<()> {
        self.take(context, exit, 1, ptr::null_mut::<u8>()).map(drop)
    }
}

impl Terminal for Exits {
    fn say(&self, context: &mut Context, line: &[u8]) -> Result<bool> {
        self.write(context, SAY, line)
    }

    fn trace(&self, context: &mut Context, line: &[u8]) -> Result<bool> {
        self.write(context, TRACE, line)
    }

    fn read_line(&self, context: &mut Context, is_pause: bool) -> Result<Option<Value>> {
        let mut reply = Reply::new();
        let (mut line, subcode) = (reply.offer(), if is_pause { READ_AT_PAUSE } else { READ });
        let is_handled = self.take(context, Exit::Terminal, subcode, &raw mut line);
        // SAFETY: the interface's promise.
        let line = unsafe { reply.take(line, |line| context.text(line.unwrap_or_default())) };
        is_handled?.then_some(line).transpose()
    }
}

/// These methods cannot fail, so a handler that raises an error has left the work to the system.
impl HostEnvironment for Exits {
    fn variable(&self, name: &[u8]) -> Option<Option<Vec<u8>>> {
        self.ask(GET_VARIABLE, Some(name))
    }

    fn set_variable(&self, name: &[u8], value: Option<&[u8]>) -> Option<()> {
        self.tell(Exit::Surroundings, SET_VARIABLE, &[name, value.unwrap_or_default()])
    }

    fn directory(&self) -> Option<PathBuf> {
        Some(os::name(&self.ask(GET_DIRECTORY, None)??).into())
    }

    fn change_directory(&self, name: &[u8]) -> Option<()> {
        self.tell(Exit::Surroundings, SET_DIRECTORY, &[name])
    }
}
