//! The interface to compiled nodes, and the lowered tree's types with a cache for those nodes.
//!
//! Each root expression and step has a `OnceCell`, which is filled the first time that it runs
//! without a trace of its values.

use std::cell::OnceCell;

use rexx_error::Result;
use rexx_value::{InRegisters, Value};

use super::machine::Machine;
use crate::ir::{self, Clause, NodeCache};

/// The result of a compiled expression, which is returned in registers.
pub(crate) type Evaluated = InRegisters<Result<Value>>;

/// A compiled expression. It must behave exactly as the walker would.
pub(crate) trait Evaluate {
    fn evaluate(&self, machine: &mut Machine) -> Evaluated;
}

/// A compiled step, which is always passed the step that it was compiled from. It must behave
/// exactly as the walker would.
pub(crate) trait Perform {
    fn perform(&self, machine: &mut Machine, step: &Step, clause: &Clause) -> Result<()>;
}

/// The functions that compile an expression or a step when it is first reached.
#[derive(Clone, Copy)]
pub(crate) struct Specializer {
    pub value: fn(&Machine, &RootExpr) -> Box<dyn Evaluate>,
    pub step: fn(&Machine, &Step) -> Box<dyn Perform>,
}

/// The [`NodeCache`] that holds compiled nodes.
pub(crate) struct CompiledNodes;

impl NodeCache for CompiledNodes {
    type Value = OnceCell<Box<dyn Evaluate>>;
    type Step = OnceCell<Box<dyn Perform>>;
}

pub(crate) type Action = ir::Action<CompiledNodes>;
pub(crate) type AddressStep = ir::AddressStep<CompiledNodes>;
pub(crate) type ConditionalArm = ir::ConditionalArm<CompiledNodes>;
pub(crate) type Conditional = ir::Conditional<CompiledNodes>;
pub(crate) type EntryPoint = ir::EntryPoint<CompiledNodes>;
pub(crate) type Labels = ir::Labels<CompiledNodes>;
pub(crate) type Loop = ir::Loop<CompiledNodes>;
pub(crate) type ParseStep = ir::ParseStep<CompiledNodes>;
pub(crate) type RootExpr = ir::RootExpr<CompiledNodes>;
pub(crate) type Continuation = ir::Continuation<CompiledNodes>;
pub(crate) type LoweredStatement = ir::LoweredStatement<CompiledNodes>;
pub(crate) type Step = ir::Step<CompiledNodes>;
pub(crate) type StepCache = <CompiledNodes as NodeCache>::Step;
pub(crate) type Transfer = ir::Transfer<CompiledNodes>;
