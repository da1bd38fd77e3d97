//! The state that a call saves and restores.

use std::rc::Rc;
use std::time::SystemTime;

use rexx_decimal::Numeric;
use rexx_error::{Result, error};
use rexx_parser::ast::{Condition, ResourceKind, TrapKind};

use crate::program::LabelId;

#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub numeric: Numeric,
    pub trace: Trace,
    pub traps: Rc<Traps>,
    /// The current environment and the previous one.
    pub environments: [Rc<Environment>; 2],
    pub stopwatch: Option<SystemTime>,
}

#[derive(Clone, Default)]
pub(crate) struct Traps {
    pub by_condition: [Option<Trap>; 7],
    /// The condition last trapped, and how.
    pub trapped: Option<(Raised, TrapKind)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Trap {
    pub kind: TrapKind,
    pub label: LabelId,
    /// Whether its routine is running.
    pub is_delayed: bool,
}

#[derive(Clone)]
pub(crate) struct Raised {
    pub condition: Condition,
    pub description: Vec<u8>,
    pub extra: Vec<u8>,
}

#[derive(Clone)]
pub(crate) struct Environment {
    pub name: Vec<u8>,
    pub connections: [Connection; 3],
}

impl Environment {
    /// Whether its commands use the interpreter's own standard streams.
    pub fn is_plain(&self) -> bool {
        self.connections.iter().all(|connection| connection.kind == ResourceKind::Normal)
    }
}

impl Default for Environment {
    fn default() -> Environment {
        Environment { name: b"SYSTEM".to_vec(), connections: Default::default() }
    }
}

#[derive(Clone)]
pub(crate) struct Connection {
    pub kind: ResourceKind,
    pub name: Vec<u8>,
    pub append: bool,
}

impl Default for Connection {
    fn default() -> Connection {
        Connection { kind: ResourceKind::Normal, name: Vec::new(), append: false }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Trace {
    pub letter: u8,
    pub is_interactive: bool,
}

impl Default for Trace {
    fn default() -> Trace {
        Trace { letter: b'N', is_interactive: false }
    }
}

impl Trace {
    /// The setting after a request such as `?R`: error 24 if it is none.
    pub fn after(self, request: &[u8]) -> Result<Trace> {
        let request = request.trim_ascii();
        let toggles = request.iter().take_while(|&&byte| byte == b'?').count();
        let is_interactive = self.is_interactive != (toggles % 2 == 1);
        match request.get(toggles).map(u8::to_ascii_uppercase) {
            None if toggles == 0 => Ok(Trace::default()),
            None => Ok(Trace { is_interactive, ..self }),
            Some(letter) if b"ACEFILNOR".contains(&letter) => {
                Ok(Trace { letter, is_interactive: is_interactive && letter != b'O' })
            }
            Some(_) => Err(error!(24, 1, request)),
        }
    }

    /// Whether the letter is one of these.
    #[inline]
    pub fn is(self, letters: &[u8]) -> bool {
        letters.contains(&self.letter)
    }
}
