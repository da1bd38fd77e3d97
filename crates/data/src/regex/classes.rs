//! The sets of code points that a pattern's classes stand for. The tables are those of
//! `rexx_unicode`, since the regular expression crates have an older Unicode version.

use std::sync::LazyLock;

use regex_syntax::ast::{
    self, ClassAsciiKind, ClassPerlKind, ClassSet, ClassSetBinaryOpKind, ClassSetItem,
    ClassUnicodeKind,
};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rexx_unicode::{case, properties};

pub(super) type Set = ClassUnicode;

/// A set, or why the pattern is wrong.
type Resolved = Result<Set, &'static str>;

const NOT_UNICODE: &str = "Unicode is not available when the string is BYTES or the u flag is off; \
     convert the string with TEXT()";

/// What `\w` stands for, by UTS #18.
pub(super) static WORD: LazyLock<Set> =
    LazyLock::new(|| having_any(&["Alphabetic", "M", "Nd", "Pc", "Join_Control"]));
static DIGIT: LazyLock<Set> = LazyLock::new(|| having_any(&["Nd"]));
static SPACE: LazyLock<Set> = LazyLock::new(|| having_any(&["White_Space"]));

/// Every pair of code points that differ only in case, in order.
static CASE_PAIRS: LazyLock<Vec<(char, char)>> = LazyLock::new(|| {
    let cased = having_any(&["Changes_When_Casemapped", "Changes_When_Casefolded"]);
    let cased = cased.iter().flat_map(|range| range.start()..=range.end());
    let mut folded: Vec<_> = cased.map(|c| (case::simple_fold(c), c)).collect();
    folded.sort_unstable();
    let mut pairs = Vec::new();
    for group in folded.chunk_by(|first, second| first.0 == second.0) {
        pairs.extend(group.iter().flat_map(|one| group.iter().map(|other| (one.1, other.1))));
    }
    pairs.sort_unstable();
    pairs
});

pub(super) fn span(first: char, last: char) -> Set {
    Set::new([ClassUnicodeRange::new(first, last)])
}

pub(super) fn of_chars(chars: impl IntoIterator<Item = char>) -> Set {
    Set::new(chars.into_iter().map(|c| ClassUnicodeRange::new(c, c)))
}

pub(super) fn contains(set: &Set, c: char) -> bool {
    let ranges = set.ranges();
    ranges.get(ranges.partition_point(|range| range.end() < c)).is_some_and(|it| it.start() <= c)
}

fn of_ranges(ranges: properties::Ranges) -> Set {
    Set::new(ranges.into_iter().filter_map(|range| {
        // An end of the range that is a surrogate is moved inward, because a surrogate is not a
        // `char`.
        let first = char::from_u32(*range.start()).unwrap_or('\u{E000}');
        let last = char::from_u32(*range.end()).unwrap_or('\u{D7FF}');
        (first <= last).then(|| ClassUnicodeRange::new(first, last))
    }))
}

fn having_any(names: &[&str]) -> Set {
    of_ranges(names.iter().filter_map(|name| properties::having(name)).flatten().collect())
}

fn ascii(kind: &ClassAsciiKind) -> Set {
    let passes = |c: &char| match kind {
        ClassAsciiKind::Alnum => c.is_ascii_alphanumeric(),
        ClassAsciiKind::Alpha => c.is_ascii_alphabetic(),
        ClassAsciiKind::Ascii => true,
        ClassAsciiKind::Blank => matches!(c, ' ' | '\t'),
        ClassAsciiKind::Cntrl => c.is_ascii_control(),
        ClassAsciiKind::Digit => c.is_ascii_digit(),
        ClassAsciiKind::Graph => c.is_ascii_graphic(),
        ClassAsciiKind::Lower => c.is_ascii_lowercase(),
        ClassAsciiKind::Print => !c.is_ascii_control(),
        ClassAsciiKind::Punct => c.is_ascii_punctuation(),
        ClassAsciiKind::Space => matches!(c, ' ' | '\t'..='\r'),
        ClassAsciiKind::Upper => c.is_ascii_uppercase(),
        ClassAsciiKind::Word => c.is_ascii_alphanumeric() || *c == '_',
        ClassAsciiKind::Xdigit => c.is_ascii_hexdigit(),
    };
    of_chars(('\0'..='\x7F').filter(passes))
}

