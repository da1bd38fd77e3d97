//! The walker's notes in the tree: for each clause, the form that runs it when nobody watches.

use std::cell::OnceCell;

use rexx_error::Result;
use rexx_value::{InRegisters, Value};

use super::machine::Machine;
use crate::ir::{self, Clause, NodeCache};

/// What a form gives.
pub(crate) type Evaluated = InRegisters<Result<Value>>;

/// A way to evaluate one expression. It must do just what the walker would.
pub(crate) trait Evaluate {
    fn evaluate(&self, machine: &mut Machine) -> Evaluated;
}

/// A way to perform one step, which it is always given. It must do just what the walker would.
pub(crate) trait Perform {
    fn perform(&self, machine: &mut Machine, step: &Step, clause: &Clause) -> Result<()>;
}

/// Makes the form for a node, when that is first reached.
#[derive(Clone, Copy)]
pub(crate) struct Specializer {
    pub value: fn(&Machine, &RootExpr) -> Box<dyn Evaluate>,
    pub step: fn(&Machine, &Step) -> Box<dyn Perform>,
}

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
