//! Compiled nodes for concatenation, and for assignments that append or prepend to a variable.

use std::ops::Range;
use std::rc::Rc;

use rexx_error::Result;
use rexx_value::{Gathered, Str, Value};

use super::operands::{Operand, attempt};
use super::{NodeCompiler, may_be_target};
use crate::exec::{Evaluate, Evaluated, Machine, expressions};
use crate::ir::{Chain, Expr, Literal, VariableRef};
use crate::semantics::join;
use crate::semantics::operators::Rule;

/// The operands of a chain of concatenations.
struct Concatenation {
    first: Operand,
    /// The later operands, each with a flag that is true if a blank comes before it.
    rest: Box<[(bool, Operand)]>,
    chain: Rc<Chain>,
}

pub(super) fn is_join(chain: &Chain) -> bool {
    chain.rest.iter().all(|(operator, _)| matches!(Rule::of(*operator), Rule::Join(_)))
}

/// Compiles a chain of concatenations, whose result may be assigned to `target`.
pub(super) fn join(
    compiler: NodeCompiler,
    chain: &Rc<Chain>,
    target: Option<&VariableRef>,
) -> Operand {
    let piece = |expr: &Expr| compiler.operand(expr).for_text();
    let rest = chain.rest.iter();
    let rest = rest.map(|(operator, next)| {
        (matches!(Rule::of(*operator), Rule::Join(true)), piece(&next.expr))
    });
    let pieces = Concatenation {
        first: piece(&chain.first.expr),
        rest: rest.collect(),
        chain: chain.clone(),
    };
    let last = &chain.rest[chain.rest.len() - 1].1;
    Operand::computed(match target {
        _ if let Some(literal) = pieces.constant() => return Operand::literal(Rc::new(literal)),
        Some(target) if may_be_target(&chain.first.expr, target) => {
            Box::new(Append(pieces, target.clone()))
        }
        Some(target) if may_be_target(&last.expr, target) => {
            Box::new(Prepend(pieces, target.clone()))
        }
        _ if pieces.rest.len() == 1 => Box::new(Pair(pieces)),
        _ => Box::new(pieces),
    })
}

impl Concatenation {
    /// Folds the operands into one literal, if all are literals that mean the same in every type.
    fn constant(&self) -> Option<Literal> {
        let plain = |operand: &Operand| Str::new(operand.plain_bytes()?, Default::default()).ok();
        let mut joined = plain(&self.first)?;
        for (blank, operand) in &self.rest {
            joined.append(*blank, &plain(operand)?).ok()?;
        }
        Some(Literal::new(joined.bytes().into(), None, self.chain.first.span))
    }

    #[inline(always)]
    fn piece(&self, machine: &mut Machine, index: usize) -> Result<Str> {
        self.rest[index].1.value(machine).map(Value::into_str)
    }

    /// Appends the already evaluated operand with this index to `joined`.
    #[inline(always)]
    fn append(&self, machine: &Machine, joined: &mut Str, index: usize, piece: &Str) -> Result<()> {
        join::append(joined, self.rest[index].0, piece, machine.settings().types().coercion)
            .map_err(|fault| expressions::locate_in_chain(machine, fault, &self.chain, index))
    }

    /// Appends the operands in `range` to `first`, in a stack buffer while the result is short.
    #[inline(always)]
    fn fold(&self, machine: &mut Machine, first: Str, range: Range<usize>) -> Result<Str> {
        let mut gathered = Gathered::new(first.string_type());
        if !gathered.push(false, &first) {
            return self.fold_long(machine, first, None, range);
        }
        for (index, (blank, operand)) in (range.start..).zip(&self.rest[range.clone()]) {
            let piece = operand.value(machine)?.into_str();
            if !gathered.push(*blank, &piece) {
                return self.fold_long(machine, gathered.finish(), Some(piece), index..range.end);
            }
        }
        Ok(gathered.finish())
    }

    /// Appends operands of any length and type. If the first one in `range` has already been
    /// evaluated, `next` is its value.
    #[inline(never)]
    fn fold_long(
        &self,
        machine: &mut Machine,
        mut joined: Str,
        mut next: Option<Str>,
        range: Range<usize>,
    ) -> Result<Str> {
        for index in range {
            let piece = next.take().map_or_else(|| self.piece(machine, index), Ok)?;
            self.append(machine, &mut joined, index, &piece)?;
        }
        Ok(joined)
    }

