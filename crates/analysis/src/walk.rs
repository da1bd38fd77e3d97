//! A visitor that walks every part of a syntax tree, in source order.

use rexx_error::Span;
use rexx_parser::ast::{
    Arguments, Choice, Do, Expression, Instruction, Listed, Name, Parse, ParseSource, Program,
    Repetitor, Statement, Symbol, TemplateItem, Term,
};

/// What a clause does with a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableUsage {
    /// The clause reads the variable's value.
    Read,
    /// The clause assigns to the variable.
    Set,
    /// The clause only names the variable, as DROP, EXPOSE, UPPER, LEAVE and ITERATE do.
    Named,
}

/// A visitor of syntax trees. To descend into a node, an overriding method calls the function of
/// the same name in this module.
pub trait Visitor<'a>: Sized {
    /// Visits statements that follow one another.
    fn block(&mut self, block: &'a [Statement]) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    /// Visits a statement.
    fn statement(&mut self, node: &'a Statement) {
        statement(self, node);
    }

    /// Visits an expression.
    fn expression(&mut self, node: &'a Expression) {
        expression(self, node);
    }

    /// Visits a simple variable, stem or compound variable, as one name.
    fn variable(&mut self, _name: &'a Name, _span: Span, _usage: VariableUsage) {}
}

/// The code of the main program or of a `::ROUTINE`. Each has its own labels and variables.
#[derive(Clone, Copy)]
pub struct Body<'a> {
    /// The instructions and labels outside any block.
    pub statements: &'a [Statement],
    /// Every label, in the order written.
    pub labels: &'a [Symbol],
}

/// Returns the body of the main program, followed by that of each `::ROUTINE`.
pub fn bodies(program: &Program) -> impl Iterator<Item = Body<'_>> {
    let routines = program
        .routines
        .iter()
        .map(|routine| Body { statements: &routine.statements, labels: &routine.labels });
    std::iter::once(Body { statements: &program.statements, labels: &program.labels })
        .chain(routines)
}

/// Returns the span from the start of a statement to the end of its last clause.
pub fn extent(statement: &Statement) -> Span {
    statement.span.to(match &statement.instruction {
        Instruction::Do(group) => group.end,
        Instruction::If(choice) | Instruction::Select(choice) => {
            let last_block = choice.otherwise.iter().map(|(keyword, body)| (*keyword, body));
            let branches = choice.branches.iter().map(|branch| (branch.span, &branch.body));
            let last = || {
                branches
                    .chain(last_block)
                    .next_back()
                    .map(|(head, body)| body.last().map_or(head, extent))
            };
            choice.end.or_else(last).unwrap_or(statement.span)
        }
        _ => statement.span,
    })
}

/// Calls `action` for each statement, before those inside it.
pub fn each_statement<'a>(block: &'a [Statement], action: impl FnMut(&'a Statement)) {
    struct Each<F>(F);
    impl<'a, F: FnMut(&'a Statement)> Visitor<'a> for Each<F> {
        fn statement(&mut self, node: &'a Statement) {
            self.0(node);
            statement(self, node);
        }

        fn expression(&mut self, _: &'a Expression) {}
    }
    Each(action).block(block);
}

/// Calls `action` for each expression, before those inside it.
pub fn each_expression<'a>(block: &'a [Statement], action: impl FnMut(&'a Expression)) {
    struct Each<F>(F);
    impl<'a, F: FnMut(&'a Expression)> Visitor<'a> for Each<F> {
        fn expression(&mut self, node: &'a Expression) {
            self.0(node);
            expression(self, node);
        }
    }
    Each(action).block(block);
}

