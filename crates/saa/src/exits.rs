//! Exits: the handlers through which a host takes over parts of one run.

use std::ffi::{c_char, c_long, c_uint, c_ushort};
use std::path::PathBuf;
use std::ptr;

use rexx_error::{Result, error};
use rexx_eval::{Context, Terminal};
use rexx_streams::{HostEnvironment, os};
use rexx_value::Value;

use crate::frame;
use crate::handler::Handler;
use crate::handler_table::{self, HandlerKind};
use crate::strings::{CStrings, EMPTY_STACK_BUFFER, ReplyBuffer, RxString, c_string};

const HANDLED: c_long = 0;
const NOT_HANDLED: c_long = 1;

/// An entry in a host's list of exits, which the header calls `RXSYSEXIT`.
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

/// The subcode of the exits that have only one.
pub(crate) const ONLY_SUBCODE: c_long = 1;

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

/// The parameter block of the function exit, `RXFNCCAL_PARM`.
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

/// The parameter block of the command exit, `RXCMDHST_PARM`.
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
            exits.0[exit as usize] =
                handler_table::find(HandlerKind::Exit, unsafe { c_string(named.name) }?);
            list = list.wrapping_add(1);
        }
        Some(exits)
    }

    #[inline]
    pub fn has(&self, exit: Exit) -> bool {
        self.0[exit as usize].is_some()
    }

    /// Calls an exit's handler, if there is one, and returns whether it did the work.
    ///
    /// # Safety
    ///
    /// `parameters` must point to the parameter block that `rexxsaa.h` gives for this exit and
    /// subcode, or be null if there is none. The handler may read and write the block and its
    /// strings.
    unsafe fn call<P>(&self, exit: Exit, subcode: c_long, parameters: *mut P) -> Result<bool> {
        type ExitHandler = unsafe extern "C" fn(c_long, c_long, *mut u8) -> c_long;
        let Some(handler) = self.0[exit as usize] else { return Ok(false) };
        // SAFETY: the handler was registered as an exit, and the caller vouches for the parameters.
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

    /// Calls an exit's handler as [`Exits::call`] does, and lets it use the variable pool.
    ///
    /// # Safety
    ///
    /// `parameters` must point to the parameter block that `rexxsaa.h` gives for this exit and
    /// subcode, or be null if there is none. The handler may read and write the block and its
    /// strings.
    pub unsafe fn take<P>(
        &self,
        context: &mut Context,
        exit: Exit,
        subcode: c_long,
        parameters: *mut P,
    ) -> Result<bool> {
        if !self.has(exit) {
            return Ok(false);
        }
        // SAFETY: the caller vouches for the parameters.
        let (is_handled, escape) =
            frame::lend(context, || unsafe { self.call(exit, subcode, parameters) });
        escape.and(is_handled)
    }

    /// Offers a line of an error's report, when the program is gone, and tells whether it is taken.
    pub fn report(&self, line: &[u8]) -> bool {
        self.tell(Exit::Terminal, TRACE, &[line]).is_some()
    }

    /// Passes strings to a handler, without the variable pool. Returns `Some` if it handles them.
    fn tell(&self, exit: Exit, subcode: c_long, texts: &[&[u8]]) -> Option<()> {
        let mut room = EMPTY_STACK_BUFFER;
        let mut lent = CStrings::new(&mut room);
        texts.iter().try_for_each(|text| lent.push(text)).ok()?;
        // SAFETY: each caller gives the strings that make up the block for its exit and subcode.
        unsafe { self.call(exit, subcode, lent.strings().as_mut_ptr()) }.ok()?.then_some(())
    }

    /// Asks a handler for a variable's value or the directory. Returns `Some` if it answers.
    fn ask(&self, subcode: c_long, name: Option<&[u8]>) -> Option<Option<Vec<u8>>> {
        let mut room = EMPTY_STACK_BUFFER;
        let mut reply = ReplyBuffer::new();
        let mut lent = CStrings::new(&mut room);
        name.map(|name| lent.push(name)).transpose().ok()?;
        lent.push_own(reply.offer());
        let strings = lent.strings();
        // SAFETY: the block for a query is the name, if there is one, and then the reply.
        let is_handled = unsafe { self.call(Exit::Surroundings, subcode, strings.as_mut_ptr()) };
        // SAFETY: the interface's promise.
        let answer = unsafe { reply.take(*strings.last()?, |bytes| bytes.map(<[u8]>::to_vec)) };
        is_handled.ok()?.then_some(answer)
    }

    fn write(&self, context: &mut Context, subcode: c_long, line: &[u8]) -> Result<bool> {
        let mut room = EMPTY_STACK_BUFFER;
        let mut lent = CStrings::new(&mut room);
        lent.push(line)?;
        // SAFETY: the block for SAY and for a trace is one string.
        unsafe { self.take(context, Exit::Terminal, subcode, lent.strings().as_mut_ptr()) }
    }

    /// Calls the exit for the start or the end of a program.
    pub fn announce(&self, context: &mut Context, exit: Exit) -> Result<()> {
        // SAFETY: these two exits have no parameter block.
        unsafe { self.take(context, exit, ONLY_SUBCODE, ptr::null_mut::<u8>()) }.map(drop)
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
        let mut reply = ReplyBuffer::new();
        let (mut line, subcode) = (reply.offer(), if is_pause { READ_AT_PAUSE } else { READ });
        // SAFETY: the block for a read is one string, which receives the line.
        let is_handled = unsafe { self.take(context, Exit::Terminal, subcode, &raw mut line) };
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
