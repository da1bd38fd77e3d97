//! Recognizes the operators, comments and sigils of other languages, anywhere in a clause.

use rexx_error::Span;
use rexx_parser::LexemeKind;

use super::clause::{ForeignSyntax, TokenClause};
use crate::diagnostic::{Diagnostic, Fix, Lint};

const COMMENT: &str = "a comment is /* like this */, or goes from -- to the end of the line";

impl TokenClause<'_> {
    /// Recognizes foreign syntax at the token `index`, in the instruction that starts at the token
    /// `start`.
    pub(super) fn token(&self, index: usize, start: usize) -> Option<ForeignSyntax> {
        let (written, span) = (self.written(index), self.tokens[index].span);
        let finding = |message: &str, hint: &str, fix: Option<Fix>, covers: Span| {
            let warning = Diagnostic::warning(Lint::ForeignSyntax, message, covers)
                .with_hint(hint)
                .with_fix(fix);
            Some(ForeignSyntax { warning, covers, shapes_blocks: false })
        };
        let follows_blank = index > 0 && !self.abuts(index - 1);
        match (self.tokens[index].kind, written) {
            (LexemeKind::Invalid, b"{" | b"}") => finding(
                "Rexx has no braces",
                "a group is DO ... END: if test then do ... end",
                None,
                span,
            ),
            (LexemeKind::Symbol, [.., b'!'])
                if self.written(index + 1).starts_with(b"=")
                    && self.abuts(index)
                    && self.is_unset(index) =>
            {
                let fix = Fix::replacing(Span { start: span.end - 1, ..span }, "\\");
                let message =
                    "!= is not an operator: the ! is read as part of a name, and then = is tested";
                finding(
                    message,
                    "for not equal, write \\= or <>",
                    Some(fix),
                    span.to(self.tokens[index + 1].span),
                )
            }
            (LexemeKind::Symbol, [b'!', name @ ..])
                if self.is_unset(index) && self.variables.is_set(name) && !self.is_call(index) =>
            {
                let fix = Fix::replacing(Span { end: span.start + 1, ..span }, "\\");
                finding(
                    "! is not an operator: it is read as part of the name",
                    "for logical NOT, write \\",
                    Some(fix.guessed()),
                    span,
                )
            }
            (LexemeKind::Symbol, [b'$', name @ ..])
                if self.is_unset(index) && self.variables.is_set(name) =>
            {
                let fix = Fix::new("Remove the $", [(Span { end: span.start + 1, ..span }, "")]);
                finding(
                    "The $ is read as part of the name, so this is another variable",
                    "a variable is read by its plain name",
                    Some(fix),
                    span,
                )
            }
            (LexemeKind::Symbol, [b'$', b'0'..=b'9' | b'@' | b'#' | b'?'])
                if self.is_unset(index) =>
            {
                finding(
                    "This is an ordinary variable, and it is never set",
                    "ARGV(n) gives an argument, and RC a command's status",
                    None,
                    span,
                )
            }
            (LexemeKind::Symbol, [b'$', b'A'..=b'Z' | b'a'..=b'z' | b'_', ..])
                if self.is_unset(index) =>
            {
                let hint =
                    "omit the $; for an environment variable, use VALUE('NAME', , 'ENVIRONMENT')";
                finding(
                    "The $ is read as part of the name, and that variable is never set",
                    hint,
                    None,
                    span,
                )
            }
            (LexemeKind::Symbol, b"#") if follows_blank && self.is_unset(index) => {
                Some(self.comment(index))
            }
            (LexemeKind::Operator, b"//") if follows_blank && self.is_remark(index + 1) => {
                Some(self.comment(index))
            }
            (LexemeKind::Operator, b"+")
                if self.written(index + 1) == b"+"
                    && index + 2 == self.tokens.len()
                    && index == start + 1 =>
            {
                let signs = self.rest(index);
                finding(
                    "Rexx has no ++",
                    "write: name += 1",
                    Some(Fix::replacing(signs, " += 1")),
                    Span { end: signs.end + 1, ..signs },
                )
            }
            (LexemeKind::Special, b":")
                if index + 1 == self.tokens.len()
                    && index > start + 1
                    && self.is_word(start, &["IF", "WHEN"]) =>
            {
                finding(
                    "A test cannot end with a colon",
                    "write THEN, and for several instructions THEN DO ... END",
                    Some(Fix::replacing(span, " then")),
                    span,
                )
            }
            (LexemeKind::Special, b":")
                if index == start
                    && index > 0
                    && self.is_word(index - 1, &["ELSE", "OTHERWISE"]) =>
            {
                let message = "With a colon this is a label, so what follows it runs in every case";
                finding(
                    message,
                    "leave out the colon",
                    Some(Fix::new("Remove the colon", [(span, "")])),
                    span,
                )
            }
            (LexemeKind::String, _)
                if self.is_word(start, &["SAY"]) && self.names_variable(written) =>
            {
                finding(
                    "Variables are not expanded inside a string",
                    "put the variable outside the quotes: say 'Hello' name",
                    None,
                    span,
                )
            }
            (LexemeKind::String, _) if self.is_added_text(index, start) => finding(
                "+ only adds numbers, and this string is not a number",
                "join strings with ||, or with a blank between them",
                None,
                span,
            ),
            _ => None,
        }
    }

    pub(super) fn comment(&self, index: usize) -> ForeignSyntax {
        let (span, is_slashes) = (self.tokens[index].span, self.written(index) == b"//");
        let sign = Span { end: span.start + if is_slashes { 2 } else { 1 }, ..span };
        let message = if is_slashes {
            "// does not start a comment: it is the remainder operator"
        } else {
            "# does not start a comment: it is read as part of a name"
        };
        let warning = Diagnostic::warning(Lint::ForeignSyntax, message, sign)
            .with_hint(COMMENT)
            .with_fix(Fix::replacing(sign, "--"));
        ForeignSyntax { warning, covers: self.rest(index), shapes_blocks: false }
    }

    /// Whether a string with no digits is joined by `+` to something other than a number. In a
    /// template, that sign starts a position.
    fn is_added_text(&self, index: usize, start: usize) -> bool {
        let written = self.written(index);
        let joins = |sign: usize, other: usize| {
            self.written(sign) == b"+"
                && !self.written(other).first().is_some_and(u8::is_ascii_digit)
        };
        (joins(index + 1, index + 2) || index > 1 && joins(index - 1, index - 2))
            && matches!(written, [.., b'\'' | b'"'])
            && !written.iter().any(u8::is_ascii_digit)
            && !self.is_call(index)
            && !self.is_word(start, &["PARSE", "ARG", "PULL"])
    }

    /// Whether what follows a `//` is words rather than a divisor.
    fn is_remark(&self, index: usize) -> bool {
        let follows_string = self.is(index - 2, LexemeKind::String);
        self.is_unset(index)
            && (follows_string
                || index + 1 == self.tokens.len()
                || self.is(index + 1, LexemeKind::Symbol) && !self.is_word(index + 1, &["THEN"]))
    }

    /// Whether a string has `$name` or `${name}` for a variable that the program sets.
    fn names_variable(&self, string: &[u8]) -> bool {
        string.split(|&byte| byte == b'$').skip(1).any(|after| {
            let after = after.strip_prefix(b"{").unwrap_or(after);
            let name = after
                .split(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_')
                .next()
                .unwrap_or_default();
            self.variables.is_set(name)
        })
    }
}
