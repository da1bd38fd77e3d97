//! Expressions on whole numbers, worked out without making values.
//!
//! Each node gets a function for its operator and the shapes of its operands. Those functions
//! have no side effects, so when one declines, the general path simply starts again.

use rexx_builtins::Kernel;
use rexx_parser::ast::{Operator, Prefix};
use rexx_value::{StringType, Value};

use crate::machine::Machine;
use crate::program::Slot;
use crate::tree::{Binary, Compound, Expr, Quick, TailPart};

/// No whole number of a value is this, and none that fits DIGITS.
pub(super) const DECLINED: i64 = i64::MIN;

/// The times a node may decline before it is left to the general path.
const PATIENCE: u8 = 32;

/// The shapes of operand.
const CONSTANT: u8 = 0;
const VARIABLE: u8 = 1;
const NODE: u8 = 2;
const OTHER: u8 = 3;
/// `variable // constant` and `constant * variable`, which a left operand works out with no call.
const RESIDUE: u8 = 4;
const MULTIPLE: u8 = 5;

impl Machine {
    /// The value of a node, if its quick form gives one.
    #[inline(always)]
    pub fn quickly(&self, node: &Binary) -> Option<i64> {
        let whole = node.quick.get()?(self, node);
        if whole == DECLINED {
            note_miss(node);
            return None;
        }
        Some(whole)
    }

    /// The truth of a test, if its quick form gives it.
    #[inline(always)]
    pub fn test_quickly(&self, node: &Binary) -> Option<bool> {
        match node.quick.get()?(self, node) {
            truth @ 0..=1 => Some(truth == 1),
            _ => {
                note_miss(node);
                None
            }
        }
    }

    /// The value of an expression that [`has_quick_form`], where a numeral will do.
    #[inline(always)]
    pub fn whole_quickly(&self, expr: &Expr) -> i64 {
        match expr {
            Expr::Variable(slot) if let Some(whole) = self.held_whole(*slot) => whole,
            Expr::Binary(node) if let Some(quick) = node.quick.get() => quick(self, node),
            _ => self.other_whole(expr),
        }
    }

    #[inline(never)]
    fn other_whole(&self, expr: &Expr) -> i64 {
        self.any_whole(expr, true)
    }

    #[inline(always)]
    fn held_whole(&self, slot: Slot) -> Option<i64> {
        self.context.variables.simple.get(slot)?.as_int_of(self.context.default)
    }

    #[inline(always)]
    fn any_whole(&self, expr: &Expr, reads_numerals: bool) -> i64 {
        match expr {
            Expr::Compound(compound) => self.compound_whole(compound, reads_numerals),
            Expr::Shortcut(node) => (node.count)(self, node),
            Expr::Variable(slot) => {
                self.whole_of(self.context.variables.simple.get(*slot), reads_numerals)
            }
            Expr::Binary(node) if let Some(quick) = node.quick.get() => quick(self, node),
            Expr::Int(whole) => *whole,
            Expr::Prefix(node) => self.prefixed_whole(node.0, &node.1.expr),
            _ => DECLINED,
        }
    }

    #[inline(never)]
    fn prefixed_whole(&self, prefix: Prefix, operand: &Expr) -> i64 {
        match (prefix, self.any_whole(operand, prefix != Prefix::Not)) {
            (Prefix::Not, truth @ 0..=1) => 1 - truth,
            (Prefix::Minus, whole) if self.settings.numeric.fits(whole) => -whole,
            _ => DECLINED,
        }
    }

    #[inline(always)]
    fn whole_of(&self, value: Option<&Value>, reads_numerals: bool) -> i64 {
        #[inline(never)]
        fn numeral(value: &Value, default: StringType) -> i64 {
            value.spelled_int_of(default).unwrap_or(DECLINED)
        }
        match value {
            Some(value) if let Some(whole) = value.as_int_of(self.context.default) => whole,
            Some(value) if reads_numerals => numeral(value, self.context.default),
            _ => DECLINED,
        }
    }

    #[inline(never)]
    fn compound_whole(&self, compound: &Compound, reads_numerals: bool) -> i64 {
        if let [TailPart::Variable(slot)] = compound.parts[..]
            && let Some(index) = self.context.variables.simple.get(slot).and_then(Value::as_int)
            && let Some(stem) = self.context.variables.stems.get(compound.stem)
            && let Some(whole) = stem
                .borrow()
                .get_quickly(index)
                .and_then(|value| value.as_int_of(self.context.default))
        {
            return whole;
        }
        self.searched_whole(compound, reads_numerals)
    }

    #[inline(never)]
    fn searched_whole(&self, compound: &Compound, reads_numerals: bool) -> i64 {
        let (Some(stem), Ok(tail)) =
            (self.context.variables.stems.get(compound.stem), self.tail(compound))
        else {
            return DECLINED;
        };
        self.whole_of(stem.borrow().get_plainly(&tail), reads_numerals)
    }

