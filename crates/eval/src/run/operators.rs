//! The operators, on operands of any kind.

use rexx_decimal::{Arithmetic, Decimal, Operator as ArithmeticOperator};
use rexx_error::{Error, Result, error};
use rexx_parser::ast::{Condition, Operator};
use rexx_value::{NotNumber, StringType, Value};

use crate::machine::Machine;
use crate::tree::Operand;

impl Machine {
    /// `operands` are where the values came from, for a message.
    #[inline]
    pub fn apply(
        &mut self,
        operator: Operator,
        left: Value,
        right: Value,
        operands: [&Operand; 2],
    ) -> Result<Value> {
        let arithmetic = match operator {
            Operator::Or | Operator::Xor | Operator::And => {
                return self.logical(operator, &left, &right, operands);
            }
            Operator::Compare(comparison) => {
                return self
                    .compare(comparison, left, right)
                    .map(|truth| Value::logical(truth.into(), self.context.default));
            }
            Operator::Join | Operator::Blank => {
                let mut joined = left.into_str();
                return self
                    .concatenate(&mut joined, operator == Operator::Blank, right.into_str())
                    .map(|()| joined.into());
            }
            Operator::Add => ArithmeticOperator::Add,
            Operator::Subtract => ArithmeticOperator::Subtract,
            Operator::Multiply => ArithmeticOperator::Multiply,
            Operator::Divide => ArithmeticOperator::Divide,
            Operator::Quotient => ArithmeticOperator::Quotient,
            Operator::Remainder => ArithmeticOperator::Remainder,
            Operator::Power => ArithmeticOperator::Power,
        };
        self.calculate(arithmetic, left, right, operands)
    }

    #[inline(always)]
    pub fn result_type(&self, left: &Value, right: &Value) -> Result<StringType> {
        self.context.coercion.result_type(left.string_type(), right.string_type())
    }

    #[inline(always)]
    pub fn logical(
        &self,
        operator: Operator,
        left: &Value,
        right: &Value,
        operands: [&Operand; 2],
    ) -> Result<Value> {
        let (Some(first), Some(second)) = (left.truth(), right.truth()) else {
            return Err(self.not_logical(operator, [left, right], operands));
        };
        let truth = match operator {
            Operator::And => first & second,
            Operator::Or => first | second,
            _ => first ^ second,
        };
        Ok(Value::logical(truth, self.result_type(left, right)?))
    }

    #[cold]
    fn not_logical(
        &self,
        operator: Operator,
        values: [&Value; 2],
        operands: [&Operand; 2],
    ) -> Error {
        let symbol = match operator {
            Operator::And => "&",
            Operator::Or => "|",
            _ => "&&",
        };
        let side = usize::from(values[0].truth().is_some());
        self.blame(error!(34, 5 + side as u16, symbol, values[side]), operands[side])
    }

    #[inline(never)]
    pub extern "C-unwind" fn calculate(
        &mut self,
        operator: ArithmeticOperator,
        left: Value,
        right: Value,
        operands: [&Operand; 2],
    ) -> Result<Value> {
        if let (Some(first), Some(second)) = (left.word(), right.word())
            && let Some(word) = first.apply(operator, second, &self.settings.numeric)
        {
            return Ok(Value::from_word(word, self.result_type(&left, &right)?));
        }
        self.calculate_long(operator, &left, &right, operands)
    }

    /// Arithmetic that machine words cannot do.
    #[inline(never)]
    pub extern "C-unwind" fn calculate_long(
        &mut self,
        operator: ArithmeticOperator,
        left: &Value,
        right: &Value,
        operands: [&Operand; 2],
    ) -> Result<Value> {
        self.calculate_on_decimals(operator, left, right, operands)
            .map_err(|fault| fault.at(operands[0].span.to(operands[1].span)))
    }

    #[inline(always)]
    fn calculate_on_decimals(
        &mut self,
        operator: ArithmeticOperator,
        left: &Value,
        right: &Value,
        operands: [&Operand; 2],
    ) -> Result<Value> {
        let (Ok(first), Ok(second)) = (left.number(), right.number()) else {
            self.check_number(left, operands[0], || error!(41, 1, left, operator.symbol()))?;
            return self
                .check_number(right, operands[1], || error!(41, 2, right, operator.symbol()))
                .map(|()| Value::default());
        };
        self.check_digits(&first, left)?;
        self.check_digits(&second, right)?;
        let string_type = self.result_type(left, right)?;
        loop {
            let arithmetic =
                Arithmetic { digits: self.settings.numeric.digits(), interrupt: &self.interrupt };
            match arithmetic.apply(operator, &first, &second) {
                Ok(number) => {
                    return Ok(Value::from_decimal(number, &self.settings.numeric, string_type));
                }
                Err(fault) => {
                    self.resume_after(arithmetic.error(fault, left, operator.symbol(), right))?
                }
            }
        }
    }

    /// Error 41 unless the value is a number.
    pub fn check_number(
        &self,
        value: &Value,
        operand: &Operand,
        not_number: impl FnOnce() -> Error,
    ) -> Result<()> {
        match value.word().map_or_else(|| value.number().map(drop), |_| Ok(())) {
            Ok(()) => Ok(()),
            Err(NotNumber::Exponent) => Err(error!(41, 7, value).at(operand.span)),
            Err(NotNumber::Syntax) => Err(self.blame(not_number(), operand)),
        }
    }

    #[inline]
    pub fn check_digits(&mut self, number: &Decimal, value: &Value) -> Result<()> {
        let is_trapped = self.settings.traps.by_condition[Condition::LostDigits as usize].is_some();
        if is_trapped && number.loses_digits(self.settings.numeric.digits()) {
            self.raise(Condition::LostDigits, value.to_str().bytes(), b"")?;
        }
        Ok(())
    }
}
