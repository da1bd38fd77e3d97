//! State that lasts until the end of the current clause.

use std::time::SystemTime;

use super::settings::RaisedCondition;

#[derive(Default)]
pub(crate) struct ClauseState {
    /// The conditions whose CALL ON routines are called when the clause ends.
    pending: Vec<RaisedCondition>,
    /// The time of the first clock reading, which DATE and TIME use for the rest of the clause.
    time: Option<SystemTime>,
}

impl ClauseState {
    /// Returns whether anything is to be done when the clause ends.
    pub fn has_work(&self) -> bool {
        !self.pending.is_empty() || self.time.is_some()
    }

    /// Keeps a condition for the end of the clause, unless one of its kind is kept already.
    pub fn postpone(&mut self, raised: RaisedCondition) {
        if !self.pending.iter().any(|pending| pending.condition == raised.condition) {
            self.pending.push(raised);
        }
    }

    pub fn next_pending(&mut self) -> Option<RaisedCondition> {
        (!self.pending.is_empty()).then(|| self.pending.remove(0))
    }

    pub fn now(&mut self) -> SystemTime {
        *self.time.get_or_insert_with(SystemTime::now)
    }

    pub fn restart_clock(&mut self) {
        self.time = None;
    }

    /// Restores the state that was set aside while a routine ran. If an error cut the routine's
    /// clause short, any condition that it left pending passes to this clause.
    pub fn resume(&mut self, set_aside: ClauseState) {
        let left = std::mem::replace(self, set_aside);
        left.pending.into_iter().for_each(|raised| self.postpone(raised));
    }
}
