//! Repetitive DO.

use std::cmp::Ordering;

use rexx_decimal::{Operator, Word};
use rexx_error::{Result, error};
use rexx_parser::ast::{LoopTest, Phrase};
use rexx_value::Value;

use super::{Flow, Truth};
use crate::machine::Machine;
use crate::program::Slot;
use crate::tree::{Clause, Expr, Loop, Operand, Target};

/// What a loop works out before its first round.
struct Bounds {
    limit: Option<Value>,
    step: Value,
    /// The order of the control variable to the limit that ends the loop.
    past: Ordering,
    rounds: Option<i64>,
    /// The same, if the control variable is simple and they are whole numbers.
    whole: Option<WholeBounds>,
}

#[derive(Clone, Copy)]
struct WholeBounds {
    slot: Slot,
    step: i64,
    /// The values that the control variable may have.
    least: i64,
    most: i64,
    /// The larger size of the step and the limit.
    reach: i64,
}

impl Machine {
    #[inline(never)]
    pub fn repeat(&mut self, node: &Loop, clause: &Clause) -> Result<Flow> {
        let mut bounds = Bounds {
            limit: None,
            step: self.int(1),
            past: Ordering::Greater,
            rounds: None,
            whole: None,
        };
        let is_within = self.begin_loop(node, &mut bounds)?;
        if !is_within && !self.attention {
            return Ok(Flow::Next);
        }
        let (has_until, is_limited) = (
            matches!(node.test, Some((LoopTest::Until, _))),
            bounds.rounds.is_some() || node.test.is_some(),
        );
        if (is_limited || self.attention)
            && !bool::from(self.start_round(node, clause, &mut bounds, is_within)?)
        {
            return Ok(Flow::Next);
        }
        // Most loops only count, or have no control variable.
        let (counter, is_bare) =
            (bounds.whole.filter(|_| !has_until), node.control.is_none() && !has_until);
        let sole_while = match (&node.test, bounds.rounds) {
            (Some((LoopTest::While, Operand { expr: Expr::Binary(test), .. })), None) => {
                Some(&**test)
            }
            _ => None,
        };
        loop {
            let is_attended = match self.block(&node.body)? {
                Flow::Next if !self.attention => false,
                Flow::Next => self.pass_clause(&node.end).map(|()| true)?,
                flow @ (Flow::Leave | Flow::Iterate) if self.loops_to_pass > 0 => {
                    self.loops_to_pass -= 1;
                    return Ok(flow);
                }
                Flow::Iterate => self.attention,
                Flow::Leave => break,
                flow => return Ok(flow),
            };
            let is_within = match &counter {
                _ if is_attended || self.interrupt.is_requested() => None,
                Some(whole) => self.count(whole),
                None => is_bare.then_some(true),
            };
            let goes_on = match is_within {
                Some(false) => break,
                Some(true) if !is_limited => continue,
                Some(true)
                    if let Some(truth) = sole_while.and_then(|test| self.test_quickly(test)) =>
                {
                    truth
                }
                Some(true) => self.may_start_round(node, clause, &mut bounds, true)?,
                None => self.next_round(node, clause, &mut bounds)?.into(),
            };
            if !goes_on {
                break;
            }
        }
        Ok(Flow::Next)
    }

    /// Does all that comes between two rounds, and tells whether there is another.
    #[inline(never)]
    fn next_round(&mut self, node: &Loop, clause: &Clause, bounds: &mut Bounds) -> Result<Truth> {
        self.poll()?;
        self.pass_clause(clause)?;
        let is_within = match (&node.test, &node.control) {
            (Some((LoopTest::Until, test)), _) if self.loop_test(test, 4)? => false,
            (_, None) => true,
            (_, Some((control, start))) => {
                match bounds.whole.as_ref().and_then(|whole| self.count(whole)) {
                    Some(is_within) => is_within,
                    None => self.step(control, start, bounds)?,
                }
            }
        };
        self.may_start_round(node, clause, bounds, is_within).map(Truth::from)
    }

    #[inline(never)]
    fn start_round(
        &mut self,
        node: &Loop,
        clause: &Clause,
        bounds: &mut Bounds,
        is_within: bool,
    ) -> Result<Truth> {
        self.may_start_round(node, clause, bounds, is_within).map(Truth::from)
    }

    /// Applies FOR and WHILE, and ends the DO clause.
    #[inline(always)]
    fn may_start_round(
        &mut self,
        node: &Loop,
        clause: &Clause,
        bounds: &mut Bounds,
        mut goes_on: bool,
    ) -> Result<bool> {
        if let Some(rounds) = &mut bounds.rounds {
            goes_on &= *rounds > 0;
            *rounds -= 1;
        }
        if goes_on && let Some((LoopTest::While, test)) = &node.test {
            goes_on = self.loop_test(test, 3)?;
        }
        if self.attention {
            self.end_clause(clause, false)?;
        }
        Ok(goes_on)
    }

    #[inline(always)]
    fn loop_test(&mut self, test: &Operand, minor: u16) -> Result<bool> {
        if self.attention {
            self.attended_test(test, minor).map(bool::from)
        } else {
            self.test(test, minor)
        }
    }

