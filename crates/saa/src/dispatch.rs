//! Calls from a program to C: functions and commands, through an exit or a registered handler.

use std::ffi::{c_ulong, c_ushort};
use std::mem::transmute;
use std::ptr;

use rexx_error::{Result, error};
use rexx_eval::{CommandOutcome, Context, Extension};
use rexx_value::Value;

use crate::exits::{CommandExit, Exit, Exits, FunctionExit, ONLY_SUBCODE, bit_field};
use crate::handler::Handler;
use crate::handler_table::{self, HandlerKind};
use crate::pool::ProgramArguments;
use crate::strings::{CStrings, EMPTY_STACK_BUFFER, ReplyBuffer, RxString};
use crate::{environment_sync, frame};

type FunctionHandler =
    unsafe extern "C" fn(*mut u8, c_ulong, *mut RxString, *mut u8, *mut RxString) -> c_ulong;
type CommandHandler = unsafe extern "C" fn(*mut RxString, *mut c_ushort, *mut RxString) -> c_ulong;

/// The flags with which a command handler raises a condition.
const RXSUBCOM_ERROR: c_ushort = 1;
const RXSUBCOM_FAILURE: c_ushort = 2;

/// The outcome of a call: `None` if C has no such function, and `Some(None)` if it gave no result.
type FunctionOutcome = Option<Option<Value>>;

/// The handlers of this thread, and the exits of one run.
#[derive(Default)]
pub(crate) struct Handlers {
    pub exits: Exits,
    /// Whether a C host goes on after the program.
    pub is_hosted: bool,
}

impl Extension for Handlers {
    fn has_function(&self, name: &[u8]) -> bool {
        handler_table::find(HandlerKind::Function, name).is_some()
    }

    fn function(
        &self,
        context: &mut Context,
        name: &[u8],
        arguments: &[Option<Value>],
        is_function: bool,
    ) -> Result<FunctionOutcome> {
        if self.exits.has(Exit::Function)
            && let Some(result) = self.function_exit(context, name, arguments, is_function)?
        {
            return Ok(Some(result));
        }
        let Some(handler) = handler_table::find(HandlerKind::Function, name) else {
            return Ok(None);
        };
        let mut room = EMPTY_STACK_BUFFER;
        let mut reply = ReplyBuffer::new();
        let mut lent = CStrings::new(&mut room);
        lend_call(&mut lent, context, name, arguments)?;
        let (strings, mut result) = (lent.strings(), reply.offer());
        let (name_and_queue, arguments) = strings.split_at_mut(2);
        let (title, queue, count) =
            (name_and_queue[0], name_and_queue[1], arguments.len() as c_ulong);
        // SAFETY: the interface's promise. The name is our own copy, and is not yet lent.
        let (status, escape) = unsafe {
            std::slice::from_raw_parts_mut(title.start, name.len()).make_ascii_uppercase();
            let handler = transmute::<Handler, FunctionHandler>(handler);
            frame::lend(context, || {
                handler(title.start, count, arguments.as_mut_ptr(), queue.start, &raw mut result)
            })
        };
        // SAFETY: a handler leaves its result null, in the reply buffer or in memory from `malloc`.
        let result = unsafe { value_of(context, &reply, result) };
        escape?;
        if status != 0 { Err(error!(40, 1, name)) } else { result.map(Some) }
    }

    fn may_run_commands(&self, environment: &[u8]) -> bool {
        self.exits.has(Exit::Command)
            || handler_table::find(HandlerKind::Environment, environment).is_some()
    }

    fn command(
        &self,
        context: &mut Context,
        environment: &[u8],
        text: &[u8],
    ) -> Result<Option<rexx_eval::CommandReply>> {
        if self.exits.has(Exit::Command)
            && let Some(reply) = self.command_exit(context, environment, text)?
        {
            return Ok(Some(reply));
        }
        let Some(handler) = handler_table::find(HandlerKind::Environment, environment) else {
            return Ok(None);
        };
        let mut room = EMPTY_STACK_BUFFER;
        let mut reply = ReplyBuffer::new();
        let mut lent = CStrings::new(&mut room);
        lent.push(text)?;
        let (mut command, mut flags, mut code) = (lent.strings()[0], 0, reply.offer());
        // A host's command may read standard input or change files, as the system's may.
        context.streams().hand_over();
        // SAFETY: the interface's promise.
        let (_, escape) = frame::lend(context, || unsafe {
            transmute::<Handler, CommandHandler>(handler)(
                &raw mut command,
                &raw mut flags,
                &raw mut code,
            )
        });
        context.streams().take_back();
        // SAFETY: a handler leaves its result null, in the reply buffer or in memory from `malloc`.
        let code = unsafe { value_of(context, &reply, code) };
        escape?;
        Ok(Some(command_reply(
            context,
            code?,
            flags & RXSUBCOM_FAILURE != 0,
            flags & RXSUBCOM_ERROR != 0,
        )))
    }

