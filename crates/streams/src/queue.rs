//! The external data queue, which PUSH, QUEUE and PULL use, and the named queues.
//!
//! There are three levels. [`Queues`] holds the queues by name, and one of them is current. A
//! [`Queue`] has one or more stacks (NEWSTACK), of which only the newest is visible. A stack has
//! one or more buffers (MAKEBUF), numbered from 0. Lines are added to the newest buffer, and PULL
//! takes from it until it is empty and then continues with the one below.

use std::collections::{BTreeMap, VecDeque};

use rexx_error::{Error, Result};
use rexx_value::{Value, memory};

const SESSION: &[u8] = b"SESSION";

/// One queue of lines.
///
/// The visible stack is `older`, oldest buffer first, followed by `top`. `length` is the total
/// number of lines in those buffers, and does not count the hidden stacks.
#[derive(Debug, Default)]
pub struct Queue {
    /// The newest buffer.
    top: VecDeque<Value>,
    older: Vec<VecDeque<Value>>,
    length: usize,
    /// The stacks that NEWSTACK has hidden, oldest first. Their own `hidden` lists are empty.
    hidden: Vec<Queue>,
}

impl Queue {
    /// The number of lines in all buffers.
    pub fn count(&self) -> usize {
        self.length
    }

    /// Adds a line to the newest buffer: at the front for PUSH, else at the back.
    pub fn add(&mut self, line: Value, at_front: bool) -> Result<()> {
        if (self.length + 1).is_multiple_of(memory::HEADROOM_INTERVAL) {
            memory::check_headroom()?;
        }
        self.top.try_reserve(1).map_err(|_| Error::out_of_memory())?;
        if at_front {
            self.top.push_front(line)
        } else {
            self.top.push_back(line)
        }
        self.length += 1;
        Ok(())
    }

    /// Takes the next line, removing any empty buffers before it.
    pub fn pull(&mut self) -> Option<Value> {
        while self.top.is_empty() {
            self.top = self.older.pop()?;
        }
        self.length -= 1;
        self.top.pop_front()
    }

    /// The number of buffers made and not yet removed.
    pub fn buffers(&self) -> usize {
        self.older.len()
    }

    /// Starts a new buffer.
    pub fn make_buffer(&mut self) -> Result<()> {
        self.older.try_reserve(1).map_err(|_| Error::out_of_memory())?;
        self.older.push(std::mem::take(&mut self.top));
        Ok(())
    }

    /// Removes the buffer with this number and all newer ones. Number 0 empties the queue.
    pub fn drop_buffers(&mut self, number: usize) {
        if number == 0 {
            *self = Queue { hidden: std::mem::take(&mut self.hidden), ..Queue::default() };
        }
        while self.older.len() >= number
            && let Some(older) = self.older.pop()
        {
            self.length -= std::mem::replace(&mut self.top, older).len();
        }
    }

    /// The number of lines in the newest buffer, or 0 if MAKEBUF has not made one.
    pub fn count_in_buffer(&self) -> usize {
        if self.older.is_empty() { 0 } else { self.top.len() }
    }

    /// The lines of each buffer, from buffer 0 to the newest.
    pub fn contents(&self) -> impl Iterator<Item = &VecDeque<Value>> {
        self.older.iter().chain([&self.top])
    }

    /// The number of stacks, the first included.
    pub fn stacks(&self) -> usize {
        self.hidden.len() + 1
    }

    /// Starts an empty stack, which hides all lines and buffers until [`Queue::delete_stack`].
    pub fn new_stack(&mut self) -> Result<()> {
        self.hidden.try_reserve(1).map_err(|_| Error::out_of_memory())?;
        let mut hidden = std::mem::take(&mut self.hidden);
        hidden.push(std::mem::take(self));
        self.hidden = hidden;
        Ok(())
    }

    /// Removes the newest stack with its lines. If it is the only stack, it is emptied instead.
    pub fn delete_stack(&mut self) {
        let mut hidden = std::mem::take(&mut self.hidden);
        *self = hidden.pop().unwrap_or_default();
        self.hidden = hidden;
    }
}

/// The queues of one interpreter, by upper-case name.
#[derive(Debug)]
pub struct Queues {
    /// The queue that PUSH, QUEUE and PULL use.
    pub current: Queue,
    name: Vec<u8>,
    others: BTreeMap<Vec<u8>, Queue>,
}

impl Default for Queues {
    fn default() -> Queues {
        Queues { current: Queue::default(), name: SESSION.to_vec(), others: BTreeMap::new() }
    }
}

impl Queues {
    /// The name of the current queue.
    pub fn name(&self) -> &[u8] {
        &self.name
    }

    /// Whether there is a queue with this name.
    pub fn exists(&self, name: &[u8]) -> bool {
        name == self.name || self.others.contains_key(name)
    }

    /// Returns the queue with this name, creating it if necessary. An empty name means the current
    /// queue.
    pub fn named(&mut self, name: &[u8]) -> &mut Queue {
        if name.is_empty() || name == self.name {
            &mut self.current
        } else {
            self.others.entry(name.to_vec()).or_default()
        }
    }

    /// Makes the queue with this name the current one.
    pub fn select(&mut self, name: &[u8]) {
        if name != self.name {
            let previous =
                std::mem::replace(&mut self.current, self.others.remove(name).unwrap_or_default());
            self.others.insert(std::mem::replace(&mut self.name, name.to_vec()), previous);
        }
    }

    /// Deletes a queue other than SESSION, and returns whether there was one.
    pub fn delete(&mut self, name: &[u8]) -> bool {
        if name == self.name {
            self.select(SESSION);
        }
        name != SESSION && self.others.remove(name).is_some()
    }
}