    /// Sets the bounds and the control variable, and tells whether that is within its limit.
    #[inline(always)]
    fn begin_loop(&mut self, node: &Loop, bounds: &mut Bounds) -> Result<bool> {
        let start =
            node.control.as_ref().map(|(_, start)| self.loop_number(start, 6)).transpose()?;
        for (phrase, operand) in &node.phrases {
            match phrase {
                Phrase::To => bounds.limit = Some(self.loop_number(operand, 4)?),
                Phrase::By => {
                    bounds.step = self.loop_number(operand, 5)?;
                    let is_negative = bounds.step.as_word().map(|word| word.coefficient < 0);
                    if is_negative.unwrap_or_else(|| {
                        bounds.step.number().is_ok_and(|step| step.is_negative())
                    }) {
                        bounds.past = Ordering::Less;
                    }
                }
                Phrase::For => {
                    let value = self.result(&operand.expr)?;
                    let rounds =
                        value.whole(self.settings.numeric.digits()).filter(|&rounds| rounds >= 0);
                    let minor = 2 + u16::from(node.control.is_some());
                    bounds.rounds =
                        Some(rounds.ok_or_else(|| self.blame(error!(26, minor, value), operand))?);
                }
            }
        }
        if let (Some((Target::Simple(slot), _)), Some(step)) = (&node.control, bounds.step.as_int())
        {
            let within = |least, most, reach: i64| WholeBounds {
                slot: *slot,
                step,
                least,
                most,
                reach: reach.abs().max(step.abs()),
            };
            bounds.whole = match bounds.limit.as_ref().map(Value::as_int) {
                None => Some(within(i64::MIN, i64::MAX, 0)),
                Some(limit) => limit.map(|limit| {
                    if step < 0 {
                        within(limit, i64::MAX, limit)
                    } else {
                        within(i64::MIN, limit, limit)
                    }
                }),
            };
        }
        match (&node.control, start) {
            (_, Some(start))
                if let (Some(whole), Some(first)) = (&bounds.whole, start.as_int())
                    && self.settings.numeric.all_compare_exactly([first, whole.reach]) =>
            {
                self.set_simple(whole.slot, start);
                Ok((whole.least..=whole.most).contains(&first))
            }
            (Some((control, _)), Some(start)) => self.set_control(control, start, bounds),
            _ => Ok(true),
        }
    }

    /// An operand plus zero, or error 41.`minor`.
    #[inline(always)]
    fn loop_number(&mut self, operand: &Operand, minor: u16) -> Result<Value> {
        let value = self.result(&operand.expr)?;
        let is_unchanged = |word: Word| {
            (-6..=0).contains(&word.exponent) && self.settings.numeric.fits(word.coefficient)
        };
        if value.as_word().is_some_and(is_unchanged) {
            Ok(value)
        } else {
            self.plus_zero(value, operand, minor)
        }
    }

    #[inline(never)]
    extern "C-unwind" fn plus_zero(
        &mut self,
        value: Value,
        operand: &Operand,
        minor: u16,
    ) -> Result<Value> {
        self.check_number(&value, operand, || error!(41, minor, value))?;
        let zero = Value::int(0, value.string_type());
        self.calculate(Operator::Add, value, zero, [operand, operand])
    }

    /// As [`Machine::step`], if all is in whole numbers that fit.
    #[inline(always)]
    fn count(&mut self, bounds: &WholeBounds) -> Option<bool> {
        let (numeric, value) =
            (&self.settings.numeric, self.context.variables.simple.get_mut(bounds.slot)?);
        let whole = value.as_int()?;
        let next = whole.checked_add(bounds.step)?;
        if !numeric.all_compare_exactly([whole, next, bounds.reach]) {
            return None;
        }
        value.set_int(next);
        Some(
            next.wrapping_sub(bounds.least) as u64 <= bounds.most.wrapping_sub(bounds.least) as u64,
        )
    }

    /// Adds the step to the control variable, and tells whether that is still within its limit.
    fn step(&mut self, control: &Target, start: &Operand, bounds: &Bounds) -> Result<bool> {
        let numeric = &self.settings.numeric;
        if let Target::Simple(slot) = control
            && let Some(value) = self.context.variables.simple.get_mut(*slot)
            && let (Some(word), Some(step)) = (value.as_word(), bounds.step.as_word())
            && let Some(next) = word.apply(Operator::Add, step, numeric)
            && let Some(order) =
                bounds.limit.as_ref().and_then(|limit| next.compare(limit.as_word()?, numeric))
        {
            *value = Value::from_word(next, value.string_type());
            return Ok(order != bounds.past);
        }
        let value = self.read(control)?;
        let step = bounds.step.clone().convert(value.string_type())?;
        let next = self.calculate(Operator::Add, value, step, [start, start])?;
        self.set_control(control, next, bounds)
    }

    #[inline(never)]
    fn set_control(&mut self, control: &Target, value: Value, bounds: &Bounds) -> Result<bool> {
        self.set(control, value.clone())?;
        match &bounds.limit {
            Some(limit) => Ok(self.numeric_order(&value, limit)? != Some(bounds.past)),
            None => Ok(true),
        }
    }
}
