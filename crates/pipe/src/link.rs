//! The connection between two stages, which holds at most one record.
//!
//! The writer puts a record on the link and waits until the reader takes it. A stage that waits
//! leaves its number on the link, so that the other end can wake it.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use rexx_mainframe::failure::CommandResult;
use rexx_value::Str;

/// The numbers of the stages that may be able to run. Duplicate and needless entries are harmless.
pub(super) type ReadyQueue = Rc<RefCell<VecDeque<usize>>>;

pub(super) struct Link {
    pub record: RefCell<Option<Str>>,
    pub has_writer: Cell<bool>,
    pub has_reader: Cell<bool>,
    /// The number of the writing stage, while it waits.
    pub writer: Cell<Option<usize>>,
    /// The number of the reading stage, while it waits.
    pub reader: Cell<Option<usize>>,
    /// The reader's prefilter, which is installed only while the reader waits.
    pub prefilter: RefCell<Option<Rc<Prefilter>>>,
    ready: ReadyQueue,
}

impl Link {
    /// Makes a link, and returns the writer's end and the reader's.
    pub fn ends(ready: &ReadyQueue) -> (End, End) {
        let link = Rc::new(Link {
            record: RefCell::new(None),
            has_writer: Cell::new(true),
            has_reader: Cell::new(true),
            writer: Cell::new(None),
            reader: Cell::new(None),
            prefilter: RefCell::new(None),
            ready: ready.clone(),
        });
        (End { link: link.clone(), role: Role::Writer }, End { link, role: Role::Reader })
    }

    #[inline]
    pub fn wake(&self, waiting: &Cell<Option<usize>>) {
        if let Some(stage) = waiting.take() {
            self.ready.borrow_mut().push_back(stage);
        }
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.record.borrow().is_some()
    }
}

enum Role {
    Writer,
    Reader,
    /// An end that is lent to a subroutine pipeline. Dropping it leaves the stream connected.
    Lent,
}

/// One end of a link. Dropping it severs the stream.
pub(super) struct End {
    pub link: Rc<Link>,
    role: Role,
}

impl End {
    pub fn lend(&self) -> End {
        End { link: self.link.clone(), role: Role::Lent }
    }
}

impl Drop for End {
    fn drop(&mut self) {
        let link = &self.link;
        let (is_there, other) = match self.role {
            Role::Writer => (&link.has_writer, &link.reader),
            Role::Reader => (&link.has_reader, &link.writer),
            Role::Lent => return,
        };
        is_there.set(false);
        link.wake(other);
    }
}

/// A stage's ends on one side, indexed by stream. `None` is a stream that is not connected.
pub(super) type Ends = Vec<Option<End>>;

/// Decides whether a record is selected.
pub(super) type Predicate = Box<dyn FnMut(&Str) -> CommandResult<bool>>;

/// How many records a prefilter may discard before the dispatcher runs and can notice a halt.
const LONGEST_RUN: usize = 1024;

/// The predicate of a selection stage, installed on its input link. The writer applies it directly,
/// so a record that would only be discarded costs no switch between stages.
pub(super) struct Prefilter {
    test: RefCell<Predicate>,
    /// The stage's output. Once that is severed, the stage would take no more records.
    output: Option<End>,
    /// The result for the record that was let through. A predicate may have state, so it must be
    /// applied only once to each record.
    verdict: Cell<Option<CommandResult<bool>>>,
    run: Cell<usize>,
}

impl Prefilter {
    pub fn new(test: Predicate, output: Option<End>) -> Prefilter {
        Prefilter { test: RefCell::new(test), output, verdict: Cell::new(None), run: Cell::new(0) }
    }

    /// Returns whether a record that is being written can be discarded at once.
    #[inline]
    pub fn discards(&self, record: &Str) -> bool {
        let is_wanted = self.output.as_ref().is_some_and(|end| end.link.has_reader.get());
        if !is_wanted || self.run.replace(self.run.get() + 1) >= LONGEST_RUN {
            return false;
        }
        match self.test.borrow_mut()(record) {
            Ok(false) => true,
            verdict => {
                self.verdict.set(Some(verdict));
                false
            }
        }
    }

    /// Returns whether a record that has reached the stage is selected.
    pub fn passes(&self, record: &Str) -> CommandResult<bool> {
        self.run.set(0);
        self.verdict.take().unwrap_or_else(|| self.test.borrow_mut()(record))
    }
}
