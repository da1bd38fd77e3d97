//! Lowering a pattern's syntax tree to the expression from which the matcher is built. The caller
//! decides what a literal or a class becomes, because that depends on what a character is.

use regex_syntax::ast::{
    self, AssertionKind, Ast, Flag, GroupKind, LiteralKind, RepetitionKind, RepetitionRange,
};
use regex_syntax::hir::{self, Hir, Look};
use rexx_error::Interrupt;
use rexx_unicode::{NormalForm, segment};

use super::classes::{self, Rules, Set};

/// The part of a pattern that takes one code point, byte or character.
pub(super) struct Atom {
    pub set: Set,
    /// Whether it was written as a dot or a class, rather than as a literal.
    pub is_class: bool,
    /// Whether the set is of code points, even in a string of bytes.
    pub is_unicode: bool,
}

/// The settings that hold for the whole of a pattern.
#[derive(Clone, Copy, Default)]
pub(super) struct Setting {
    pub is_unicode: bool,
    /// A repetition takes the whole cluster that is written before it.
    pub repeats_clusters: bool,
    /// `^` and `$` see CR LF as a line end.
    pub sees_crlf: bool,
    /// A literal also matches its canonical decomposition.
    pub decomposes: bool,
    /// What is added to the number of each group.
    pub group_shift: u32,
}

#[derive(Clone, Copy)]
struct Flags {
    rules: Rules,
    is_multiline: bool,
    dot_takes_all: bool,
    swaps_greed: bool,
    is_crlf: bool,
}

struct Lowering<'a, F> {
    interrupt: &'a Interrupt,
    setting: Setting,
    flags: Flags,
    spell: F,
}

/// An expression, or why the pattern is wrong.
type Lowered = Result<Hir, &'static str>;

pub(super) fn lower(
    ast: &Ast,
    setting: Setting,
    interrupt: &Interrupt,
    spell: impl FnMut(Atom) -> Hir,
) -> Lowered {
    let flags = Flags {
        rules: Rules { is_unicode: setting.is_unicode, ignores_case: false },
        is_multiline: false,
        dot_takes_all: false,
        swaps_greed: false,
        is_crlf: false,
    };
    Lowering { interrupt, setting, flags, spell }.node(ast)
}

fn verbatim(ast: &Ast) -> Option<char> {
    match ast {
        Ast::Literal(literal) if literal.kind == LiteralKind::Verbatim => Some(literal.c),
        _ => None,
    }
}

