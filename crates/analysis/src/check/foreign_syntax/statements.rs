//! Recognizes the statement keywords of other languages. Rexx takes a clause that starts with one
//! for a command.

use rexx_error::printable;
use rexx_parser::LexemeKind;

use super::clause::{ForeignSyntax, TokenClause};
use crate::check::fixes::cased_like;
use crate::diagnostic::{Diagnostic, Fix, Lint};

/// The keywords of other languages. Each row has the keywords, a hint, and the Rexx words that can
/// directly replace them, if there are any.
const STATEMENTS: [(&[&str], &str, Option<&str>); 13] = [
    (
        &["ELIF", "ELSEIF", "ELSIF"],
        "write ELSE IF; for many cases, SELECT with WHEN",
        Some("else if"),
    ),
    (&["FOR", "FOREACH"], "a loop is: do i = 1 to 10 ... end, or do tail over stem. ... end", None),
    (&["WHILE"], "a loop is: do while test ... end", Some("do while")),
    (&["PRINT", "PRINTLN", "PUTS"], "write a line with SAY: say 'total:' total", Some("say")),
    (&["ECHO", "PRINTF"], "write a line with SAY; to run a command, put it in quotes", None),
    (&["BREAK"], "end a loop with LEAVE", Some("leave")),
    (&["CONTINUE"], "start a loop's next round with ITERATE", Some("iterate")),
    (&["DONE", "ENDDO", "ENDFOR", "ENDWHILE", "WEND"], "a loop ends with END", None),
    (
        &["ENDIF", "FI"],
        "IF takes one instruction and has no end; for several, write THEN DO ... END",
        None,
    ),
    (
        &["DEF", "FUNC", "FUNCTION", "SUB"],
        "a routine is a label: name: procedure; parse arg a, b; ...; return",
        None,
    ),
    (
        &["VAR", "LET", "CONST", "LOCAL", "MY"],
        "a variable needs no declaration: name = value",
        None,
    ),
    (
        &["IMPORT", "REQUIRE"],
        "built-in functions need no loading; for a file: ::requires 'file'",
        None,
    ),
    (&["CASE", "SWITCH"], "write: select; when test then ...; otherwise ...; end", None),
];

impl TokenClause<'_> {
    /// Recognizes a foreign keyword or comment at the start of an instruction.
    pub(super) fn statement(&self, index: usize) -> Option<ForeignSyntax> {
        let (word, span) = (self.written(index), self.tokens[index].span);
        if word == b"//"
            || word.starts_with(b"#") && !self.is_call(index) && !self.variables.is_set(word)
        {
            return Some(self.comment(index));
        }
        let (words, hint, ours) =
            STATEMENTS.iter().find(|(words, ..)| self.is_word(index, words))?;
        let is_print = words[0] == "PRINT" || words[0] == "ECHO";
        // A call is either of the program's own routine or reported as unknown.
        if self.variables.is_set(word) || is_print && self.is_call(index) {
            return None;
        }
        let counts = words[0] == "FOR"
            && self.written(index + 2) == b"="
            && self.is(index + 1, LexemeKind::Symbol);
        let fix = ours
            .or(counts.then_some("do"))
            .map(|ours| Fix::replacing(span, &cased_like(ours, word)));
        let message =
            format!("Rexx has no {}, so this clause is a command", printable(word).to_uppercase());
        let warning =
            Diagnostic::warning(Lint::ForeignSyntax, message, span).with_hint(*hint).with_fix(fix);
        let shapes_blocks = matches!(words[0], "ELIF" | "FOR" | "WHILE" | "DEF" | "CASE");
        Some(ForeignSyntax {
            warning,
            covers: if is_print { span } else { self.rest(index) },
            shapes_blocks,
        })
    }
}
