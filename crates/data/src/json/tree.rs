//! The variables of a stem as a tree, whose branches are the parts of their tails.

use std::cell::Cell;

use rexx_runtime::prelude::*;

use super::branches::{Branch, Branches, Leaf, ROOT};
use super::path::TailPath;

/// The variables whose tails are one path, or start with it and a period.
#[derive(Clone, Copy, Default)]
pub(super) struct Node<'a> {
    /// The value of the path itself.
    pub own: Option<&'a Value>,
    is_used: Option<&'a Cell<bool>>,
    /// The whole tree, and the number of this branch in it, if there are variables under the path.
    below: Option<(&'a Branches<'a>, u32)>,
}

/// The children of a node that have not been visited, in the order of their parts.
#[derive(Default)]
pub(super) struct Children<'a> {
    tree: Option<&'a Branches<'a>>,
    leaves: &'a [Leaf<'a>],
    is_used: &'a [Cell<bool>],
    branches: &'a [Branch],
}

impl<'a> Iterator for Children<'a> {
    type Item = (&'a [u8], Node<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        let (tree, mut node) = (self.tree?, Node::default());
        let leaf = self.leaves.first().map(|leaf| tree.part(leaf.link));
        let branch = self.branches.first().map(|branch| tree.part(branch.link));
        let part = leaf.into_iter().chain(branch).min()?;
        if leaf == Some(part) {
            node.own = self.leaves.split_off_first().map(|leaf| leaf.value);
            node.is_used = self.is_used.split_off_first();
        }
        if branch == Some(part) {
            node.below = self.branches.split_off_first().map(|branch| (tree, branch.number));
        }
        Some((part, node))
    }
}

/// The number that a part is, if it is written as a tail would have it.
pub(super) fn number(part: &[u8]) -> Option<usize> {
    let is_plain = matches!(part, b"0" | [b'1'..=b'9', ..]);
    str::from_utf8(part).ok().filter(|_| is_plain)?.parse().ok()
}

impl<'a> Node<'a> {
    pub fn root(tree: &'a Branches<'a>) -> Node<'a> {
        Node { below: (!tree.leaves.is_empty()).then_some((tree, ROOT)), ..Node::default() }
    }

    /// The same path, with the variables of `tree` under it.
    pub fn with_below(self, tree: &'a Branches<'a>) -> Node<'a> {
        Node { below: Node::root(tree).below, ..self }
    }

    /// Gives the value of the path itself, and records that the JSON accounts for it.
    pub fn use_own(self) -> Option<&'a Value> {
        self.is_used.inspect(|is_used| is_used.set(true));
        self.own
    }

    /// Records that the JSON accounts for every variable under the path.
    pub fn use_below(self) -> Result<()> {
        self.find_below(|_, node| node.use_own().and(None::<()>)).map(|_| ())
    }

    /// Whether [`Node::use_own`] has been called for the path.
    pub fn is_used(self) -> bool {
        self.is_used.is_some_and(Cell::get)
    }

    /// The branch with this part, which may be empty.
    pub fn child(self, part: &[u8]) -> Node<'a> {
        let Children { tree: Some(tree), leaves, is_used, branches } = self.children() else {
            return Node::default();
        };
        let leaf = leaves.binary_search_by(|leaf| tree.part(leaf.link).cmp(part)).ok();
        let branch = branches.binary_search_by(|branch| tree.part(branch.link).cmp(part)).ok();
        Node {
            own: leaf.map(|index| leaves[index].value),
            is_used: leaf.map(|index| &is_used[index]),
            below: branch.map(|index| (tree, branches[index].number)),
        }
    }

    /// Each branch that has a variable, with its part.
    pub fn children(self) -> Children<'a> {
        let Some((tree, number)) = self.below else { return Children::default() };
        let (leaves, branches) = tree.within(number);
        Children {
            tree: Some(tree),
            leaves: &tree.leaves[leaves.clone()],
            is_used: &tree.is_used[leaves],
            branches: &tree.branches[branches],
        }
    }

    /// Visits the variables under the path in order, until `test` gives a result for one. It is
    /// given the rest of the variable's tail, and its node. That tail is returned with the result.
    pub fn find_below<T>(
        self,
        test: impl Fn(&[u8], Node<'a>) -> Option<T>,
    ) -> Result<Option<(Vec<u8>, T)>> {
        // A tail can have any number of parts, so the stack is on the heap.
        let (mut tail, mut open) = (TailPath::default(), vec![(self.children(), 0)]);
        while let Some((children, length)) = open.last_mut() {
            let Some((part, node)) = children.next() else {
                open.pop();
                continue;
            };
            tail.leave(*length);
            tail.enter(part)?;
            if let Some(found) = node.own.and_then(|_| test(tail.own(), node)) {
                return Ok(Some((memory::copy(tail.own())?, found)));
            }
            memory::list::push(&mut open, (node.children(), tail.0.len()))?;
        }
        Ok(None)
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
        self.own.is_none() && self.below.is_none()
    }
}
