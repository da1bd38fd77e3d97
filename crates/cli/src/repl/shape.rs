//! Examines the text of an entry: how to indent its next line, whether an ELSE may follow, and
//! whether it is a whole program.

use std::sync::Arc;

use rexx_analysis::walk;
use rexx_error::Source;
use rexx_parser::ast::{Instruction, Statement};
use rexx_parser::{LexemeKind, Parsed, ProgramReader};

const STEP: usize = 2;

fn with_tree<T>(text: &[u8], work: impl FnOnce(&Source, &Parsed) -> T) -> T {
    let source = Arc::new(Source::new("", text.to_vec()));
    rexx_parser::with_room(|| {
        work(&source, &ProgramReader::default().parse_all(&source, &|_| false))
    })
}

pub(crate) fn last_line(text: &[u8]) -> &[u8] {
    text.rsplit(|&byte| byte == b'\n').next().unwrap_or_default()
}

fn indentation(line: &[u8]) -> usize {
    line.len() - line.trim_ascii_start().len()
}

/// Whether a line starts with this keyword, rather than with a variable of that name.
fn starts_with(line: &[u8], keyword: &str) -> bool {
    let lexemes = rexx_parser::lexemes(line);
    let code = lexemes.iter().filter(|lexeme| lexeme.kind != LexemeKind::Comment);
    let mut words = code.map(|lexeme| &line[lexeme.span.range()]);
    words.next().is_some_and(|word| word.eq_ignore_ascii_case(keyword.as_bytes()))
        && !matches!(words.next(), Some(b"=" | b":"))
}

pub(crate) fn starts_with_else(line: &[u8]) -> bool {
    starts_with(line, "else")
}

/// Whether a whole entry ends with an IF that has no ELSE.
pub(crate) fn takes_else(text: &[u8]) -> bool {
    let is_if = |last: &Statement| matches!(last.instruction, Instruction::If(_));
    !last_line(text).trim_ascii().is_empty()
        && with_tree(&[text, b"\nelse nop"].concat(), |_, parsed| {
            parsed.errors.is_empty() && parsed.program.statements.last().is_some_and(is_if)
        })
}

/// Whether a text looks like a whole script, rather than a series of entries or routine
/// definitions.
pub(crate) fn is_program(text: &[u8]) -> bool {
    with_tree(text, |_, Parsed { program, .. }| {
        let is_label = |first: &Statement| matches!(first.instruction, Instruction::Label(_));
        let is_exit = |statement: &Statement| matches!(statement.instruction, Instruction::Exit(_));
        let has_parts = !program.labels.is_empty() || program.statements.iter().any(is_exit);
        text.starts_with(b"#!")
            || text.starts_with(b"/*") && !program.statements.first().is_some_and(is_label)
            || has_parts && !program.statements.first().is_some_and(is_label)
            || !program.routines.is_empty()
            || !program.requires.is_empty()
    })
}

/// The indentation of the innermost DO or SELECT that has no END, and that of what is inside it.
fn open_block(source: &Source, parsed: &Parsed) -> Option<(usize, usize)> {
    let mut innermost = None;
    walk::each_statement(&parsed.program.statements, |statement| {
        let (end, steps) = match &statement.instruction {
            Instruction::Do(group) => (Some(group.end), 1),
            Instruction::Select(choice) => {
                (choice.end, 1 + usize::from(choice.otherwise.is_some()))
            }
            _ => return,
        };
        if end.is_none_or(|end| end.range().is_empty()) {
            let line = source.line_range(source.line_number(statement.span.start));
            let outer = indentation(&source.text()[line]);
            innermost = Some((outer, outer + steps * STEP));
        }
    });
    innermost
}

/// The blanks to offer on the line after `text`.
pub(crate) fn next_indentation(text: &str) -> String {
    " ".repeat(with_tree(text.as_bytes(), |source, parsed| {
        let is_code = |kind: LexemeKind| !matches!(kind, LexemeKind::Comment | LexemeKind::End);
        let mut code = parsed.lexemes.iter().rev().filter(|lexeme| is_code(lexeme.kind));
        let last = code.next().map(|last| text[last.span.range()].to_uppercase());
        let is_routine = !parsed.program.labels.is_empty();
        let inside =
            open_block(source, parsed).map_or(usize::from(is_routine) * STEP, |(_, inner)| inner);
        match last.as_deref() {
            Some("THEN" | "ELSE") => indentation(last_line(text.as_bytes())) + STEP,
            Some(",") => inside + 2 * STEP,
            _ => inside,
        }
    }))
}

/// Returns `lines` with a final END moved left to line up with its DO or SELECT. `earlier` holds
/// the entry's preceding lines.
pub(crate) fn dedent_end(earlier: Option<&str>, lines: &str) -> String {
    let (head, last) = lines.split_at(lines.rfind('\n').map_or(0, |end| end + 1));
    let before = format!("{}\n{head}", earlier.unwrap_or_default());
    let outer = starts_with(last.as_bytes(), "end")
        .then(|| with_tree(before.as_bytes(), open_block))
        .flatten()
        .filter(|&(_, inner)| inner == indentation(last.as_bytes()));
    outer.map_or(lines.to_owned(), |(outer, _)| format!("{head}{:outer$}{}", "", last.trim_start()))
}
