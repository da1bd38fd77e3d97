//! Resolving the name in a call, and suggesting another when it names nothing. The evaluator and
//! `--check` both follow these rules.

use rexx_error::{Error, Result, Span, error};
use rexx_parser::ast::{Call, Symbol};

use crate::declaration::Function;
use crate::registry::Registry;

/// What the name in a call stands for.
#[derive(Clone, Copy)]
pub enum Callee {
    /// A label of the program.
    Label,
    /// A built-in function. Its [`Function::overridden_by`] says which routines may replace it.
    Builtin(&'static Function),
    /// A `::ROUTINE`, a registered function or a file.
    External,
}

/// Resolves the name in a call. A label comes first, unless the name is `quoted`. A built-in
/// function comes next, and any other name is external.
#[inline]
pub fn callee(
    registry: &Registry,
    name: &[u8],
    quoted: bool,
    has_label: impl FnOnce(&[u8]) -> bool,
) -> Callee {
    if !quoted && has_label(name) {
        return Callee::Label;
    }
    registry.function(name).map_or(Callee::External, Callee::Builtin)
}

/// The function that the `subject~name(arguments)` at `span` calls: error 43 if there is none,
/// or 40 if it cannot take these arguments. No other routine replaces it.
pub fn method(registry: &Registry, call: &Call, span: Span) -> Result<&'static Function> {
    let Symbol { name, span: name_span } = &call.routine;
    let function = registry
        .function(name)
        .ok_or_else(|| no_such_routine(registry, name, []).at(*name_span))?;
    let mut given: Vec<bool> = call.arguments.iter().map(Option::is_some).collect();
    given.resize(given.len().max(function.subject()), false);
    given.insert(function.subject(), true);
    function.check_count(given.into_iter()).map_err(|fault| fault.at(span))?;
    Ok(function)
}

/// What other languages call a function, and the built-in one that does the same.
const FOREIGN_FUNCTIONS: [(&str, &str); 10] = [
    ("CHR", "D2C"),
    ("INT", "TRUNC"),
    ("LEN", "LENGTH"),
    ("MID", "SUBSTR"),
    ("ORD", "C2D"),
    ("RAND", "RANDOM"),
    ("STRLEN", "LENGTH"),
    ("SUBSTRING", "SUBSTR"),
    ("TOLOWER", "LOWER"),
    ("TOUPPER", "UPPER"),
];

/// What other languages call a function, and how Rexx does the same without one.
const FOREIGN_ACTIONS: [(&[&str], &str); 5] = [
    (&["PRINT", "PRINTF", "PRINTLN", "PUTS"], "Rexx writes a line with SAY: say 'total:' total"),
    (&["INPUT", "READLINE"], "Rexx reads a line with PARSE PULL: parse pull answer"),
    (&["RANGE"], "Rexx counts with DO: do i = 1 to 10 ... end"),
    (&["SPLIT"], "Rexx takes a string apart with PARSE or WORD: parse var line first ',' rest"),
    (&["STR", "FLOAT"], "every value is a string, and a number too if it looks like one"),
];

/// Makes error 43. It has a hint if the name belongs to another language or system, or is close to
/// that of a built-in function or one of `routines`.
#[cold]
pub fn no_such_routine<'a>(
    registry: &Registry,
    name: &[u8],
    routines: impl IntoIterator<Item = &'a [u8]>,
) -> Error {
    let is_name = |known: &&str| known.as_bytes() == name;
    let action = FOREIGN_ACTIONS.iter().find(|(names, _)| names.iter().any(is_name));
    let hint = action
        .map(|&(_, way)| way.to_owned())
        .or_else(|| registry.explain_missing_function(name))
        .or_else(|| foreign_function(name).map(|ours| format!("Rexx calls this function {ours}")))
        .or_else(|| {
            nearest_routine(registry, name, routines).map(|known| format!("did you mean {known}?"))
        });
    hint.into_iter().fold(error!(43, 1, name), Error::with_hint)
}

/// The built-in function that does what other languages' function of this name does.
pub fn foreign_function(name: &[u8]) -> Option<&'static str> {
    FOREIGN_FUNCTIONS.iter().find(|(theirs, _)| theirs.as_bytes() == name).map(|&(_, ours)| ours)
}

/// The one of `routines`, or else the built-in function, of which `name` may be a misspelling.
pub fn nearest_routine<'a>(
    registry: &Registry,
    name: &[u8],
    routines: impl IntoIterator<Item = &'a [u8]>,
) -> Option<String> {
    let builtins = registry.functions().map(|function| -> &'a [u8] { function.name.as_bytes() });
    nearest(name, routines.into_iter().chain(builtins))
}

/// The first of `known` that is nearest to `name`, if it is near enough to be what was meant.
pub fn nearest<'a>(name: &[u8], known: impl IntoIterator<Item = &'a [u8]>) -> Option<String> {
    let wanted = String::from_utf8_lossy(&name[..name.len().min(100)]).to_uppercase();
    let most_edits = (wanted.len() / 4).min(3);
    // Each letter that the name lacks takes an edit, and counting those is much quicker.
    let is_lacking =
        |byte: &&u8| byte.is_ascii() && !wanted.as_bytes().contains(&byte.to_ascii_uppercase());
    known
        .into_iter()
        .filter(|known| known.len().abs_diff(wanted.len()) <= most_edits)
        .filter(|known| known.iter().filter(is_lacking).nth(most_edits).is_none())
        .map(String::from_utf8_lossy)
        .map(|known| (strsim::osa_distance(&known.to_uppercase(), &wanted), known))
        .filter(|&(distance, _)| distance <= most_edits)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, known)| known.into_owned())
}
