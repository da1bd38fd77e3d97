//! The error value that every crate returns.

use std::any::Any;
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use crate::escape::{escape_invisible, printable, visible};
use crate::{Code, HaltReason, Location, Span, limits};

/// The result of anything that can raise the SYNTAX condition.
pub type Result<T> = std::result::Result<T, Error>;

/// The most bytes of one insert that a message shows.
const INSERT_LIMIT: usize = 250;

/// Builds an [`Error`] from its number, its subcode and the inserts of its message.
#[macro_export]
macro_rules! error {
    ($major:expr, $minor:expr $(, $insert:expr)* $(,)?) => {
        $crate::Error::new($major, $minor, &[$(&$insert),*])
    };
}

/// Something that can stand for an `<insert>` in a message.
pub trait Insert {
    /// The bytes to show.
    fn to_insert(&self) -> Cow<'_, [u8]>;
}

macro_rules! insert_bytes {
    ($($type:ty),*) => {$(
        impl Insert for $type {
            fn to_insert(&self) -> Cow<'_, [u8]> {
                Cow::Borrowed(self.as_ref())
            }
        }
    )*};
}
insert_bytes!(str, String, [u8], Vec<u8>, Box<[u8]>);

impl Insert for usize {
    fn to_insert(&self) -> Cow<'_, [u8]> {
        Cow::Owned(self.to_string().into_bytes())
    }
}

impl<T: Insert + ?Sized> Insert for &T {
    fn to_insert(&self) -> Cow<'_, [u8]> {
        (**self).to_insert()
    }
}

/// A Rexx error. It starts without a position and gains one as it travels outwards.
#[derive(Clone, Debug, thiserror::Error)]
#[error("Error {}{}: {}", self.code(), self.running_at(), visible(self.message()))]
pub struct Error(Box<Details>);

/// The bytes of a message. They may hold a program's data, so they need not be UTF-8.
#[derive(Clone)]
struct Message(Vec<u8>);

impl fmt::Debug for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", printable(&self.0))
    }
}

/// The contents of an [`Error`]. They are boxed, so that an error adds only a pointer to a
/// `Result`.
#[derive(Clone, Debug)]
struct Details {
    code: Code,
    message: Message,
    hint: Option<String>,
    note: Option<String>,
    /// The faulty part of a clause that has not been added to `trail` yet.
    span: Option<Span>,
    /// Whether the next clause that the error leaves is to be added to `trail`.
    wants_location: bool,
    trail: Vec<Location>,
    cause: Cause,
    is_trappable: bool,
}

/// The cause of an error in a form that code can test, so that no code has to inspect the message.
#[derive(Clone, Debug)]
enum Cause {
    Unspecified,
    /// The operand or argument with this index.
    Culprit(usize),
    Halt(HaltReason),
    Transfer(Arc<dyn Any + Send + Sync>),
}

impl Error {
    /// The error with this number, its message filled in. [`error!`] is the short way to call it.
    #[cold]
    pub fn new(major: u8, minor: u16, inserts: &[&dyn Insert]) -> Error {
        let code = Code { major, minor };
        Error::with_message(code, expand(code.text().unwrap_or_default(), inserts))
    }

    /// An error for which the standard has a number but no fitting message.
    #[cold]
    pub fn unlisted(major: u8, message: impl Into<Vec<u8>>) -> Error {
        Error::with_message(Code { major, minor: Code::UNLISTED }, message.into())
    }

    /// Makes a value that is not a real error, but unwinds the evaluator out of an expression.
    /// `destination` says where control goes next.
    #[cold]
    pub fn transfer(destination: impl Any + Send + Sync) -> Error {
        Error::with_message(Code { major: 0, minor: 0 }, Vec::new())
            .caused_by(Cause::Transfer(Arc::new(destination)))
    }

    /// Error 4, for work given up at a request to halt.
    #[cold]
    pub fn halted(reason: Option<HaltReason>) -> Error {
        error!(4, 1, reason.map_or("", HaltReason::description))
            .caused_by(reason.map_or(Cause::Unspecified, Cause::Halt))
    }