/// Visits the variables, expressions and blocks of a statement.
pub fn statement<'a>(visitor: &mut impl Visitor<'a>, node: &'a Statement) {
    use Instruction::*;
    match &node.instruction {
        Assign(target, value) => {
            symbol(visitor, target, VariableUsage::Set);
            visitor.expression(value);
        }
        Command(value) | Interpret(value) | SignalValue(value) => {
            visitor.expression(value);
        }
        Exit(value) | Numeric(_, value) | Plain(_, value) | Return(value) => {
            value.iter().for_each(|value| visitor.expression(value))
        }
        Address(Some(address)) => {
            let connected = address.connections.iter().flatten().map(|connection| &connection.name);
            let parts = std::iter::once(&address.environment).chain(&address.command);
            parts
                .chain(connected)
                .chain(&address.timeout)
                .for_each(|part| visitor.expression(part));
        }
        Call(call) => arguments(visitor, &call.arguments),
        CallIndirect(name, given) => {
            symbol(visitor, name, VariableUsage::Read);
            arguments(visitor, given);
        }
        Do(group) => do_group(visitor, group),
        If(branches) | Select(branches) => choice(visitor, branches),
        Each(_, list) | Procedure(list) => {
            for Listed { variable, indirect } in list {
                symbol(
                    visitor,
                    variable,
                    if *indirect { VariableUsage::Read } else { VariableUsage::Named },
                );
            }
        }
        Iterate(name) | Leave(name) => {
            name.iter().for_each(|name| symbol(visitor, name, VariableUsage::Named))
        }
        Parse(instruction) => parse(visitor, instruction),
        UseArg(targets) => {
            targets.iter().flatten().for_each(|target| symbol(visitor, target, VariableUsage::Set))
        }
        Address(None) | ExitTrap(_) | Fault(_) | Label(_) | Signal(_) | Trap(..) => {}
    }
}

/// Visits the operands and arguments of an expression, or the variable that it is.
pub fn expression<'a>(visitor: &mut impl Visitor<'a>, node: &'a Expression) {
    match &node.term {
        Term::Literal(..) | Term::Reserved(_) => {}
        Term::Variable(name) => visitor.variable(name, node.span, VariableUsage::Read),
        Term::Prefix(_, operand) => visitor.expression(operand),
        Term::Chain(first, rest) => {
            visitor.expression(first);
            rest.iter().for_each(|(_, operand)| visitor.expression(operand));
        }
        Term::Call(call) => arguments(visitor, &call.arguments),
        Term::Index(subject, given) => {
            visitor.expression(subject);
            arguments(visitor, given);
        }
        Term::Method(subject, call) => {
            visitor.expression(subject);
            arguments(visitor, &call.arguments);
        }
    }
}

fn symbol<'a>(visitor: &mut impl Visitor<'a>, symbol: &'a Symbol, usage: VariableUsage) {
    visitor.variable(&symbol.name, symbol.span, usage);
}

fn arguments<'a>(visitor: &mut impl Visitor<'a>, arguments: &'a Arguments) {
    arguments.iter().flatten().for_each(|argument| visitor.expression(argument));
}

fn do_group<'a>(visitor: &mut impl Visitor<'a>, group: &'a Do) {
    match &group.repetitor {
        None | Some(Repetitor::Forever) => {}
        Some(Repetitor::Count(count)) => visitor.expression(count),
        Some(Repetitor::Controlled(control, start, phrases)) => {
            symbol(visitor, control, VariableUsage::Set);
            visitor.expression(start);
            phrases.iter().for_each(|(_, value)| visitor.expression(value));
        }
        Some(Repetitor::Over(control, stem, count)) => {
            symbol(visitor, control, VariableUsage::Set);
            symbol(visitor, stem, VariableUsage::Read);
            count.iter().for_each(|count| visitor.expression(count));
        }
    }
    group.test.iter().for_each(|(_, test)| visitor.expression(test));
    visitor.block(&group.body);
}

fn choice<'a>(visitor: &mut impl Visitor<'a>, choice: &'a Choice) {
    for branch in &choice.branches {
        branch.labels.iter().for_each(|label| visitor.statement(label));
        visitor.expression(&branch.condition);
        visitor.block(&branch.body);
    }
    choice.otherwise.iter().for_each(|(_, body)| visitor.block(body));
}

fn parse<'a>(visitor: &mut impl Visitor<'a>, parse: &'a Parse) {
    if let ParseSource::Value(value) = &parse.source {
        visitor.expression(value);
    }
    for item in parse.templates.iter().flatten() {
        match item {
            TemplateItem::Target(target) => {
                target.iter().for_each(|target| symbol(visitor, target, VariableUsage::Set))
            }
            TemplateItem::Pattern(value) | TemplateItem::Position(_, value) => {
                visitor.expression(value)
            }
        }
    }
}