impl<F: FnMut(Atom) -> Hir> Lowering<'_, F> {
    fn node(&mut self, ast: &Ast) -> Lowered {
        if self.interrupt.is_requested() {
            return Err("it was interrupted");
        }
        let rules = self.flags.rules;
        Ok(match ast {
            Ast::Empty(_) => Hir::empty(),
            Ast::Flags(change) => {
                self.set_flags(&change.flags);
                Hir::empty()
            }
            Ast::Literal(literal) => self.literal(literal),
            Ast::Dot(_) => self.class(self.dot()),
            Ast::Assertion(assertion) => Hir::look(self.look(&assertion.kind)),
            Ast::ClassUnicode(class) => self.class(rules.property(class)?),
            Ast::ClassPerl(class) => self.class(rules.perl(class)),
            Ast::ClassBracketed(class) => self.class(rules.bracketed(class)?),
            Ast::Repetition(repetition) => {
                let repeated = self.node(&repetition.ast)?;
                self.repetition(repetition, repeated)
            }
            Ast::Group(group) => self.group(group)?,
            Ast::Alternation(choice) => Hir::alternation(
                choice.asts.iter().map(|ast| self.node(ast)).collect::<Result<_, _>>()?,
            ),
            Ast::Concat(sequence) => self.sequence(&sequence.asts)?,
        })
    }

    fn set_flags(&mut self, written: &ast::Flags) {
        let Flags { rules, is_multiline, dot_takes_all, swaps_greed, is_crlf } = &mut self.flags;
        for (flag, state) in [
            (Flag::Unicode, &mut rules.is_unicode),
            (Flag::CaseInsensitive, &mut rules.ignores_case),
            (Flag::MultiLine, is_multiline),
            (Flag::DotMatchesNewLine, dot_takes_all),
            (Flag::SwapGreed, swaps_greed),
            (Flag::CRLF, is_crlf),
        ] {
            *state = written.flag_state(flag).unwrap_or(*state);
        }
    }

    fn literal(&mut self, literal: &ast::Literal) -> Hir {
        let rules = self.flags.rules;
        let is_unicode = rules.is_unicode || !classes::is_byte(literal);
        let mut spell = |c: char| {
            let set = rules.cased(classes::of_chars([c]));
            (self.spell)(Atom { set, is_class: false, is_unicode })
        };
        let (whole, text) = (spell(literal.c), &*literal.c.to_string());
        if !self.setting.decomposes || NormalForm::Nfd.holds_for(text) {
            return whole;
        }
        let parts = NormalForm::Nfd.apply(text).chars().map(spell).collect();
        Hir::alternation(vec![whole, Hir::concat(parts)])
    }

    fn class(&mut self, set: Set) -> Hir {
        (self.spell)(Atom { set, is_class: true, is_unicode: self.flags.rules.is_unicode })
    }

    fn dot(&self) -> Set {
        let mut set = classes::of_chars(match self.flags {
            Flags { dot_takes_all: true, .. } => "".chars(),
            Flags { is_crlf: true, .. } => "\r\n".chars(),
            _ => "\n".chars(),
        });
        set.negate();
        set
    }

    fn look(&self, kind: &AssertionKind) -> Look {
        use AssertionKind as Kind;
        let line = |text: Look, lf: Look, crlf: Look| match self.flags.is_multiline {
            true if self.flags.is_crlf || self.setting.sees_crlf => crlf,
            true => lf,
            false => text,
        };
        let word = |unicode, ascii| if self.flags.rules.is_unicode { unicode } else { ascii };
        match kind {
            Kind::StartLine => line(Look::Start, Look::StartLF, Look::StartCRLF),
            Kind::EndLine => line(Look::End, Look::EndLF, Look::EndCRLF),
            Kind::StartText => Look::Start,
            Kind::EndText => Look::End,
            Kind::WordBoundary => word(Look::WordUnicode, Look::WordAscii),
            Kind::NotWordBoundary => word(Look::WordUnicodeNegate, Look::WordAsciiNegate),
            Kind::WordBoundaryStart | Kind::WordBoundaryStartAngle => {
                word(Look::WordStartUnicode, Look::WordStartAscii)
            }
            Kind::WordBoundaryEnd | Kind::WordBoundaryEndAngle => {
                word(Look::WordEndUnicode, Look::WordEndAscii)
            }
            Kind::WordBoundaryStartHalf => {
                word(Look::WordStartHalfUnicode, Look::WordStartHalfAscii)
            }
            Kind::WordBoundaryEndHalf => word(Look::WordEndHalfUnicode, Look::WordEndHalfAscii),
        }
    }

    fn repetition(&self, written: &ast::Repetition, repeated: Hir) -> Hir {
        let (min, max) = match written.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        let greedy = written.greedy != self.flags.swaps_greed;
        Hir::repetition(hir::Repetition { min, max, greedy, sub: repeated.into() })
    }

    fn group(&mut self, group: &ast::Group) -> Lowered {
        let outer = self.flags;
        group.flags().into_iter().for_each(|flags| self.set_flags(flags));
        let inside = self.node(&group.ast)?;
        self.flags = outer;
        let (index, name) = match &group.kind {
            GroupKind::NonCapturing(_) => return Ok(inside),
            GroupKind::CaptureIndex(index) => (*index, None),
            GroupKind::CaptureName { name, .. } => (name.index, Some(name.name.as_str().into())),
        };
        let index = index + self.setting.group_shift;
        Ok(Hir::capture(hir::Capture { index, name, sub: inside.into() }))
    }

    fn sequence(&mut self, asts: &[Ast]) -> Lowered {
        // The code points of the cluster that is being written out.
        let (mut parts, mut cluster) = (Vec::new(), String::new());
        for ast in asts {
            let (repetition, atom) = match ast {
                Ast::Repetition(repetition) => (Some(repetition), &*repetition.ast),
                _ => (None, ast),
            };
            let before = cluster.len();
            cluster.extend(verbatim(atom).filter(|_| self.setting.repeats_clusters));
            if segment::starts_cluster(&cluster, before) {
                cluster.drain(..before);
            }
            parts.push(self.node(atom)?);
            if let Some(repetition) = repetition {
                let length = std::mem::take(&mut cluster).chars().count().max(1);
                let repeated = Hir::concat(parts.split_off(parts.len() - length));
                parts.push(self.repetition(repetition, repeated));
            }
        }
        Ok(Hir::concat(parts))
    }
}
