//! Finding where each label leads, inside blocks too.

use super::Lowering;
use crate::ir::{Action, Block, Continuation, EntryPoint, NodeCache};

impl<N: NodeCache> Lowering<'_, N> {
    /// Defines the labels in a block that is followed by `continuation`. If a name is repeated, its
    /// first label is used.
    pub(super) fn define_labels(&mut self, block: &Block<N>, continuation: &Continuation<N>) {
        for (index, statement) in block.iter().enumerate() {
            match &statement.action {
                &Action::Label(label) if self.new_labels.remove(self.scope.labels.name(label)) => {
                    self.scope
                        .labels
                        .define(label, EntryPoint::new(block, index, continuation.clone()))
                }
                Action::Group(group) => {
                    self.define_labels(&group.body, &Continuation::StrayEnd(group.end.clone()))
                }
                Action::Loop(node) => {
                    self.define_labels(&node.body, &Continuation::StrayEnd(node.end.clone()))
                }
                Action::Choose(choice) => {
                    let after = match &choice.end {
                        Some(end) => Continuation::StrayEnd(end.clone()),
                        None => Continuation::After(EntryPoint::new(
                            block,
                            index + 1,
                            continuation.clone(),
                        )),
                    };
                    for (number, branch) in choice.branches.iter().enumerate() {
                        if let Some(labels) = &branch.labels {
                            let head = statement.clause.clone();
                            self.define_labels(
                                labels,
                                &Continuation::When(choice.clone(), number, head),
                            );
                        }
                        self.define_labels(&branch.body, &after);
                    }
                    choice.otherwise.iter().for_each(|(_, body)| self.define_labels(body, &after));
                }
                _ => {}
            }
        }
    }
}
