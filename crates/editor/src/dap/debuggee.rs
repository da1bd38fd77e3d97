//! The state that the debugger keeps about the running program between clauses.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::Receiver;

use rexx_error::Location;

use super::protocol::DapRequest;
use super::source_map::SourceMap;
use super::state::AdapterState;

/// How far the program is to run. Each depth is a number of calls.
#[derive(Clone, Copy)]
pub enum RunMode {
    /// Run until a breakpoint.
    Free,
    /// Stop at the first clause.
    Entry,
    /// Stop at a new line that is no deeper than `within`, or at any clause less deep than `from`.
    Step { from: usize, within: usize },
}

/// The debugger's view of the running program. It lives on the program's thread.
pub struct Debuggee {
    pub shared: Arc<AdapterState>,
    pub forwarded_requests: Receiver<DapRequest>,
    pub run_mode: Cell<RunMode>,
    /// The source map of each file that has been reached, keyed by the name of its source.
    pub files: RefCell<HashMap<String, Rc<SourceMap>>>,
    /// For each running routine, the line and offset of its latest clause.
    pub reached: RefCell<Vec<(usize, u32)>>,
}

impl Debuggee {
    pub fn new(
        shared: Arc<AdapterState>,
        forwarded_requests: Receiver<DapRequest>,
        stops_on_entry: bool,
    ) -> Debuggee {
        let run_mode = Cell::new(if stops_on_entry { RunMode::Entry } else { RunMode::Free });
        Debuggee {
            shared,
            forwarded_requests,
            run_mode,
            files: RefCell::default(),
            reached: RefCell::default(),
        }
    }

    /// The file of a clause that has been reached.
    pub fn file(&self, location: &Location) -> Option<Rc<SourceMap>> {
        self.files.borrow().get(location.source.name()).cloned()
    }
}
