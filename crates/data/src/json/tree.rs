//! The variables of a stem as a tree, whose branches are the parts of their tails.

use std::cell::Cell;
use std::cmp::Ordering;

use rexx_runtime::prelude::*;

/// A variable of the stem.
pub(super) struct Variable {
    pub tail: Str,
    pub value: Value,
    /// Whether the JSON accounts for the variable, either as a value or as a count or key that
    /// shaped the output.
    pub is_used: Cell<bool>,
}

/// The variables whose tails are one path, or start with it and a period.
#[derive(Clone, Copy, Default)]
pub(super) struct Node<'a> {
    /// The value of the path itself.
    pub own: Option<&'a Value>,
    is_used: Option<&'a Cell<bool>>,
    /// The variables are sorted by the parts of their tails.
    below: &'a [Variable],
    /// Where the next part starts in each of those tails.
    offset: usize,
}

/// The order of two tails, part by part.
fn order(left: &[u8], right: &[u8]) -> Ordering {
    let shared = left.iter().zip(right).take_while(|(one, other)| one == other).count();
    let rank = |tail: &[u8]| tail.get(shared).map(|&byte| (byte != b'.', byte));
    rank(left).cmp(&rank(right))
}

/// The number that a part is, if it is written as a tail would have it.
pub(super) fn number(part: &[u8]) -> Option<usize> {
    let is_plain = matches!(part, b"0" | [b'1'..=b'9', ..]);
    str::from_utf8(part).ok().filter(|_| is_plain)?.parse().ok()
}

impl<'a> Node<'a> {
    pub fn root(variables: &'a mut [Variable]) -> Node<'a> {
        variables.sort_unstable_by(|left, right| order(left.tail.bytes(), right.tail.bytes()));
        Node { own: None, is_used: None, below: variables, offset: 0 }
    }

    /// The variables under the path.
    pub fn below(self) -> &'a [Variable] {
        self.below
    }

    /// Gives the value of the path itself, and records that the JSON accounts for it.
    pub fn use_own(self) -> Option<&'a Value> {
        self.is_used.inspect(|is_used| is_used.set(true));
        self.own
    }

    fn part(self, variable: &'a Variable) -> &'a [u8] {
        let rest = &variable.tail.bytes()[self.offset..];
        rest.split(|&byte| byte == b'.').next().unwrap_or_default()
    }

    /// The branch that has the first of some variables, which all have its part or a later one.
    fn branch(self, rest: &'a [Variable], part: &[u8]) -> (Node<'a>, &'a [Variable]) {
        let (found, later) = rest.split_at(rest.partition_point(|it| self.part(it) == part));
        let offset = self.offset + part.len() + 1;
        let own = found.first().filter(|it| it.tail.len() < offset);
        let below = &found[usize::from(own.is_some())..];
        let (own, is_used) = own.map(|it| (&it.value, &it.is_used)).unzip();
        (Node { own, is_used, below, offset }, later)
    }

    /// The branch with this part, which may be empty.
    pub fn child(self, part: &[u8]) -> Node<'a> {
        let start = self.below.partition_point(|variable| self.part(variable) < part);
        self.branch(&self.below[start..], part).0
    }

    /// Each branch that has a variable, with its part.
    pub fn children(self) -> impl Iterator<Item = (&'a [u8], Node<'a>)> {
        let mut rest = self.below;
        std::iter::from_fn(move || {
            let (part, node);
            part = self.part(rest.first()?);
            (node, rest) = self.branch(rest, part);
            Some((part, node))
        })
    }

    /// The branches that are items or members, or their count, rather than notes on the value.
    pub fn data(self) -> impl Iterator<Item = (&'a [u8], Node<'a>)> {
        self.children().filter(move |&(part, child)| !self.is_note(part, child))
    }

    /// Whether a branch belongs to the layout that JSONPARSE or REGEXMATCH makes. A leading `!` is
    /// not enough to tell, because programs name their own fields with it too.
    pub fn is_note(self, part: &[u8], child: Node) -> bool {
        match part {
            b"!TYPE" | b"!PARSED" | b"!VALUE" => true,
            b"!KEY" | b"!TAIL" => child.own.is_none(),
            b"!MATCH" | b"!POS" | b"!LEN" => {
                let has = |part: &[u8]| self.child(part).own.is_some();
                let is_whole =
                    |part: &[u8]| self.child(part).own.and_then(|it| it.whole(18)).is_some();
                is_whole(b"!POS")
                    && is_whole(b"!LEN")
                    && (self.own.is_some() || has(b"!MATCH") && has(b"0"))
            }
            _ => false,
        }
    }

    pub fn is_empty(self) -> bool {
        self.own.is_none() && self.below.is_empty()
    }
}
