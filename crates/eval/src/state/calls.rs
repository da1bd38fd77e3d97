//! The call stack: the arguments of the running routines, and the depth of calls.

use rexx_error::{Result, error, limits};
use rexx_value::{SharedStem, Value};

use crate::ir::LabelId;

/// The calls that a SYNTAX handler may still make after the limit has been reached.
const HANDLER_CALLS: u32 = 100;

/// The number of nested calls between two checks of free memory.
const CHECKPOINT_INTERVAL: u32 = 1024;

/// The running routine's part of the [`CallStack`].
#[derive(Clone, Copy, Default)]
pub(crate) struct CallFrame {
    /// The routine's arguments are those from `start` up to `end`.
    start: usize,
    end: usize,
    /// Its label, if it was called as a function.
    function: Option<LabelId>,
}

/// The arguments of all running routines, in one vector with the innermost last.
///
/// Invariant: the current frame lies within `arguments`. Anything after it belongs to calls whose
/// arguments are still being evaluated.
pub(crate) struct CallStack {
    arguments: Vec<Option<Value>>,
    /// The stems that were passed as arguments, each with its index in `arguments`, in order.
    stems: Vec<(usize, SharedStem)>,
    frame: CallFrame,
    /// The number of routines and INTERPRET instructions that are running.
    depth: u32,
    /// The depth beyond which [`CallStack::pass_checkpoint`] must be called.
    checkpoint: u32,
    deepest: u32,
}

impl Default for CallStack {
    fn default() -> CallStack {
        CallStack {
            arguments: Vec::new(),
            stems: Vec::new(),
            frame: CallFrame::default(),
            depth: 0,
            checkpoint: CHECKPOINT_INTERVAL,
            deepest: limits::CALL_DEPTH,
        }
    }
}

impl CallStack {
    /// Returns the index at which the next call's arguments will start.
    pub fn base(&self) -> usize {
        self.arguments.len()
    }

    #[inline(always)]
    pub fn push(&mut self, argument: Option<Value>) {
        self.arguments.push(argument);
    }

    /// Offers a stem to USE ARG, as the argument that is pushed next.
    pub fn offer_stem(&mut self, stem: SharedStem) {
        self.stems.push((self.base(), stem));
    }

    /// The arguments that have been pushed from `base` on.
    pub fn pushed_from(&self, base: usize) -> &[Option<Value>] {
        &self.arguments[base..]
    }

    /// Removes the arguments from `base` on. There must be at least `LEAST`, and none may be a
    /// stem.
    #[inline(always)]
    pub fn pop_values<const LEAST: usize>(&mut self, base: usize) {
        debug_assert!(base + LEAST <= self.arguments.len());
        (0..LEAST).for_each(|_| _ = self.arguments.pop());
        while self.arguments.len() > base {
            self.arguments.pop();
        }
    }

    /// Removes the arguments from `base` on.
    pub fn pop(&mut self, base: usize) {
        self.pop_values::<0>(base);
        while self.stems.pop_if(|(place, _)| *place >= base).is_some() {}
    }

    /// Removes the arguments of calls that an error has cut short.
    pub fn pop_unfinished(&mut self) {
        self.pop(self.frame.end);
    }

    /// Starts a routine whose arguments are those from `base` on, and returns its caller's frame.
    #[inline(always)]
    pub fn enter(&mut self, base: usize, function: Option<LabelId>) -> CallFrame {
        debug_assert!(self.frame.end <= base && base <= self.arguments.len());
        self.descend();
        let frame = CallFrame { start: base, end: self.arguments.len(), function };
        std::mem::replace(&mut self.frame, frame)
    }

    #[inline(always)]
    pub fn leave(&mut self, caller: CallFrame) {
        self.frame = caller;
        self.ascend();
    }

    pub fn frame(&self) -> CallFrame {
        self.frame
    }

    /// Makes the frame of a running routine current, and returns the one that was.
    pub fn replace_frame(&mut self, frame: CallFrame) -> CallFrame {
        std::mem::replace(&mut self.frame, frame)
    }

    pub fn descend(&mut self) {
        self.depth += 1;
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// The arguments of the current routine.
    #[inline(always)]
    pub fn arguments(&self) -> &[Option<Value>] {
        &self.arguments[self.frame.start..self.frame.end]
    }

    #[inline(always)]
    pub fn argument(&self, index: usize) -> Option<&Value> {
        let place = Some(self.frame.start + index).filter(|&place| place < self.frame.end)?;
        self.arguments.get(place)?.as_ref()
    }

    /// The stem that was named as this argument.
    pub fn stem_argument(&self, index: usize) -> Option<&SharedStem> {
        let place = self.frame.start + index;
        let later = self.stems.iter().rev().take_while(|(at, _)| *at >= place);
        later.last().filter(|(at, _)| *at == place).map(|(_, stem)| stem)
    }

    /// The current routine's label, if it was called as a function.
    pub fn function(&self) -> Option<LabelId> {
        self.frame.function
    }

    pub fn is_at_checkpoint(&self) -> bool {
        self.depth >= self.checkpoint
    }

    /// Checks the depth of calls and sets the next checkpoint. Fails with error 11 at the limit.
    /// `check_room` is told how many bytes the stack's next growth may need.
    pub fn pass_checkpoint(&mut self, check_room: impl FnOnce(usize) -> Result<()>) -> Result<()> {
        // The main program has a frame too, but does not count as a call.
        if self.depth > self.deepest {
            self.deepest = limits::CALL_DEPTH + HANDLER_CALLS;
            return Err(error!(
                11,
                1,
                format!("the limit on nested calls is {}", limits::CALL_DEPTH)
            ));
        }
        if self.depth < limits::CALL_DEPTH {
            check_room(2 * self.arguments.capacity() * size_of::<Value>())?;
        }
        self.checkpoint = (self.depth + CHECKPOINT_INTERVAL).min(limits::CALL_DEPTH);
        Ok(())
    }
}