    /// An operand that takes no call; `None` if it turns out to need one.
    #[inline(always)]
    fn plain_whole<const SHAPE: u8>(&self, expr: &Expr, plain: i64) -> Option<i64> {
        match (SHAPE, expr) {
            (CONSTANT, _) => Some(plain),
            (VARIABLE, _) => self.held_whole(Slot(plain as u32)),
            (RESIDUE, Expr::Binary(node)) => {
                let dividend = self.held_whole(Slot(node.plain[0] as u32))?;
                ByConstant::<true>::apply(self, node, dividend, node.plain[1])
            }
            (MULTIPLE, Expr::Binary(node)) => {
                let factor = self.held_whole(Slot(node.plain[1] as u32))?;
                Multiply::apply(self, node, node.plain[0], factor)
            }
            (RESIDUE | MULTIPLE, _) => None,
            _ => Some(DECLINED),
        }
    }

    /// Completes what [`Machine::plain_whole`] gave.
    #[inline(always)]
    fn called_whole<const SHAPE: u8>(&self, expr: &Expr, plain: i64, reads_numerals: bool) -> i64 {
        match (SHAPE, expr) {
            (NODE, Expr::Binary(node)) if let Some(quick) = node.quick.get() => quick(self, node),
            (OTHER, Expr::Compound(compound)) => self.compound_whole(compound, reads_numerals),
            (OTHER, Expr::Shortcut(node)) => (node.count)(self, node),
            (OTHER, Expr::Prefix(node)) => self.prefixed_whole(node.0, &node.1.expr),
            _ => plain,
        }
    }
}

#[cold]
fn note_miss(node: &Binary) {
    node.misses.set(node.misses.get() + 1);
    if node.misses.get() == PATIENCE {
        node.quick.set(None);
    }
}

/// What an operator does with two whole numbers, either of which may be [`DECLINED`].
trait Operation {
    /// Whether `007` is as good as `7`.
    const READS_NUMERALS: bool = true;

    fn apply(machine: &Machine, node: &Binary, left: i64, right: i64) -> Option<i64>;
}

macro_rules! arithmetic {
    ($($name:ident = $calculate:expr),*) => {$(
        struct $name;

        impl Operation for $name {
            #[inline(always)]
            fn apply(machine: &Machine, _: &Binary, left: i64, right: i64) -> Option<i64> {
                $calculate(left, right).filter(|&whole| machine.settings.numeric.all_fit([left, right, whole]))
            }
        }
    )*};
}
arithmetic!(
    Add = i64::checked_add,
    Subtract = i64::checked_sub,
    Multiply = i64::checked_mul,
    Quotient = i64::checked_div,
    Remainder = i64::checked_rem
);

/// `%` or `//` by a constant that has a [`reciprocal`]: multiplying is quicker than dividing.
struct ByConstant<const REMAINDER: bool>;

impl<const REMAINDER: bool> Operation for ByConstant<REMAINDER> {
    #[inline(always)]
    fn apply(machine: &Machine, node: &Binary, left: i64, right: i64) -> Option<i64> {
        let quotient = match u32::try_from(left) {
            Ok(small) => ((u128::from(node.reciprocal) * u128::from(small)) >> 64) as i64,
            Err(_) => {
                std::hint::cold_path();
                left.checked_div(right)?
            }
        };
        let whole = if REMAINDER { left - quotient * right } else { quotient };
        machine.settings.numeric.all_fit([left, right]).then_some(whole)
    }
}

/// 2^64 over a constant divisor, rounded up. It gives exact quotients if both have 32 bits.
pub(crate) fn reciprocal(operator: Operator, divisor: &Expr) -> Option<u64> {
    match (operator, divisor) {
        (Operator::Quotient | Operator::Remainder, &Expr::Int(divisor @ 2..=0xFFFF_FFFF)) => {
            Some(u64::MAX / divisor as u64 + 1)
        }
        _ => None,
    }
}

/// A comparison, by the orders that make it true.
struct Compare<const STRICT: bool, const LESS: bool, const EQUAL: bool, const GREATER: bool>;

impl<const STRICT: bool, const LESS: bool, const EQUAL: bool, const GREATER: bool> Operation
    for Compare<STRICT, LESS, EQUAL, GREATER>
{
    const READS_NUMERALS: bool = !STRICT;

    #[inline(always)]
    fn apply(machine: &Machine, _: &Binary, left: i64, right: i64) -> Option<i64> {
        let truth = LESS & (left < right) | EQUAL & (left == right) | GREATER & (left > right);
        machine.settings.numeric.all_compare_exactly([left, right]).then_some(truth.into())
    }
}

struct Logical;

impl Operation for Logical {
    const READS_NUMERALS: bool = false;

    #[inline(always)]
    fn apply(_: &Machine, node: &Binary, left: i64, right: i64) -> Option<i64> {
        let truth = match node.operator {
            Operator::And => left & right,
            Operator::Or => left | right,
            _ => left ^ right,
        };
        ((left | right) as u64 <= 1).then_some(truth)
    }
}