    #[inline(never)]
    fn fold_all(&self, machine: &mut Machine, first: Str) -> Evaluated {
        self.fold(machine, first, 0..self.rest.len()).map(Value::from).into()
    }
}

impl Evaluate for Concatenation {
    fn evaluate(&self, machine: &mut Machine) -> Evaluated {
        let first = attempt!(self.first.value(machine)).into_str();
        self.fold(machine, first, 0..self.rest.len()).map(Value::from).into()
    }
}

/// A concatenation of exactly two operands.
struct Pair(Concatenation);

impl Evaluate for Pair {
    fn evaluate(&self, machine: &mut Machine) -> Evaluated {
        let mut joined = attempt!(self.0.first.value(machine)).into_str();
        let piece = attempt!(self.0.piece(machine, 0));
        self.0.append(machine, &mut joined, 0, &piece).map(|()| joined.into()).into()
    }
}

/// Applies `change` to the string after `target` has released its reference, so that the string
/// need not be copied. If `change` fails it must leave the string as it was, and `target` gets it
/// back.
#[inline(always)]
fn in_place(
    machine: &mut Machine,
    target: &VariableRef,
    mut string: Str,
    change: impl FnOnce(&Machine, &mut Str) -> Result<()>,
) -> Evaluated {
    let is_released = machine.variables_mut().release(target, string.as_value());
    match change(machine, &mut string) {
        Ok(()) => Ok(string.into()),
        Err(fault) if is_released => {
            machine.variables_mut().set(target, string.into()).and(Err(fault))
        }
        Err(fault) => Err(fault),
    }
    .into()
}

/// A node for `target = target || ...`. A later operand may read the variable, so all are evaluated
/// before it changes.
struct Append(Concatenation, VariableRef);

impl Evaluate for Append {
    fn evaluate(&self, machine: &mut Machine) -> Evaluated {
        let Append(pieces, target) = self;
        let old = attempt!(pieces.first.value(machine)).into_str();
        if pieces.rest.len() > 1 {
            return if old.as_value().has_storage() {
                self.several(machine, old)
            } else {
                pieces.fold_all(machine, old)
            };
        }
        let piece = attempt!(pieces.piece(machine, 0));
        in_place(
            machine,
            target,
            old,
            #[inline(always)]
            |machine, old| pieces.append(machine, old, 0, &piece),
        )
    }
}

impl Append {
    /// Appends several operands, joining them to one another first while that gives the same result.
    #[inline(never)]
    fn several(&self, machine: &mut Machine, mut old: Str) -> Evaluated {
        let (Append(pieces, target), mut added) = (self, Str::empty(old.string_type()));
        let coercion = |machine: &Machine| machine.settings().types().coercion;
        for index in 0..pieces.rest.len() {
            let piece = attempt!(pieces.piece(machine, index));
            if !join::can_regroup(&old, &added, &piece, coercion(machine)) {
                attempt!(join::append(&mut old, false, &added, coercion(machine)));
                return pieces
                    .fold_long(machine, old, Some(piece), index..pieces.rest.len())
                    .map(Value::from)
                    .into();
            }
            attempt!(pieces.append(machine, &mut added, index, &piece));
        }
        in_place(machine, target, old, |machine, old| {
            join::append(old, false, &added, coercion(machine))
        })
    }
}

/// A node for `target = ... || target`.
struct Prepend(Concatenation, VariableRef);

impl Evaluate for Prepend {
    fn evaluate(&self, machine: &mut Machine) -> Evaluated {
        let (Prepend(pieces, target), last) = (self, self.0.rest.len() - 1);
        let first = attempt!(pieces.first.value(machine)).into_str();
        let mut head = attempt!(pieces.fold_long(machine, first, None, 0..last));
        let old = attempt!(pieces.piece(machine, last));
        if !old.is_narrow_of(head.string_type()) {
            let (blank, coercion) = (pieces.rest[last].0, machine.settings().types().coercion);
            let Some(converted) = join::head_for(&head, blank, &old, coercion) else {
                return pieces
                    .fold_long(machine, head, Some(old), last..last + 1)
                    .map(Value::from)
                    .into();
            };
            head = converted;
        }
        attempt!(pieces.append(machine, &mut head, last, &Str::empty(old.string_type())));
        in_place(machine, target, old, |_, old| old.prepend(head))
    }
}
