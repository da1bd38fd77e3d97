//! Comparisons, and the tests of IF, WHEN, WHILE and UNTIL.

use std::cmp::Ordering;

use rexx_decimal::Arithmetic;
use rexx_error::{Result, error};
use rexx_parser::ast::Comparison;
use rexx_value::Value;

use super::Truth;
use crate::machine::Machine;
use crate::program::Slot;
use crate::tree::{Binary, Comparer, Expr, Operand};

/// The function that compares operands of these shapes.
pub(crate) fn comparison_evaluator(left: &Expr, right: &Expr) -> Comparer {
    match (left, right) {
        (Expr::Variable(_), Expr::Int(_)) => Machine::compare_variable::<true>,
        (Expr::Variable(_), Expr::Variable(_) | Expr::Literal(_)) => {
            Machine::compare_variable::<false>
        }
        (_, Expr::Int(_)) => Machine::compare_result::<true>,
        (_, Expr::Variable(_) | Expr::Literal(_)) => Machine::compare_result::<false>,
        _ => Machine::compare_results,
    }
}

impl Machine {
    /// The truth of the test of an IF, WHEN, WHILE or UNTIL; error 34.`minor` if it has none.
    #[inline(always)]
    pub fn test(&mut self, test: &Operand, minor: u16) -> Result<bool> {
        if let Expr::Binary(node) = &test.expr {
            if let Some(truth) = self.test_quickly(node) {
                return Ok(truth);
            }
            if let Some(compare) = node.compare {
                return compare(self, node).map(bool::from);
            }
        }
        self.test_value(test, minor).map(bool::from)
    }

    #[inline(never)]
    fn test_value(&mut self, test: &Operand, minor: u16) -> Result<Truth> {
        let value = self.operand(&test.expr)?;
        self.truth(value, test, minor).map(Truth::from)
    }

    /// As [`Machine::test`], with any trace.
    #[inline(never)]
    pub fn attended_test(&mut self, test: &Operand, minor: u16) -> Result<Truth> {
        if !self.traces_values {
            return self.test(test, minor).map(Truth::from);
        }
        let value = self.traced_result(&test.expr)?;
        self.truth(value, test, minor).map(Truth::from)
    }

    #[inline(always)]
    fn truth(&self, value: Value, test: &Operand, minor: u16) -> Result<bool> {
        value.truth().ok_or_else(|| self.blame(error!(34, minor, value), test))
    }

    fn compare_variable<const WITH_INT: bool>(&mut self, node: &Binary) -> Result<Truth> {
        match self
            .context
            .variables
            .simple
            .get(Slot(node.plain[0] as u32))
            .and_then(|left| self.compare_with_right::<WITH_INT>(left, node))
        {
            Some(truth) => Ok(truth.into()),
            None => self.compare_results(node),
        }
    }

    fn compare_result<const WITH_INT: bool>(&mut self, node: &Binary) -> Result<Truth> {
        let left = self.operand(&node.left.expr)?;
        if let Some(truth) = self.compare_with_right::<WITH_INT>(&left, node) {
            return Ok(truth.into());
        }
        let right = self.argument(&node.right.expr)?;
        self.compare(node.comparison, left, right)
    }

    #[inline(never)]
    fn compare_results(&mut self, node: &Binary) -> Result<Truth> {
        let left = self.operand(&node.left.expr)?;
        let right = self.argument(&node.right.expr)?;
        match self.compare_plainly(&node.comparison, &left, &right) {
            Some(truth) => Ok(truth.into()),
            None => self.compare(node.comparison, left, right),
        }
    }

    /// [`Machine::compare_plainly`] with the node's right operand, if that can be borrowed.
    #[inline(always)]
    fn compare_with_right<const WITH_INT: bool>(
        &self,
        left: &Value,
        node: &Binary,
    ) -> Option<bool> {
        match WITH_INT {
            true => self.compare_plainly(&node.comparison, left, &self.int(node.plain[1])),
            false => self.compare_plainly(&node.comparison, left, self.peek(&node.right.expr)?),
        }
    }

    /// The result of a comparison, if it takes no spelling, normalizing or long arithmetic.
    #[inline(always)]
    fn compare_plainly(
        &self,
        comparison: &Comparison,
        left: &Value,
        right: &Value,
    ) -> Option<bool> {
        let [less, equal, greater] = comparison.results;
        let is_equality = less == greater;
        let order = match (left.as_str(), right.as_str()) {
            // What is not a number cannot equal what is held as one.
            (Some(_), None) if is_equality && left.is_plainly_not_number() => return Some(less),
            (None, Some(_)) if is_equality && right.is_plainly_not_number() => return Some(less),
            (Some(left), Some(right)) if comparison.strict && is_equality => {
                return Some(if left.same_bytes(right) { equal } else { less });
            }
            _ if comparison.strict && is_equality => left.as_int()?.cmp(&right.as_int()?),
            (Some(left), Some(right)) if comparison.strict => left.strict_order(right),
            _ if comparison.strict => return None,
            (Some(left), Some(right)) if let Some(order) = left.order_at_a_glance(right) => order,
            _ if left.is_plainly_not_number() => return None,
            _ => left.word()?.compare(right.word()?, &self.settings.numeric)?,
        };
        Some(comparison.holds(order))
    }

    #[inline(never)]
    pub fn compare(&mut self, comparison: Comparison, left: Value, right: Value) -> Result<Truth> {
        if comparison.strict {
            return Ok(comparison.holds(left.into_str().strict_order(&right.into_str())).into());
        }
        if !left.is_plainly_not_number()
            && !right.is_plainly_not_number()
            && let Some(order) = self.numeric_order(&left, &right)?
        {
            return Ok(comparison.holds(order).into());
        }
        Ok(comparison.holds(left.into_str().loose_order(&right.into_str())).into())
    }

    /// The order of two values, if both are numbers.
    #[inline(always)]
    pub fn numeric_order(&mut self, left: &Value, right: &Value) -> Result<Option<Ordering>> {
        if let (Some(first), Some(second)) = (left.word(), right.word())
            && let Some(order) = first.compare(second, &self.settings.numeric)
        {
            return Ok(Some(order));
        }
        self.long_order(left, right)
    }

    #[inline(never)]
    fn long_order(&mut self, left: &Value, right: &Value) -> Result<Option<Ordering>> {
        let Ok(first) = left.number() else { return Ok(None) };
        let Ok(second) = right.number() else { return Ok(None) };
        self.check_digits(&first, left)?;
        self.check_digits(&second, right)?;
        let digits = self.settings.numeric.digits() - self.settings.numeric.fuzz();
        Ok(Some(Arithmetic { digits, interrupt: &self.interrupt }.compare(&first, &second)))
    }
}
