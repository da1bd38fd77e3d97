//! Parses a skeleton into data records and control statements.

use std::iter::Peekable;
use std::rc::Rc;

use rexx_error::memory::list;
use rexx_runtime::words::{split_word, upper};
use rexx_value::{Str, StringType, View};

use crate::failure::{CommandResult, invalid};

/// The columns of an 80-column record before its sequence number.
const WIDTH: usize = 72;
const DEEPEST: usize = 32;

/// The special characters of a skeleton, which `)DEFAULT` can change.
pub(super) struct ControlCharacters {
    control: Vec<u8>,
    pub variable: Vec<u8>,
    continuation: Vec<u8>,
    pub tab: Vec<u8>,
    /// The three characters of a conditional string, `<this|that>`.
    pub choice: [Vec<u8>; 3],
}

impl ControlCharacters {
    /// Reads the seven characters, which are those of `string_type`.
    fn of(text: &[u8], string_type: StringType) -> CommandResult<Rc<ControlCharacters>> {
        let text = Str::unaltered(text, string_type)?;
        let characters: Vec<_> = text.characters().take(8).map(<[u8]>::to_vec).collect();
        let Ok([control, variable, continuation, tab, open, middle, close]) =
            <[_; 7]>::try_from(characters)
        else {
            return invalid(")DEFAULT needs seven characters");
        };
        let choice = [open, middle, close];
        Ok(Rc::new(ControlCharacters { control, variable, continuation, tab, choice }))
    }
}

pub(super) struct SkeletonStatement {
    /// The control word, which is empty for a data record.
    pub verb: String,
    pub text: Vec<u8>,
    pub marks: Rc<ControlCharacters>,
    pub body: Vec<SkeletonStatement>,
    /// What follows `)ELSE`.
    pub otherwise: Vec<SkeletonStatement>,
}

struct SkeletonParser<Lines: Iterator> {
    lines: Peekable<Lines>,
    /// The type of the records, which decides what a column is.
    string_type: StringType,
    marks: Rc<ControlCharacters>,
}

/// Parses the records of a skeleton, ignoring any sequence numbers in columns 73 to 80.
pub(super) fn read(records: &[Str]) -> CommandResult<Vec<SkeletonStatement>> {
    let lines = records.iter().map(|record| {
        match record.bytes().split_at_checked(record.offset_of(WIDTH)) {
            Some((text, number)) if number.len() == 8 && number.iter().all(u8::is_ascii_digit) => {
                text
            }
            _ => record.bytes(),
        }
    });
    let lines = lines.map(<[u8]>::trim_ascii_end).peekable();
    let string_type = records.iter().map(Str::string_type).max().unwrap_or_default();
    let marks = ControlCharacters::of(b")&?!<|>", string_type)?;
    SkeletonParser { lines, string_type, marks }.block("", 0)
}

impl<'a, Lines: Iterator<Item = &'a [u8]>> SkeletonParser<Lines> {
    fn control_word<'b>(&self, line: &'b [u8]) -> Option<(String, &'b [u8])> {
        let rest = line.strip_prefix(&self.marks.control[..])?;
        let (verb, operands) = split_word(rest);
        rest.first().is_some_and(u8::is_ascii_alphabetic).then(|| (upper(verb), operands))
    }

    /// Returns the next line, joined with the lines that continue it.
    fn line(&mut self) -> Option<Vec<u8>> {
        let mut line = Vec::new();
        loop {
            let piece = self.lines.next().or((!line.is_empty()).then_some(b""))?;
            let is_full =
                || Str::unaltered(piece, self.string_type).is_ok_and(|it| it.count() == WIDTH);
            match piece.strip_suffix(&self.marks.continuation[..]) {
                Some(start) if is_full() => line.extend(start),
                _ => return Some([&line, piece].concat()),
            }
        }
    }

    /// Parses statements up to the control word `end`, or to the end of the skeleton if that is
    /// empty.
    fn block(&mut self, end: &str, depth: usize) -> CommandResult<Vec<SkeletonStatement>> {
        let mut statements = Vec::new();
        while let Some(line) = self.line() {
            if self.control_word(&line).is_some_and(|(verb, _)| verb == end) {
                return Ok(statements);
            }
            list::push(&mut statements, self.statement(&line, depth)?)?;
        }
        if end.is_empty() {
            Ok(statements)
        } else {
            invalid(format!("a skeleton has no closing ){end}"))
        }
    }

    fn is_comment(&self, line: &[u8]) -> bool {
        self.control_word(line).is_some_and(|(verb, _)| verb == "CM")
    }

    fn skip_comments(&mut self) {
        while self.lines.peek().copied().is_some_and(|line| self.is_comment(line)) {
            self.lines.next();
        }
    }

    /// Parses the statement after THEN or `)ELSE`, which is the rest of the line or else the next
    /// line. A comment is never that statement.
    fn branch(&mut self, rest: &[u8], depth: usize) -> CommandResult<Vec<SkeletonStatement>> {
        let mut line = Some(rest.trim_ascii().to_vec());
        if rest.trim_ascii().is_empty() || self.is_comment(rest.trim_ascii()) {
            self.skip_comments();
            line = self.line();
        }
        let Some(line) = line else { return invalid("no statement follows THEN or )ELSE") };
        Ok(vec![self.statement(&line, depth + 1)?])
    }

    fn statement(&mut self, line: &[u8], depth: usize) -> CommandResult<SkeletonStatement> {
        if depth > DEEPEST {
            return invalid(format!("a skeleton is nested more than {DEEPEST} deep"));
        }
        let (verb, mut text) = self.control_word(line).unwrap_or((String::new(), line));
        let (marks, mut body, mut otherwise) = (self.marks.clone(), Vec::new(), Vec::new());
        match &verb[..] {
            "SEL" | "DOT" | "DO" => body = self.block(&format!("END{verb}"), depth + 1)?,
            "ENDSEL" | "ENDDOT" | "ENDDO" | "ELSE" => {
                return invalid(format!("a skeleton has a stray ){verb}"));
            }
            "DEFAULT" => self.marks = ControlCharacters::of(text.trim_ascii(), self.string_type)?,
            "IF" => {
                let Some(then) = memchr::memmem::find(&text.to_ascii_uppercase(), b" THEN") else {
                    return invalid(")IF has no THEN");
                };
                body = self.branch(&text[then + " THEN".len()..], depth)?;
                text = &text[..then];
                self.skip_comments();
                let next = self.lines.peek().copied().and_then(|next| self.control_word(next));
                if let Some((_, rest)) = next.filter(|(verb, _)| verb == "ELSE") {
                    self.lines.next();
                    otherwise = self.branch(rest, depth)?;
                }
            }
            _ => {}
        }
        Ok(SkeletonStatement { verb, text: text.to_vec(), marks, body, otherwise })
    }
}