    fn started(&self, context: &mut Context) -> Result<()> {
        let arguments = context.arguments().to_vec();
        context.state().part::<ProgramArguments>().0 = arguments;
        self.exits.announce(context, Exit::Start)
    }

    fn finishing(&self, context: &mut Context) -> Result<()> {
        if self.is_hosted {
            environment_sync::changes(context);
        }
        self.exits.announce(context, Exit::End)
    }
}

impl Handlers {
    fn function_exit(
        &self,
        context: &mut Context,
        name: &[u8],
        arguments: &[Option<Value>],
        is_function: bool,
    ) -> Result<FunctionOutcome> {
        const FAILED: u32 = bit_field(0);
        const NOT_FOUND: u32 = bit_field(1);
        const SUBROUTINE: u32 = bit_field(2);
        let mut room = EMPTY_STACK_BUFFER;
        let mut reply = ReplyBuffer::new();
        let mut lent = CStrings::new(&mut room);
        lend_call(&mut lent, context, name, arguments)?;
        let strings = lent.strings();
        let short = |length: usize| {
            c_ushort::try_from(length)
                .map_err(|_| error!(40, 1, name).because("too long for the host's exit"))
        };
        let mut call = FunctionExit {
            flags: if is_function { 0 } else { SUBROUTINE },
            name: strings[0].start,
            name_length: short(name.len())?,
            queue: strings[1].start,
            queue_length: short(strings[1].length as usize)?,
            count: short(arguments.len())?,
            arguments: strings[2..].as_mut_ptr(),
            result: reply.offer(),
        };
        // SAFETY: `call` is this exit's parameter block, and its strings outlive the call.
        let is_handled =
            unsafe { self.exits.take(context, Exit::Function, ONLY_SUBCODE, &raw mut call) };
        // SAFETY: a handler leaves its result null, in the reply buffer or in memory from `malloc`.
        let result = unsafe { value_of(context, &reply, call.result) };
        match is_handled? {
            false => Ok(None),
            _ if call.flags & FAILED != 0 => Err(error!(40, 1, name)),
            _ if call.flags & NOT_FOUND != 0 => Err(error!(43, 1, name)),
            _ => result.map(Some),
        }
    }

    fn command_exit(
        &self,
        context: &mut Context,
        environment: &[u8],
        text: &[u8],
    ) -> Result<Option<rexx_eval::CommandReply>> {
        let mut room = EMPTY_STACK_BUFFER;
        let mut reply = ReplyBuffer::new();
        let mut lent = CStrings::new(&mut room);
        lent.push(environment)?;
        lent.push(text)?;
        let strings = lent.strings();
        let mut call = CommandExit {
            flags: 0,
            environment: strings[0].start,
            environment_length: environment.len() as c_ushort,
            library: ptr::null_mut(),
            library_length: 0,
            command: strings[1],
            result: reply.offer(),
        };
        // SAFETY: `call` is this exit's parameter block, and its strings outlive the call.
        let is_handled =
            unsafe { self.exits.take(context, Exit::Command, ONLY_SUBCODE, &raw mut call) };
        // SAFETY: a handler leaves its result null, in the reply buffer or in memory from `malloc`.
        let code = unsafe { value_of(context, &reply, call.result) };
        let [has_failed, has_erred] = [0, 1].map(|field| call.flags & bit_field(field) != 0);
        is_handled?.then(|| Ok(command_reply(context, code?, has_failed, has_erred))).transpose()
    }
}

/// Copies a function's name, the current queue's, and then the arguments.
#[inline(always)]
fn lend_call(
    lent: &mut CStrings,
    context: &mut Context,
    name: &[u8],
    arguments: &[Option<Value>],
) -> Result<()> {
    lent.push(name)?;
    lent.push(context.streams().queues.name())?;
    lent.push_arguments(arguments)
}

/// What a handler left as its result. Any memory that it allocated for that is freed.
///
/// # Safety
///
/// `result` must be null, or lie in `reply`, or be a block from `malloc` that is not used again.
#[inline]
unsafe fn value_of(
    context: &Context,
    reply: &ReplyBuffer,
    result: RxString,
) -> Result<Option<Value>> {
    // SAFETY: the caller vouches for `result`.
    unsafe { reply.take(result, |bytes| bytes.map(|bytes| context.text(bytes)).transpose()) }
}

/// Builds a command's reply. The handler's flags decide the condition, whatever its return code.
#[inline]
fn command_reply(
    context: &Context,
    code: Option<Value>,
    has_failed: bool,
    has_erred: bool,
) -> rexx_eval::CommandReply {
    let outcome = match (has_failed, has_erred) {
        (true, _) => CommandOutcome::Failure,
        (_, true) => CommandOutcome::Error,
        _ => CommandOutcome::Success,
    };
    rexx_eval::CommandReply {
        code: code
            .filter(|code| !code.to_str().bytes().is_empty())
            .unwrap_or_else(|| Value::int(0, context.default_type())),
        outcome,
    }
}
