//! Decides whether a letter after a string is a suffix or a variable.
//!
//! In Classic Rexx, `'y='y` joins a string and the variable Y. With Unicode, Y, P, G, T and U are
//! also suffixes that give a string its type. So that old programs keep working, a letter that the
//! program sets stays a variable, unless the program opts in to the suffixes.

use rexx_error::Span;

/// Tells whether the program has an external routine with the name of one of the newer Unicode
/// functions. It is asked only where the answer decides what a letter after a string is.
pub type HasRoutine<'a> = &'a dyn Fn(&[u8]) -> bool;

const LETTERS: &[u8; 5] = b"YPGTU";

/// Calling one of these opts a program in to the suffixes.
const UNICODE_FUNCTIONS: [&str; 23] = [
    "BYTEIN",
    "BYTEOUT",
    "BYTES",
    "C2U",
    "CODEPOINTS",
    "DECODE",
    "ENCODE",
    "GRAPHEMES",
    "N2P",
    "P2N",
    "STRINGTYPE",
    "TEXT",
    "U2C",
    "UNICODE",
    "UTF8",
    "ZCONVERT",
    "$ZCO",
    "$ZCONVERT",
    "COLLATE",
    "FIT",
    "GUESSENCODING",
    "SEGMENTS",
    "WRAP",
];

/// A mask of the [`UNICODE_FUNCTIONS`] that the first release did not have. A program's own
/// external routine takes precedence over one of these, and calling that routine does not opt in.
const ADDED_FUNCTIONS: u32 = !0 << 16;

/// A set of suffix letters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Letters(u8);

impl Letters {
    pub const NONE: Letters = Letters(0);
    pub const ALL: Letters = Letters(0b111111);
    /// A pseudo-letter that stands for any suffix letter that is directly followed by a quote.
    pub const BEFORE_STRING: Letters = Letters(0b100000);

    /// The letter that `name` is, if it is one.
    pub fn of(name: &[u8]) -> Option<Letters> {
        let [letter] = name else { return None };
        LETTERS.iter().position(|known| known == letter).map(|index| Letters(1 << index))
    }

    pub fn has(self, letter: Letters) -> bool {
        self.0 & letter.0 != 0
    }
}

/// A letter after a string that has been read as a variable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AmbiguousLetter {
    pub letter: Letters,
    pub span: Span,
    pub after_ascii: bool,
}

/// What one source shows about the letters.
#[derive(Default)]
pub(crate) struct Evidence {
    /// The ambiguous letters, in order of position.
    pub ambiguous: Vec<AmbiguousLetter>,
    /// Each letter that is set: where it is written, and its clause once that has ended.
    settings: Vec<(Letters, Span, Option<Span>)>,
    /// The letters that are read as variables somewhere other than directly after a string.
    read_bare: Letters,
    pub has_letter_between_strings: bool,
    pub opts_in: bool,
    /// The functions that are called by a symbol, as one bit for each of [`UNICODE_FUNCTIONS`].
    called: u32,
    /// The functions that are called by a quoted name, which ignores labels.
    called_past_labels: u32,
    /// The functions whose names the source uses for labels or routines of its own.
    labelled: u32,
}

/// A saved state of the [`Evidence`], to which error recovery can return.
#[derive(Clone, Copy)]
pub(crate) struct EvidenceMark {
    settings: usize,
    read_bare: Letters,
    opts_in: bool,
    called: u32,
    called_past_labels: u32,
    labelled: u32,
}

fn function_bit(name: &[u8]) -> u32 {
    UNICODE_FUNCTIONS
        .iter()
        .position(|known| known.as_bytes() == name)
        .map_or(0, |index| 1 << index)
}

impl Evidence {
    pub fn mark(&self) -> EvidenceMark {
        EvidenceMark {
            settings: self.settings.len(),
            read_bare: self.read_bare,
            opts_in: self.opts_in,
            called: self.called,
            called_past_labels: self.called_past_labels,
            labelled: self.labelled,
        }
    }

    /// Forgets what has been noted since `mark`.
    pub fn roll_back(&mut self, mark: EvidenceMark) {
        self.settings.truncate(mark.settings);
        (self.read_bare, self.opts_in) = (mark.read_bare, mark.opts_in);
        self.called = mark.called;
        self.called_past_labels = mark.called_past_labels;
        self.labelled = mark.labelled;
    }

    pub fn note_set(&mut self, name: &[u8], span: Span) {
        self.settings.extend(Letters::of(name).map(|letter| (letter, span, None)));
    }

