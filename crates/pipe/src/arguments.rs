//! Reads the operands of a stage.

use rexx_mainframe::failure::{CommandResult, fail};
use rexx_mainframe::words;
use rexx_mainframe::words::keyword_among;
use rexx_runtime::RunningProgram;
use rexx_runtime::words::{split_word, upper};
use rexx_value::{Str, StringType};

use super::code;

/// How deep a stage can be in the operands of others, or a range in other ranges.
const DEEPEST: usize = 50;

/// A cursor over the operands of one stage, with the stage's position in its pipeline.
pub(super) struct StageOperands<'a> {
    pub program: &'a mut dyn RunningProgram,
    /// The text that has not yet been read.
    pub rest: &'a [u8],
    pub is_first: bool,
    /// How many streams the stage has on each side.
    pub streams: usize,
    pub word_separator: Vec<u8>,
    pub field_separator: Vec<u8>,
    depth: usize,
}

/// Decodes hexadecimal or binary digits. Returns `None` unless they form whole bytes.
pub(super) fn from_digits(digits: &[u8], radix: u32) -> Option<Vec<u8>> {
    let size = if radix == 16 { 2 } else { 8 };
    let byte = |digits: &[u8]| {
        let value = digits
            .iter()
            .try_fold(0, |value, &digit| Some(value * radix + char::from(digit).to_digit(radix)?));
        value.filter(|_| digits.len() == size).map(|value| value as u8)
    };
    digits.chunks(size).map(byte).collect()
}

/// Parses one character that is written as itself, in hexadecimal or by name.
pub(super) fn character(word: &[u8], is_unicode: bool) -> Option<Vec<u8>> {
    let is_one = || str::from_utf8(word).is_ok_and(|word| word.chars().count() == 1);
    match keyword_among(&upper(word), "BLANK SPACE TABulate").as_deref() {
        Some("TABULATE") => Some(b"\t".into()),
        Some(_) => Some(b" ".into()),
        None if word.len() == 1 || is_unicode && is_one() => Some(word.to_vec()),
        None => from_digits(word, 16).filter(|bytes| bytes.len() == 1),
    }
}

