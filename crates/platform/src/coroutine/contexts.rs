//! A substitute for the part of `corosensei` that we use, for processors that it does not support.
//! It is built on the C library's `makecontext` and `swapcontext`. A panic in a coroutine ends the
//! process.
#![allow(unsafe_code)]

use std::cell::{Cell, UnsafeCell};
use std::ffi::c_void;
use std::io;
use std::mem::{self, ManuallyDrop};
use std::ptr::null_mut;
use std::rc::Rc;

use rustix::mm::{self, MapFlags, MprotectFlags, ProtFlags};

/// The lowest part of a stack, which faults when it is touched. It is a whole number of pages.
const GUARD: usize = 64 << 10;

thread_local! {
    /// The body of the coroutine that is about to start. It is passed here because `makecontext`
    /// cannot portably pass a pointer.
    static STARTING: Cell<Option<Box<dyn FnOnce()>>> = const { Cell::new(None) };
}

/// The memory of a stack.
pub struct DefaultStack {
    start: *mut c_void,
    size: usize,
}

impl DefaultStack {
    /// A stack with `size` bytes to use.
    pub fn new(size: usize) -> io::Result<DefaultStack> {
        let (size, flags) = (size + GUARD, MapFlags::PRIVATE | MapFlags::STACK);
        // SAFETY: the system chooses a place that is free.
        let start = unsafe {
            mm::mmap_anonymous(null_mut(), size, ProtFlags::READ | ProtFlags::WRITE, flags)
        }?;
        let stack = DefaultStack { start, size };
        // SAFETY: the guard is inside the new mapping, which nothing uses yet.
        unsafe { mm::mprotect(start, GUARD, MprotectFlags::empty()) }?;
        Ok(stack)
    }
}

impl Drop for DefaultStack {
    fn drop(&mut self) {
        // SAFETY: the mapping is this stack's alone, and no coroutine is suspended on it.
        let _ = unsafe { mm::munmap(self.start, self.size) };
    }
}

/// Why a coroutine has stopped running.
pub enum CoroutineResult<Yield, Return> {
    /// It is suspended.
    Yield(Yield),
    /// It has ended.
    Return(Return),
}

/// The handle through which a coroutine suspends itself. It must never move, because the contexts
/// hold pointers into it.
pub struct Yielder<Input, Yield> {
    own: UnsafeCell<libc::ucontext_t>,
    resumer: UnsafeCell<libc::ucontext_t>,
    input: Cell<Option<Input>>,
    yielded: Cell<Option<Yield>>,
}

impl<Input, Yield> Yielder<Input, Yield> {
    /// Hands over a value, and gives the one with which the coroutine is resumed.
    pub fn suspend(&self, value: Yield) -> Input {
        self.yielded.set(Some(value));
        // SAFETY: only a running coroutine has its yielder, and its resumer is waiting.
        unsafe { libc::swapcontext(self.own.get(), self.resumer.get()) };
        self.take_input()
    }

    fn take_input(&self) -> Input {
        self.input.take().expect("a coroutine is resumed with an input")
    }
}

/// A function that can be suspended.
pub struct Coroutine<Input, Yield, Return> {
    yielder: Rc<Yielder<Input, Yield>>,
    /// The coroutine's body, or `None` once it has started.
    work: Option<Box<dyn FnOnce()>>,
    result: Rc<Cell<Option<Return>>>,
    is_done: bool,
    stack: ManuallyDrop<DefaultStack>,
}

extern "C" fn start() {
    if let Some(work) = STARTING.take() {
        work();
    }
}

impl<Input: 'static, Yield: 'static, Return: 'static> Coroutine<Input, Yield, Return> {
    /// A coroutine that has not started.
    pub fn with_stack(
        stack: DefaultStack,
        function: impl FnOnce(&Yielder<Input, Yield>, Input) -> Return + 'static,
    ) -> Self {
        // SAFETY: a context is plain data, for which all zeros are valid.
        let [own, resumer] = unsafe { mem::zeroed() };
        let yielder = Rc::new(Yielder { own, resumer, input: None.into(), yielded: None.into() });
        let (own, result) = (yielder.own.get(), Rc::new(Cell::new(None)));
        // SAFETY: nothing else uses the context yet. It is given a new place to start before it
        // is ever resumed, so `getcontext` returns only once.
        unsafe {
            libc::getcontext(own);
            (*own).uc_stack =
                libc::stack_t { ss_sp: stack.start, ss_flags: 0, ss_size: stack.size };
            (*own).uc_link = yielder.resumer.get();
            libc::makecontext(own, start, 0);
        }
        let (way_back, place) = (yielder.clone(), result.clone());
        let work = Box::new(move || place.set(Some(function(&way_back, way_back.take_input()))));
        let stack = ManuallyDrop::new(stack);
        Coroutine { yielder, work: Some(work), result, is_done: false, stack }
    }

    /// Runs it until it is suspended or ends. It must not have ended.
    pub fn resume(&mut self, input: Input) -> CoroutineResult<Yield, Return> {
        assert!(!self.is_done, "a coroutine that has ended is not resumed");
        self.yielder.input.set(Some(input));
        STARTING.set(self.work.take());
        // SAFETY: the coroutine is new or suspended, and its stack is mapped.
        unsafe { libc::swapcontext(self.yielder.resumer.get(), self.yielder.own.get()) };
        if let Some(value) = self.yielder.yielded.take() {
            return CoroutineResult::Yield(value);
        }
        self.is_done = true;
        CoroutineResult::Return(self.result.take().expect("a coroutine yields or returns"))
    }
}

impl<Input, Yield, Return> Coroutine<Input, Yield, Return> {
    /// Whether it has been resumed.
    pub fn started(&self) -> bool {
        self.work.is_none()
    }

    /// Whether it has ended.
    pub fn done(&self) -> bool {
        self.is_done
    }
}

impl<Input, Yield, Return> Drop for Coroutine<Input, Yield, Return> {
    fn drop(&mut self) {
        // The values on a suspended coroutine's stack cannot be dropped, so that stack is leaked.
        if self.done() || !self.started() {
            // SAFETY: nothing is on the stack, and it is not used again.
            unsafe { ManuallyDrop::drop(&mut self.stack) };
        }
    }
}
