//! Evaluating expressions. The quick paths are here; `operators` has the general ones.

use rexx_decimal::Operator as Arithmetic;
use rexx_error::{Error, Result, error, printable};
use rexx_parser::ast::{Operator, Prefix};
use rexx_value::{Str, Value, View};

use crate::machine::Machine;
use crate::tree::{Binary, Chain, Evaluator, Expr, Literal, Operand, Reserved, Target};

impl Machine {
    /// The value of a whole expression, which a trace shows.
    #[inline(always)]
    pub fn result(&mut self, expr: &Expr) -> Result<Value> {
        if self.traces_values { self.traced_result(expr) } else { self.operand(expr) }
    }

    /// The value of an expression, without a call for the commonest kinds.
    #[inline(always)]
    pub fn operand(&mut self, expr: &Expr) -> Result<Value> {
        match *expr {
            Expr::Variable(slot) => self.simple(slot),
            Expr::Int(whole) => Ok(Value::int(whole, self.context.default)),
            Expr::Call(ref call) => call.direct.get().unwrap_or(Machine::function)(self, call),
            Expr::Shortcut(ref node) => (node.evaluate)(self, node),
            Expr::Binary(ref node) => self.binary(node),
            Expr::Compound(ref compound) => self.compound(compound),
            Expr::Literal(ref literal) => self.literal(literal),
            Expr::Join(ref chain) => self.join(chain),
            _ => self.uncommon(expr),
        }
    }

    /// As [`Machine::operand`], where a literal is likely too.
    #[inline(always)]
    pub fn argument(&mut self, expr: &Expr) -> Result<Value> {
        if let Expr::Literal(literal) = expr
            && let Some(value) = literal.values[self.context.default as usize].get()
        {
            return Ok(value.clone());
        }
        self.operand(expr)
    }

    #[inline(never)]
    extern "C-unwind" fn uncommon(&mut self, expr: &Expr) -> Result<Value> {
        match expr {
            Expr::Prefix(node) => self.prefix(node.0, &node.1),
            Expr::Stem(slot) => self.read(&Target::Stem(*slot)),
            Expr::Reserved(symbol) => self.reserved(*symbol),
            Expr::Chain(chain) => self.chain(chain),
            Expr::Index(node) => self.index(&node.1).map_err(|fault| fault.at(node.0)),
            Expr::Fail(fault) => Err(fault.clone()),
            Expr::Traced(node) => self.traced_term(node.0, &node.1),
            _ => self.operand(expr),
        }
    }

    #[inline(never)]
    extern "C-unwind" fn literal(&self, literal: &Literal) -> Result<Value> {
        match literal.values[self.context.default as usize].get() {
            Some(value) => Ok(value.clone()),
            None => self.first_reading(literal),
        }
    }

    #[cold]
    #[inline(never)]
    extern "C-unwind" fn first_reading(&self, literal: &Literal) -> Result<Value> {
        let default = self.context.default;
        let string = Str::new(&literal.bytes, literal.fixed.unwrap_or(default))
            .map_err(|fault| fault.at(literal.span))?;
        Ok(literal.values[default as usize]
            .get_or_init(|| if literal.is_text { string.into() } else { Value::preread(string) })
            .clone())
    }

    fn reserved(&self, symbol: Reserved) -> Result<Value> {
        self.context.reserved[symbol as usize].clone().map_or_else(|| self.text(symbol.name()), Ok)
    }

    /// Text of the default type if it can be, and never altered.
    pub fn text(&self, bytes: &[u8]) -> Result<Value> {
        Str::unaltered(bytes, self.context.default).map(Value::from)
    }

    #[inline(always)]
    pub fn int(&self, whole: i64) -> Value {
        Value::int(whole, self.context.default)
    }

    #[inline(never)]
    extern "C-unwind" fn binary(&mut self, node: &Binary) -> Result<Value> {
        match self.quickly(node) {
            Some(whole) => Ok(self.int(whole)),
            None => (node.general)(self, node),
        }
    }

    #[inline(always)]
    fn arithmetic(
        &mut self,
        node: &Binary,
        operator: Arithmetic,
        on_integers: impl Fn(i64, i64) -> Option<i64>,
    ) -> Result<Value> {
        let (left, right) = (self.operand(&node.left.expr)?, self.argument(&node.right.expr)?);
        let (default, numeric) = (self.context.default, &self.settings.numeric);
        if let (Some(left), Some(right)) = (left.as_int_of(default), right.as_int_of(default))
            && let Some(whole) =
                on_integers(left, right).filter(|&whole| numeric.all_fit([left, right, whole]))
        {
            return Ok(Value::int(whole, default));
        }
        let operands = [&node.left, &node.right];
        match (left.as_word(), right.as_word()) {
            (Some(first), Some(second)) if left.string_type() == right.string_type() => {
                match first.apply(operator, second, numeric) {
                    Some(word) => Ok(Value::from_word(word, left.string_type())),
                    None => self.calculate_long(operator, &left, &right, operands),
                }
            }
            _ => self.calculate(operator, left, right, operands),
        }
    }