fn evaluate<O: Operation, const LEFT: u8, const RIGHT: u8>(
    machine: &Machine,
    node: &Binary,
) -> i64 {
    let (first, second) = (&node.left.expr, &node.right.expr);
    let (Some(left), Some(right)) = (
        machine.plain_whole::<LEFT>(first, node.plain[0]),
        machine.plain_whole::<RIGHT>(second, node.plain[1]),
    ) else {
        std::hint::cold_path();
        return evaluate_any::<O>(machine, node);
    };
    let (left, right) = (
        machine.called_whole::<LEFT>(first, left, O::READS_NUMERALS),
        machine.called_whole::<RIGHT>(second, right, O::READS_NUMERALS),
    );
    O::apply(machine, node, left, right).unwrap_or(DECLINED)
}

#[inline(never)]
fn evaluate_any<O: Operation>(machine: &Machine, node: &Binary) -> i64 {
    let (left, right) = (
        machine.any_whole(&node.left.expr, O::READS_NUMERALS),
        machine.any_whole(&node.right.expr, O::READS_NUMERALS),
    );
    O::apply(machine, node, left, right).unwrap_or(DECLINED)
}

fn shape(expr: &Expr) -> Option<u8> {
    match expr {
        Expr::Int(_) => Some(CONSTANT),
        Expr::Variable(_) => Some(VARIABLE),
        Expr::Binary(node) if node.quick.get().is_some() => Some(NODE),
        Expr::Compound(_) => Some(OTHER),
        Expr::Prefix(node) if node.0 != Prefix::Plus => shape(&node.1.expr).and(Some(OTHER)),
        Expr::Shortcut(node)
            if matches!(
                (node.kernel, &node.main),
                (Kernel::Counting(_), Expr::Variable(_) | Expr::Literal(_) | Expr::Compound(_))
            ) =>
        {
            Some(OTHER)
        }
        _ => None,
    }
}

fn left_shape(expr: &Expr) -> Option<u8> {
    let Expr::Binary(node) = expr else { return shape(expr) };
    match (&node.left.expr, node.operator, &node.right.expr) {
        (Expr::Variable(_), Operator::Remainder, _) if node.reciprocal != 0 => Some(RESIDUE),
        (Expr::Int(_), Operator::Multiply, Expr::Variable(_)) => Some(MULTIPLE),
        _ => shape(expr),
    }
}

/// Whether an expression has no side effects, and may well give a whole number.
pub(crate) fn has_quick_form(expr: &Expr) -> bool {
    shape(expr).is_some()
}

fn by_shapes<O: Operation>(left: u8, right: u8) -> Quick {
    fn by_right<O: Operation, const LEFT: u8>() -> [Quick; 4] {
        [
            evaluate::<O, LEFT, CONSTANT>,
            evaluate::<O, LEFT, VARIABLE>,
            evaluate::<O, LEFT, NODE>,
            evaluate::<O, LEFT, OTHER>,
        ]
    }
    let by_left = [
        by_right::<O, CONSTANT>,
        by_right::<O, VARIABLE>,
        by_right::<O, NODE>,
        by_right::<O, OTHER>,
        by_right::<O, RESIDUE>,
        by_right::<O, MULTIPLE>,
    ];
    by_left[usize::from(left)]()[usize::from(right)]
}

/// The quick form of an operation, if it can have one.
pub(crate) fn quick_evaluator(left: &Expr, operator: Operator, right: &Expr) -> Option<Quick> {
    let has_reciprocal = reciprocal(operator, right).is_some();
    let choose = match operator {
        Operator::Add => by_shapes::<Add>,
        Operator::Subtract => by_shapes::<Subtract>,
        Operator::Multiply => by_shapes::<Multiply>,
        Operator::Quotient if has_reciprocal => by_shapes::<ByConstant<false>>,
        Operator::Remainder if has_reciprocal => by_shapes::<ByConstant<true>>,
        Operator::Quotient => by_shapes::<Quotient>,
        Operator::Remainder => by_shapes::<Remainder>,
        Operator::Compare(comparison) => match (comparison.strict, comparison.results) {
            (false, [false, true, false]) => by_shapes::<Compare<false, false, true, false>>,
            (false, [true, false, true]) => by_shapes::<Compare<false, true, false, true>>,
            (false, [true, false, false]) => by_shapes::<Compare<false, true, false, false>>,
            (false, [true, true, false]) => by_shapes::<Compare<false, true, true, false>>,
            (false, [false, false, true]) => by_shapes::<Compare<false, false, false, true>>,
            (false, [false, true, true]) => by_shapes::<Compare<false, false, true, true>>,
            // Whole numbers are strictly equal when they are equal, but their strict order differs.
            (true, [false, true, false]) => by_shapes::<Compare<true, false, true, false>>,
            (true, [true, false, true]) => by_shapes::<Compare<true, true, false, true>>,
            _ => return None,
        },
        Operator::And | Operator::Or | Operator::Xor => by_shapes::<Logical>,
        _ => return None,
    };
    Some(choose(left_shape(left)?, shape(right)?))
}