    pub fn note_clause(&mut self, span: Span) {
        for (.., clause) in
            self.settings.iter_mut().rev().take_while(|(.., clause)| clause.is_none())
        {
            *clause = Some(span);
        }
    }

    pub fn note_read(&mut self, name: &[u8], span: Span) {
        if let Some(letter) = Letters::of(name).filter(|_| self.ambiguous_at(span).is_none()) {
            self.read_bare.0 |= letter.0;
        }
    }

    pub fn note_call(&mut self, name: &[u8], passes_labels: bool) {
        *if passes_labels { &mut self.called_past_labels } else { &mut self.called } |=
            function_bit(name);
    }

    pub fn note_label(&mut self, name: &[u8]) {
        self.labelled |= function_bit(name);
    }

    /// Whether any letter after a string is a suffix, given that only `variables` are variables.
    pub fn has_suffix_outside(&self, variables: Letters) -> bool {
        self.has_letter_between_strings && !variables.has(Letters::BEFORE_STRING)
            || self.ambiguous.iter().any(|doubt| !variables.has(doubt.letter))
    }

    fn ambiguous_at(&self, span: Span) -> Option<&AmbiguousLetter> {
        self.ambiguous
            .binary_search_by_key(&span.start, |doubt| doubt.span.start)
            .ok()
            .map(|index| &self.ambiguous[index])
    }

    /// Whether the first clause that sets `letter` makes it a variable; `None` if none sets it.
    fn verdict(&self, letter: Letters) -> Option<bool> {
        let mut ambiguous = self.ambiguous.iter().filter(|doubt| doubt.letter == letter);
        let first_doubt = ambiguous.clone().next().map(|doubt| doubt.span);
        // In `parse var s x','y` the doubtful letter is itself what is set, unless the pattern
        // needs a type or the suffix is already in use, and nothing reads the variable.
        let is_target = |span: Span| {
            let classic = |doubt: &AmbiguousLetter| doubt.after_ascii && first_doubt == Some(span);
            self.read_bare.has(letter) || self.ambiguous_at(span).is_none_or(classic)
        };
        let &(_, span, clause) =
            self.settings.iter().find(|&&(set, span, _)| set == letter && is_target(span))?;
        let within = |doubt: &AmbiguousLetter| {
            clause.is_some_and(|clause| clause.range().contains(&doubt.span.range().start))
        };
        Some(!ambiguous.any(|doubt| doubt.span != span && within(doubt)))
    }
}

/// What a program's text so far has settled about `Y`, `P`, `G`, `T` and `U` after a string.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct SuffixRule {
    opted_in: bool,
    settled: Letters,
    variables: Letters,
    labelled: u32,
    /// The added functions that the program calls. Whether they are the built-in ones is looked up
    /// only once the answer matters.
    unsettled_calls: u32,
}

impl SuffixRule {
    /// The rule at the start of a program; under `.rxu` or `-u` the letters are always suffixes.
    pub fn new(opted_in: bool) -> SuffixRule {
        SuffixRule { opted_in, ..SuffixRule::default() }
    }

    pub fn is_opted_in(&self) -> bool {
        self.opted_in
    }

    /// Updates the rule with the evidence from another text, and returns the letters that are
    /// variables.
    pub fn learn(&mut self, evidence: &Evidence, has_routine: HasRoutine) -> Letters {
        self.labelled |= evidence.labelled;
        let called = evidence.called & !self.labelled | evidence.called_past_labels;
        self.opted_in |= evidence.opts_in || called & !ADDED_FUNCTIONS != 0;
        self.unsettled_calls |= called & ADDED_FUNCTIONS;
        if self.unsettled_calls != 0 && evidence.has_suffix_outside(Letters::NONE) {
            let calls = std::mem::take(&mut self.unsettled_calls);
            let mut names = UNICODE_FUNCTIONS.iter().map(|name| name.as_bytes());
            self.opted_in |=
                names.any(|name| calls & function_bit(name) != 0 && !has_routine(name));
        }
        let letters = if evidence.settings.is_empty() { 0 } else { LETTERS.len() };
        for letter in (0..letters).map(|index| Letters(1 << index)) {
            if !self.settled.has(letter)
                && let Some(is_variable) = evidence.verdict(letter)
            {
                self.settled.0 |= letter.0;
                self.variables.0 |= if is_variable { letter.0 } else { 0 };
            }
        }
        if self.opted_in {
            Letters::NONE
        } else {
            Letters(self.variables.0 | Letters::BEFORE_STRING.0)
        }
    }
}