impl<'a> StageOperands<'a> {
    pub fn new(
        program: &'a mut dyn RunningProgram,
        rest: &'a [u8],
        is_first: bool,
        streams: usize,
    ) -> StageOperands<'a> {
        let (word_separator, field_separator) = (b" ".into(), b"\t".into());
        StageOperands {
            program,
            rest,
            is_first,
            streams,
            word_separator,
            field_separator,
            depth: 0,
        }
    }

    /// Returns a cursor over different text for the same stage.
    pub fn with_text<'b>(&'b mut self, text: &'b [u8]) -> StageOperands<'b> {
        StageOperands {
            depth: self.depth,
            ..StageOperands::new(self.program, text, self.is_first, self.streams)
        }
    }

    pub fn default_type(&self) -> StringType {
        self.program.default_type()
    }

    pub fn text(&self, bytes: &[u8]) -> CommandResult<Str> {
        Ok(Str::unaltered(bytes, self.default_type())?)
    }

    /// Calls `read` one level deeper, and fails if the nesting limit is reached.
    pub fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> CommandResult<T>,
    ) -> CommandResult<T> {
        if self.depth == DEEPEST {
            return fail(code::BAD_OPERAND, "its operands are nested too deeply");
        }
        self.depth += 1;
        let inner = read(self);
        self.depth -= 1;
        inner
    }

    pub fn is_empty(&self) -> bool {
        self.rest.trim_ascii().is_empty()
    }

    pub fn peek(&self) -> &'a [u8] {
        split_word(self.rest).0
    }

    /// Takes the next word and one blank after it. The word is empty at the end of the text.
    pub fn word(&mut self) -> &'a [u8] {
        let word;
        (word, self.rest) = split_word(self.rest);
        word
    }

    pub fn required_word(&mut self, what: &str) -> CommandResult<&'a [u8]> {
        if self.is_empty() {
            fail(code::MISSING, format!("{what} is missing"))
        } else {
            Ok(self.word())
        }
    }

    /// Takes the next word if `read` can parse it.
    pub fn word_as<T>(&mut self, read: impl FnOnce(&'a [u8]) -> Option<T>) -> Option<T> {
        read(self.peek()).inspect(|_| _ = self.word())
    }

    /// Takes the next word if it abbreviates one of these keywords, and returns that in full upper
    /// case.
    pub fn keyword(&mut self, keywords: &str) -> Option<String> {
        self.word_as(|word| keyword_among(&upper(word), keywords))
    }

    /// Takes the next word if it abbreviates one of these keywords, and returns whether it did.
    pub fn has(&mut self, keywords: &str) -> bool {
        self.keyword(keywords).is_some()
    }

    pub fn any_case(&mut self) -> bool {
        self.has("ANYcase CASEANY CASEIGNORE IGNORECASE CASELESS")
    }

    /// Takes a sign such as a parenthesis, which need not be a word.
    pub fn sign(&mut self, sign: &[u8]) -> bool {
        self.rest.trim_ascii_start().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    pub fn number<T: std::str::FromStr>(&mut self) -> Option<T> {
        self.word_as(|word| str::from_utf8(word).ok()?.parse().ok())
    }

    pub fn required_number<T: std::str::FromStr>(&mut self) -> CommandResult<T> {
        let found = upper(self.peek());
        self.number()
            .map_or_else(|| fail(code::NO_NUMBER, format!("\"{found}\" is not a number")), Ok)
    }

    /// Takes a number, or `*` for no limit.
    pub fn count(&mut self) -> Option<usize> {
        self.word_as(|word| (word == b"*").then_some(usize::MAX)).or_else(|| self.number())
    }

    pub fn character(&mut self) -> Option<Vec<u8>> {
        let is_unicode = self.default_type().is_unicode();
        self.word_as(|word| character(word, is_unicode))
    }

    pub fn required_character(&mut self) -> CommandResult<Vec<u8>> {
        self.character().map_or_else(|| self.unexpected("one character"), Ok)
    }

    /// Takes `PAD c` or `NOPAD`, and returns the pad character if there is one.
    pub fn pad(&mut self) -> CommandResult<Option<Vec<u8>>> {
        if !self.has("NOPAD") && self.has("PAD") {
            self.required_character().map(Some)
        } else {
            Ok(None)
        }
    }

    /// Takes a string that is between delimiters, in hexadecimal after X or H, or in binary after
    /// B.
    pub fn string(&mut self) -> Option<Vec<u8>> {
        // Strings need no blanks between them, so a word is not sought where a delimiter starts.
        let is_word = self.rest.trim_ascii_start().first().is_some_and(u8::is_ascii_alphabetic);
        let decode = |word: &[u8]| match word.split_first()? {
            (b'x' | b'X' | b'h' | b'H', digits @ [_, ..]) => from_digits(digits, 16),
            (b'b' | b'B', digits @ [_, ..]) => from_digits(digits, 2),
            _ => None,
        };
        let coded = if is_word { self.word_as(decode) } else { None };
        coded.or_else(|| {
            let string;
            (string, self.rest) = words::delimited(self.rest)?;
            Some(string.to_vec())
        })
    }

    pub fn required_string(&mut self) -> CommandResult<Vec<u8>> {
        match self.string() {
            Some(string) => Ok(string),
            None if self.is_empty() => fail(code::MISSING, "a string is missing"),
            None => fail(code::NO_DELIMITER, format!("{} has no closing delimiter", self.shown())),
        }
    }

    /// Takes all the remaining text, including its blanks.
    pub fn remainder(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.rest).to_vec()
    }

    fn shown(&self) -> String {
        format!("\"{}\"", String::from_utf8_lossy(self.rest.trim_ascii()))
    }

    /// Fails because the next operand is missing or is not the `wanted` kind.
    pub fn unexpected<T>(&self, wanted: &str) -> CommandResult<T> {
        match self.is_empty() {
            true => fail(code::MISSING, format!("{wanted} is missing")),
            false => fail(
                code::BAD_OPERAND,
                format!("{} is not {wanted}, or is not supported", self.shown()),
            ),
        }
    }

    /// Fails if any operand is left unread.
    pub fn end(&self) -> CommandResult {
        match self.is_empty() {
            true => Ok(()),
            false => fail(
                code::EXCESS,
                format!("{} is not valid here, or is not supported", self.shown()),
            ),
        }
    }

    /// Fails unless the stage is first in its pipeline or, if `is_wanted` is false, unless it is
    /// not.
    pub fn must_be_first(&self, is_wanted: bool) -> CommandResult {
        match (is_wanted, self.is_first) {
            (true, false) => {
                fail(code::MUST_BE_FIRST, "it must be the first stage of its pipeline")
            }
            (false, true) => {
                fail(code::CANNOT_BE_FIRST, "it cannot be the first stage of its pipeline")
            }
            _ => Ok(()),
        }
    }

    pub fn needs_secondary(&self) -> CommandResult {
        if self.streams > 1 {
            Ok(())
        } else {
            fail(code::NO_SECONDARY, "it needs a secondary stream")
        }
    }
}
