//! The one fast mechanism: for each clause that is reached, a form that suits its operands' kinds.
//!
//! A form is a tree of typed nodes. Each knows whether an operand is a variable, a constant or
//! computed, inlines the first tier of its rule from [`crate::semantics`], and leaves the rest to
//! the same functions that the walker calls. It keeps no count of misses: whatever values it has
//! met, it tries that tier first. Without [`SPECIALIZER`] every program does the same, only slower.

mod calls;
mod columns;
mod elements;
mod joins;
mod operands;
mod operators;
mod replaceable;
mod routines;
mod templates;

use rexx_error::Result;

use crate::exec::hooks::Unwatched;
use crate::exec::{
    Evaluate, Evaluated, Machine, Perform, RootExpr, Specializer, Step, expressions, instructions,
};
use crate::ir::{Clause, Expr, VariableRef};
use operands::Operand;

/// Below this depth of a form, the walker takes over, so that a form needs little stack.
const MAX_NODE_DEPTH: usize = 100;

pub(crate) const SPECIALIZER: Specializer = Specializer { value, step };

fn value(machine: &Machine, root: &RootExpr) -> Box<dyn Evaluate> {
    let target = root.assigned_to.map(VariableRef::Simple);
    NodeCompiler { machine, depth: 0 }.assigned(&root.operand.expr, target.as_ref()).into_node()
}

fn step(machine: &Machine, step: &Step) -> Box<dyn Perform> {
    let compiler = NodeCompiler { machine, depth: 0 };
    match step {
        Step::Assign(target @ VariableRef::Compound(compound), value) => {
            Some(elements::assignment(
                machine,
                compound,
                compiler.assigned(&value.operand.expr, Some(target)),
            ))
        }
        Step::Call(call) => calls::subroutine(compiler, call),
        Step::Parse(parse) => Some(templates::parse(compiler, parse)),
        _ => None,
    }
    .unwrap_or_else(|| Box::new(WalkedStep))
}

/// Chooses the forms for the parts of one clause.
#[derive(Clone, Copy)]
struct NodeCompiler<'a> {
    machine: &'a Machine,
    depth: usize,
}

impl NodeCompiler<'_> {
    fn operand(self, expr: &Expr) -> Operand {
        self.assigned(expr, None)
    }

    /// An expression whose value may be about to replace that of `target`. If it is made from the
    /// old value, it can then change that in place.
    fn assigned(self, expr: &Expr, target: Option<&VariableRef>) -> Operand {
        let inner = NodeCompiler { depth: self.depth + 1, ..self };
        let node = match expr {
            Expr::Whole(whole) => return Operand::whole(*whole),
            Expr::Literal(literal) => return Operand::literal(literal.clone()),
            Expr::Variable(VariableRef::Simple(slot)) => return Operand::variable(*slot),
            Expr::Variable(VariableRef::Compound(compound)) => {
                Some(elements::element(self.machine, compound))
            }
            Expr::Parameter(index) => Some(Box::new(Parameter(*index)) as _),
            _ if self.depth > MAX_NODE_DEPTH => None,
            Expr::Chain(chain) if joins::is_join(chain) => {
                return joins::join(inner, chain, target);
            }
            Expr::Chain(chain) => operators::chain(inner, chain),
            Expr::Prefix(node) => Some(operators::prefix(inner, node)),
            Expr::Call(call) => calls::function(inner, call, target),
            _ => None,
        };
        Operand::computed(node.unwrap_or_else(|| Box::new(WalkedExpression(expr.clone()))))
    }
}

/// Whether an expression is likely to be the variable that is assigned to. The form makes sure.
fn may_be_target(expr: &Expr, target: &VariableRef) -> bool {
    match (expr, target) {
        (Expr::Variable(VariableRef::Simple(read)), VariableRef::Simple(set)) => read == set,
        (Expr::Variable(VariableRef::Compound(read)), VariableRef::Compound(set)) => {
            read.stem == set.stem
        }
        _ => false,
    }
}

struct Parameter(usize);

impl Evaluate for Parameter {
    fn evaluate(&self, machine: &mut Machine) -> Evaluated {
        expressions::parameter(machine, self.0).into()
    }
}

struct WalkedExpression(Expr);

impl Evaluate for WalkedExpression {
    fn evaluate(&self, machine: &mut Machine) -> Evaluated {
        expressions::evaluate::<Unwatched>(machine, &self.0).into()
    }
}

struct WalkedStep;

impl Perform for WalkedStep {
    fn perform(&self, machine: &mut Machine, step: &Step, clause: &Clause) -> Result<()> {
        instructions::perform::<Unwatched>(machine, step, clause)
    }
}
