//! The connection between two stages, which holds at most one record.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use rexx_value::Str;

use super::sieve::Sieve;

/// The stages that may be able to go on. To be here twice, or for no reason, does no harm.
pub(super) type Ready = Rc<RefCell<VecDeque<usize>>>;

pub(super) struct Link {
    pub record: RefCell<Option<Str>>,
    pub has_writer: Cell<bool>,
    pub has_reader: Cell<bool>,
    /// The stages that wait at its ends.
    pub writer: Cell<Option<usize>>,
    pub reader: Cell<Option<usize>>,
    /// That of the reader, while it waits.
    pub sieve: RefCell<Option<Rc<Sieve>>>,
    ready: Ready,
}

impl Link {
    /// The ends of a new link: the writer's, then the reader's.
    pub fn ends(ready: &Ready) -> (End, End) {
        let link = Rc::new(Link {
            record: RefCell::new(None),
            has_writer: Cell::new(true),
            has_reader: Cell::new(true),
            writer: Cell::new(None),
            reader: Cell::new(None),
            sieve: RefCell::new(None),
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
    /// An end that a subroutine has the use of. It is still connected when that is done.
    Lent,
}

/// One end of a link. To drop it is to sever the stream.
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

/// A stage's ends on one side, by stream. `None` is not connected.
pub(super) type Ends = Vec<Option<End>>;
