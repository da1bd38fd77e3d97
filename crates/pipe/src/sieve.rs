//! A selection stage's test, lent to its input so that a record which it would only discard does
//! not cost a turn of the stage.

use std::cell::{Cell, RefCell};

use rexx_value::Str;

use super::link::End;
use rexx_mainframe::failure::Done;

pub(super) type Test = Box<dyn FnMut(&Str) -> Done<bool>>;

/// How many records it discards before the dispatcher gets a turn, and so can see a halt.
const LONGEST_RUN: usize = 1024;

pub(super) struct Sieve {
    test: RefCell<Test>,
    /// The stage's output. Once that is severed, the stage would take no more records.
    output: Option<End>,
    /// The result for the record that has been let through, since a test is made only once.
    verdict: Cell<Option<Done<bool>>>,
    run: Cell<usize>,
}

impl Sieve {
    pub fn new(test: Test, output: Option<End>) -> Sieve {
        Sieve { test: RefCell::new(test), output, verdict: Cell::new(None), run: Cell::new(0) }
    }

    /// Whether a record that is being written need go no further.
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

    /// Whether a record that has reached the stage passes.
    pub fn passes(&self, record: &Str) -> Done<bool> {
        self.run.set(0);
        self.verdict.take().unwrap_or_else(|| self.test.borrow_mut()(record))
    }
}