/// The flags that bear on a class.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub is_unicode: bool,
    pub ignores_case: bool,
}

impl Rules {
    /// The set with every case of its members, if case is ignored.
    pub fn cased(self, mut set: Set) -> Set {
        if !self.ignores_case {
            return set;
        }
        let others = if self.is_unicode {
            of_chars(set.iter().flat_map(|range| {
                let first = CASE_PAIRS.partition_point(|pair| pair.0 < range.start());
                let within = CASE_PAIRS[first..].iter().take_while(|pair| pair.0 <= range.end());
                within.map(|pair| pair.1)
            }))
        } else {
            let letters = ('A'..='Z').chain('a'..='z').filter(|&c| contains(&set, c));
            of_chars(letters.flat_map(|c| [c.to_ascii_lowercase(), c.to_ascii_uppercase()]))
        };
        set.union(&others);
        set
    }

    fn finished(self, set: Set, is_negated: bool) -> Set {
        let mut set = self.cased(set);
        if is_negated {
            set.negate();
        }
        set
    }

    pub fn perl(self, class: &ast::ClassPerl) -> Set {
        let (unicode, kind) = match class.kind {
            ClassPerlKind::Digit => (&DIGIT, ClassAsciiKind::Digit),
            ClassPerlKind::Space => (&SPACE, ClassAsciiKind::Space),
            ClassPerlKind::Word => (&WORD, ClassAsciiKind::Word),
        };
        let set = if self.is_unicode { Set::clone(unicode) } else { ascii(&kind) };
        Rules { ignores_case: false, ..self }.finished(set, class.negated)
    }

    pub fn property(self, class: &ast::ClassUnicode) -> Resolved {
        let ranges = match &class.kind {
            _ if !self.is_unicode => return Err(NOT_UNICODE),
            ClassUnicodeKind::OneLetter(letter) => properties::having(&letter.to_string()),
            ClassUnicodeKind::Named(name) => properties::having(name),
            ClassUnicodeKind::NamedValue { name, value, .. } => {
                properties::having_value(name, value)
            }
        };
        let set = of_ranges(ranges.ok_or("Unicode property not found")?);
        Ok(self.finished(set, class.is_negated()))
    }

    pub fn bracketed(self, class: &ast::ClassBracketed) -> Resolved {
        Ok(self.finished(self.set(&class.kind)?, class.negated))
    }

    fn set(self, set: &ClassSet) -> Resolved {
        let operation = match set {
            ClassSet::Item(item) => return self.item(item),
            ClassSet::BinaryOp(operation) => operation,
        };
        let mut left = self.cased(self.set(&operation.lhs)?);
        let right = self.cased(self.set(&operation.rhs)?);
        match operation.kind {
            ClassSetBinaryOpKind::Intersection => left.intersect(&right),
            ClassSetBinaryOpKind::Difference => left.difference(&right),
            ClassSetBinaryOpKind::SymmetricDifference => left.symmetric_difference(&right),
        }
        Ok(left)
    }

    fn item(self, item: &ClassSetItem) -> Resolved {
        let member = |literal: &ast::Literal| {
            (self.is_unicode || is_byte(literal)).then_some(literal.c).ok_or(NOT_UNICODE)
        };
        Ok(match item {
            ClassSetItem::Empty(_) => Set::empty(),
            ClassSetItem::Literal(literal) => of_chars([member(literal)?]),
            ClassSetItem::Range(range) => span(member(&range.start)?, member(&range.end)?),
            ClassSetItem::Ascii(class) => self.finished(ascii(&class.kind), class.negated),
            ClassSetItem::Unicode(class) => self.property(class)?,
            ClassSetItem::Perl(class) => self.perl(class),
            ClassSetItem::Bracketed(class) => self.bracketed(class)?,
            ClassSetItem::Union(union) => {
                let mut ranges = Vec::new();
                for item in &union.items {
                    ranges.extend_from_slice(self.item(item)?.ranges());
                }
                Set::new(ranges)
            }
        })
    }
}

/// Whether a literal stands for one byte where Unicode is off.
pub(super) fn is_byte(literal: &ast::Literal) -> bool {
    literal.c.is_ascii() || literal.byte().is_some()
}