    /// Error 5, for a string over the limit.
    #[cold]
    pub fn string_too_long() -> Error {
        error!(5, 1, format!("the limit on a string is 1 GiB ({} bytes)", limits::STRING_BYTES))
    }

    /// Error 5, for memory that the system refuses.
    #[cold]
    pub fn out_of_memory() -> Error {
        error!(5, 1, "the limit on this process's memory has been reached")
    }

    /// Error 22, for an item of a `U` string that names no character.
    #[cold]
    pub fn bad_u_string(item: &[u8]) -> Error {
        let template =
            "Invalid U string: \"<item>\" is not a valid code point, name, alias or label";
        Error::unlisted(22, expand(template, &[&item]))
    }

    fn with_message(code: Code, message: Vec<u8>) -> Error {
        Error(Box::new(Details {
            code,
            message: Message(message),
            hint: None,
            note: None,
            span: None,
            wants_location: true,
            trail: Vec::new(),
            cause: Cause::Unspecified,
            is_trappable: true,
        }))
    }

    fn caused_by(mut self, cause: Cause) -> Error {
        self.0.cause = cause;
        self
    }

    /// The error number.
    pub fn code(&self) -> Code {
        self.0.code
    }

    /// Whether this came from [`Error::transfer`].
    pub fn is_transfer(&self) -> bool {
        matches!(self.0.cause, Cause::Transfer(_))
    }

    /// Returns the destination that was given to [`Error::transfer`], if it has type `T`.
    pub fn destination<T: Any>(&self) -> Option<&T> {
        let Cause::Transfer(destination) = &self.0.cause else { return None };
        destination.downcast_ref()
    }

    /// Returns the reason for halting, if this error came from [`Error::halted`].
    pub fn halt_reason(&self) -> Option<HaltReason> {
        if let Cause::Halt(reason) = self.0.cause { Some(reason) } else { None }
    }

    /// Notes which operand or argument, from 0, has the value at fault.
    #[cold]
    pub fn blaming(self, culprit: usize) -> Error {
        self.caused_by(Cause::Culprit(culprit))
    }

    /// Removes and returns the index that was given to [`Error::blaming`]. It is removed because
    /// only the nearest operator or call may use it.
    pub fn take_culprit(&mut self) -> Option<usize> {
        let Cause::Culprit(culprit) = self.0.cause else { return None };
        self.0.cause = Cause::Unspecified;
        Some(culprit)
    }

    /// Whether a SYNTAX trap may still take it.
    pub fn is_trappable(&self) -> bool {
        self.0.is_trappable
    }

    /// Sets whether a SYNTAX trap may catch the error. No trap may catch it once it has reached a
    /// routine that has no such trap.
    #[cold]
    pub fn trappable(mut self, is_trappable: bool) -> Error {
        self.0.is_trappable = is_trappable;
        self
    }

    /// The message, with the program's data in it unescaped.
    pub fn message(&self) -> &[u8] {
        &self.0.message.0
    }

    /// Advice on the likely cause.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// What was going on when the error arose, such as the line of input that was being read.
    pub fn note(&self) -> Option<&str> {
        self.0.note.as_deref()
    }

    /// Where the error arose, then each call that led there, innermost first.
    pub fn trail(&self) -> &[Location] {
        &self.0.trail
    }

    /// The innermost place that is in a program rather than in an INTERPRET string.
    pub fn location(&self) -> Option<&Location> {
        self.0.trail.iter().find(|location| !location.source.is_interpreted())
    }

    /// Appends a colon and `detail` to the message.
    #[cold]
    pub fn because(mut self, detail: impl fmt::Display) -> Error {
        self.0.message.0.extend_from_slice(format!(": {detail}").as_bytes());
        self
    }