    /// Marks the operand at fault, with a hint if it is a variable that has no value.
    #[cold]
    pub fn blame(&self, fault: Error, operand: &Operand) -> Error {
        match self.unset_name(&operand.expr) {
            Some(name) => {
                let name = printable(name.bytes());
                fault.with_hint(format!(
                    "the variable {name} has not been set, so its value is its own name"
                ))
            }
            None => fault,
        }
        .at(operand.span)
    }

    extern "C-unwind" fn comparison_value(&mut self, node: &Binary) -> Result<Value> {
        let Some(compare) = node.compare else { return self.any_binary(node) };
        compare(self, node).map(|truth| Value::logical(truth.into(), self.context.default))
    }

    extern "C-unwind" fn logical_value(&mut self, node: &Binary) -> Result<Value> {
        let (left, right) = (self.operand(&node.left.expr)?, self.operand(&node.right.expr)?);
        self.logical(node.operator, &left, &right, [&node.left, &node.right])
    }

    #[inline(never)]
    extern "C-unwind" fn any_binary(&mut self, node: &Binary) -> Result<Value> {
        let (left, right) = (self.operand(&node.left.expr)?, self.operand(&node.right.expr)?);
        self.apply(node.operator, left, right, [&node.left, &node.right])
    }

    fn chain(&mut self, chain: &Chain) -> Result<Value> {
        let (mut value, mut left) = (self.operand(&chain.first.expr)?, &chain.first);
        for (operator, operand) in &chain.rest {
            let right = self.operand(&operand.expr)?;
            value = self.apply(*operator, value, right, [left, operand])?;
            left = operand;
            if chain.is_traced {
                self.trace_value(">O>", &value);
            }
        }
        Ok(value)
    }

    #[inline(never)]
    extern "C-unwind" fn prefix(&mut self, prefix: Prefix, operand: &Operand) -> Result<Value> {
        let value = self.operand(&operand.expr)?;
        let (operator, string_type) = (
            if prefix == Prefix::Minus { Arithmetic::Subtract } else { Arithmetic::Add },
            value.string_type(),
        );
        if prefix == Prefix::Not {
            let truth =
                value.truth().ok_or_else(|| self.blame(error!(34, 6, "\\", value), operand))?;
            return Ok(Value::logical(!truth, string_type));
        }
        if let Some(whole) = value.as_int().filter(|&whole| self.settings.numeric.fits(whole)) {
            return Ok(Value::int(
                if prefix == Prefix::Minus { -whole } else { whole },
                string_type,
            ));
        }
        self.check_number(&value, operand, || error!(41, 3, value, operator.symbol()))?;
        self.calculate(operator, Value::int(0, string_type), value, [operand, operand])
    }

    /// `subject[position, length]`.
    fn index(&mut self, parts: &[Option<Expr>]) -> Result<Value> {
        let [Some(subject), Some(position), length @ ..] = parts else {
            return Err(bad_index(None));
        };
        let subject = self.operand(subject)?.into_str();
        let mut whole = |expr: &Expr, least: i64| {
            let value = self.operand(expr)?;
            let whole =
                value.whole(self.settings.numeric.digits().max(9)).filter(|&whole| whole >= least);
            whole.map(|whole| (whole - least) as usize).ok_or_else(|| bad_index(Some(value)))
        };
        let (index, length) = match length {
            [] => (whole(position, 1)?, 1),
            [Some(length)] => (whole(position, 1)?, whole(length, 0)?),
            _ => return Err(bad_index(None)),
        };
        match subject.items() {
            Some(items) if parts.len() == 2 => {
                Str::new(items.get(index).unwrap_or(&&[][..]), subject.string_type())
            }
            _ => subject.slice(subject.span(index, length)),
        }
        .map(Value::from)
    }
}

/// The function that evaluates an operator on any operands.
pub(crate) fn general_evaluator(operator: Operator) -> Evaluator<Binary> {
    macro_rules! arithmetic {
        ($operator:ident, $on_integers:expr) => {{
            extern "C-unwind" fn evaluate(machine: &mut Machine, node: &Binary) -> Result<Value> {
                machine.arithmetic(node, Arithmetic::$operator, $on_integers)
            }
            evaluate
        }};
    }
    match operator {
        Operator::Add => arithmetic!(Add, i64::checked_add),
        Operator::Subtract => arithmetic!(Subtract, i64::checked_sub),
        Operator::Multiply => arithmetic!(Multiply, i64::checked_mul),
        Operator::Quotient => arithmetic!(Quotient, i64::checked_div),
        Operator::Remainder => arithmetic!(Remainder, i64::checked_rem),
        Operator::And | Operator::Or | Operator::Xor => Machine::logical_value,
        Operator::Compare(_) => Machine::comparison_value,
        _ => Machine::any_binary,
    }
}

#[cold]
fn bad_index(found: Option<Value>) -> Error {
    let fault =
        Error::unlisted(40, "Brackets take a positive whole position, and then perhaps a length");
    let Some(found) = found.map(Value::into_str) else { return fault };
    fault.because(format_args!("found \"{}\"", printable(&found.bytes()[..found.len().min(60)])))
}
