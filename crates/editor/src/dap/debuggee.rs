//! The state that the debugger keeps about the running program between clauses.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::Receiver;

use rexx_error::Location;

use super::places::Places;
use super::protocol::Request;
use super::state::Shared;

/// How far the program is to run. Each depth is a number of calls.
#[derive(Clone, Copy)]
pub enum Pace {
    /// To a breakpoint.
    Free,
    /// To the first clause.
    Entry,
    /// To a new line that is no deeper than `within`, or to any clause less deep than `from`.
    Step { from: usize, within: usize },
}

/// The debugger's view of the running program. It lives on the program's thread.
pub struct Hook {
    pub shared: Arc<Shared>,
    pub questions: Receiver<Request>,
    pub pace: Cell<Pace>,
    /// By the name of the source.
    pub files: RefCell<HashMap<String, Rc<Places>>>,
    /// For each running routine, the line and offset of its latest clause.
    pub reached: RefCell<Vec<(usize, u32)>>,
}

impl Hook {
    pub fn new(shared: Arc<Shared>, questions: Receiver<Request>, stops_on_entry: bool) -> Hook {
        let pace = Cell::new(if stops_on_entry { Pace::Entry } else { Pace::Free });
        Hook { shared, questions, pace, files: RefCell::default(), reached: RefCell::default() }
    }

    /// The file of a clause that has been reached.
    pub fn file(&self, location: &Location) -> Option<Rc<Places>> {
        self.files.borrow().get(location.source.name()).cloned()
    }
}