    /// Sets the hint, which is advice on the likely cause. Invisible characters in it are escaped.
    #[cold]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Error {
        self.0.hint = Some(escape_invisible(hint.into()));
        self
    }

    /// Sets the text that [`Error::note`] returns.
    #[cold]
    pub fn with_note(mut self, note: String) -> Error {
        self.0.note = Some(note);
        self
    }

    /// Marks the part of the clause at fault, unless a smaller part is marked already.
    #[cold]
    pub fn at(mut self, span: Span) -> Error {
        if self.0.wants_location {
            self.0.span.get_or_insert(span);
        }
        self
    }

    /// Records the clause that the error is leaving, unless a clause inside it is recorded.
    #[cold]
    pub fn in_clause(mut self, clause: &Location) -> Error {
        if std::mem::take(&mut self.0.wants_location) {
            let span = self.0.span.take().unwrap_or(clause.span);
            self.0.trail.push(Location { source: clause.source.clone(), span });
        }
        self
    }

    /// Replaces each place in the trail for which `moved` gives another.
    #[cold]
    pub fn relocated(mut self, moved: impl Fn(&Location) -> Option<Location>) -> Error {
        for location in &mut self.0.trail {
            moved(location).into_iter().for_each(|new| *location = new);
        }
        self
    }

    /// Notes that the error is leaving a routine or an INTERPRET, so that the caller is recorded.
    #[cold]
    pub fn leaving_call(mut self) -> Error {
        self.0.wants_location = true;
        self
    }

    /// The part of the displayed error that names the program and the line, if they are known.
    fn running_at(&self) -> impl fmt::Display {
        fmt::from_fn(|f| match self.location() {
            Some(at) => write!(f, " running {}, line {}", at.source.name(), at.line()),
            None => Ok(()),
        })
    }
}

/// Replaces each `<insert>` of `template` in turn. An insert that is too long is cut between
/// characters.
fn expand(template: &str, inserts: &[&dyn Insert]) -> Vec<u8> {
    let mut message = Vec::with_capacity(template.len() + 32);
    let mut rest = template.as_bytes();
    for insert in inserts {
        let Some(start) = memchr::memchr(b'<', rest) else { break };
        message.extend_from_slice(&rest[..start]);
        rest = memchr::memchr(b'>', &rest[start..]).map_or(&[], |end| &rest[start + end + 1..]);
        let insert = insert.to_insert();
        if insert.len() > INSERT_LIMIT {
            let starts_character = |&at: &usize| insert[at] & 0xC0 != 0x80;
            let cut = (INSERT_LIMIT - 3..=INSERT_LIMIT).rfind(starts_character);
            message.extend_from_slice(&insert[..cut.unwrap_or(INSERT_LIMIT)]);
            message.extend_from_slice(b"...");
        } else {
            message.extend_from_slice(&insert);
        }
    }
    message.extend_from_slice(rest);
    message
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inserts_fill_the_message_in_order_and_are_not_expanded_again() {
        let error = error!(40, 12, "<LEFT>", 2, "x");
        assert_eq!(error.message(), br#"<LEFT> argument 2 must be a whole number; found "x""#);
    }

    #[test]
    fn a_long_insert_is_cut_between_characters() {
        let error = error!(16, 1, format!("a{}", "é".repeat(500)));
        let expected = format!("Label \"a{}...\" not found", "é".repeat(124));
        assert_eq!(error.message(), expected.as_bytes());
    }

    #[test]
    fn a_byte_order_mark_is_displayed_but_the_message_keeps_its_bytes() {
        let error = error!(16, 1, "\u{FEFF}A").with_hint("write a\u{A0}b");
        assert_eq!(error.to_string(), r#"Error 16.1: Label "\u{feff}A" not found"#);
        assert_eq!(error.message(), "Label \"\u{FEFF}A\" not found".as_bytes());
        assert_eq!(error.hint(), Some(r"write a\u{a0}b"));
    }

    #[test]
    fn debug_output_shows_the_message_and_the_source_as_text() {
        let source = Arc::new(crate::Source::new("a.rexx", b"signal x".to_vec()));
        let error = error!(16, 1, "X").in_clause(&Location { source, span: Span::new(0, 8) });
        assert_eq!(error.to_string(), r#"Error 16.1 running a.rexx, line 1: Label "X" not found"#);
        let debug = format!("{error:?}");
        assert!(debug.contains("not found") && debug.contains("signal x"), "{debug}");
    }
}
