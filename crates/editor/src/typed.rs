//! Interprets code that is typed at a prompt, where the value of an expression is shown instead of
//! being run as a command.

use std::sync::Arc;

use rexx_error::Source;
use rexx_parser::ProgramReader;
use rexx_parser::ast::{Instruction, Statement};
use rexx_runtime::Registry;

fn read<T>(text: &[u8], look: impl FnOnce(&[Statement]) -> T) -> Option<T> {
    let source = Arc::new(Source::interpreted(text.into()));
    rexx_parser::with_room(|| {
        let program = rexx_parser::parse(&source, &mut ProgramReader::default()).ok()?;
        Some(look(&program.statements))
    })
}

/// Whether a text is one expression, which a program would run as a command.
pub(crate) fn is_expression(text: &[u8]) -> bool {
    let is_command = |statements: &[Statement]| {
        matches!(statements, [Statement { instruction: Instruction::Command(_), .. }])
    };
    read(text, is_command).unwrap_or(false)
}

/// The text, in parentheses if it starts with a call such as `arg(1)` or `trace()`, which would be
/// read as a faulty instruction.
pub fn parenthesize_call(registry: &Registry, text: Vec<u8>) -> Vec<u8> {
    let name = text.trim_ascii_start().split(|&byte| byte == b'(').next().unwrap_or_default();
    let enclosed = [b"(", &text[..], b")"].concat();
    let is_call = registry.function(&name.to_ascii_uppercase()).is_some()
        && read(&text, |_| ()).is_none()
        && is_expression(&enclosed);
    if is_call { enclosed } else { text }
}
