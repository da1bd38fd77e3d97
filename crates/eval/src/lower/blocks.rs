//! Lowering DO, IF and SELECT.

use std::rc::Rc;

use rexx_parser::ast::{self, Instruction, Phrase};

use super::Lowering;
use crate::ir::{
    Action, Block, Conditional, ConditionalArm, Group, Loop, LoopControl, LoweredStatement,
    NodeCache,
};

impl<N: NodeCache> Lowering<'_, N> {
    pub(super) fn block(&mut self, statements: Vec<ast::Statement>) -> Block<N> {
        self.nested(|this| statements.into_iter().map(|next| this.statement(next)).collect())
    }

    fn statement(
        &mut self,
        ast::Statement { span, instruction }: ast::Statement,
    ) -> LoweredStatement<N> {
        let clause = match &instruction {
            // Each branch of an IF has its own clause, and a fault is text that is not Rexx.
            Instruction::If(_) | Instruction::Fault(_) => self.clause(span),
            Instruction::Label(name) => self.measured_clause(span, Some(name)),
            _ => self.measured_clause(span, None),
        };
        let action = match instruction {
            Instruction::Do(group) if group.is_loop() => self.repetition(*group),
            Instruction::Do(group) => {
                Action::Group(Group { body: self.block(group.body), end: self.clause(group.end) })
            }
            Instruction::If(choice) | Instruction::Select(choice) => self.choice(*choice),
            instruction => self.instruction(instruction, span),
        };
        LoweredStatement { action, clause }
    }

    fn repetition(&mut self, group: ast::Do) -> Action<N> {
        self.loops.enter(group.control().map(|control| control.name.clone()));
        let (repetitor, phrases) = match group.repetitor {
            None | Some(ast::Repetitor::Forever) => (LoopControl::None, Vec::new()),
            Some(ast::Repetitor::Count(count)) => (LoopControl::None, vec![(Phrase::For, count)]),
            Some(ast::Repetitor::Controlled(control, start, phrases)) => {
                (LoopControl::From(self.target(&control), self.root(start)), phrases)
            }
            Some(ast::Repetitor::Over(control, stem, count)) => (
                LoopControl::Over(self.target(&control), self.target(&stem)),
                count.into_iter().map(|count| (Phrase::For, count)).collect(),
            ),
        };
        let phrases = phrases.into_iter().map(|(phrase, value)| (phrase, self.root(value)));
        let phrases = phrases.collect();
        let test = group.test.map(|(when, test)| (when, self.root(test)));
        let body = self.block(group.body);
        self.loops.exit();
        Action::Loop(Box::new(Loop { repetitor, phrases, test, body, end: self.clause(group.end) }))
    }

    fn choice(&mut self, choice: ast::Choice) -> Action<N> {
        let branch = |branch: ast::Branch| ConditionalArm {
            labels: (!branch.labels.is_empty()).then(|| self.block(branch.labels)),
            else_keyword: branch.else_keyword.map(|span| self.clause(span)),
            then_keyword: self.clause(branch.then_keyword),
            clause: self.measured_clause(branch.span, None),
            test: self.root(branch.condition),
            body: self.block(branch.body),
        };
        let branches = choice.branches.into_iter().map(branch).collect();
        let otherwise =
            choice.otherwise.map(|(keyword, body)| (self.clause(keyword), self.block(body)));
        let end = choice.end.map(|span| self.clause(span));
        Action::Choose(Rc::new(Conditional { branches, otherwise, end }))
    }
}
