//! Searching with a large pattern, in a way that a HALT or a lack of memory can stop.
//!
//! The library's last resort is a Pike VM. It takes time for every state of the pattern at every
//! byte, sets aside memory for every group in every state, and cannot be interrupted. So a costly
//! search comes here. A lazy DFA finds the match if it can do so quickly; what it cannot tell is
//! left to a Pike VM of our own, whose threads share their groups until they differ.

use std::cell::RefCell;
use std::rc::Rc;

use regex_automata::hybrid::{self, dfa::DFA};
use regex_automata::nfa::thompson::{self, NFA, State, WhichCaptures};
use regex_automata::util::primitives::{NonMaxUsize, StateID};
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::Hir;
use rexx_error::Interrupt;

use rexx_runtime::prelude::*;

/// Where a group starts or ends. Each group has two.
pub(super) type Slot = Option<NonMaxUsize>;

/// One way of matching that is still alive: its state, and the groups that it has passed.
type Thread = (StateID, Rc<[Slot]>);

pub(super) struct Stepwise {
    nfa: NFA,
    /// This is `None` for a pattern that is too large for the DFA's cache.
    dfa: Option<(hybrid::regex::Regex, RefCell<hybrid::regex::Cache>)>,
}

fn lazy_dfa(hir: &Hir, forward: NFA) -> Option<hybrid::regex::Regex> {
    // With these settings it gives up once it is building states faster than it reuses them.
    let config = DFA::config()
        .unicode_word_boundary(true)
        .minimum_cache_clear_count(Some(3))
        .minimum_bytes_per_state(Some(10));
    let reversed = NFA::config().utf8(false).reverse(true).which_captures(WhichCaptures::None);
    let reverse = NFA::compiler().configure(reversed).build_from_hir(hir).ok()?;
    let build = |config, nfa| DFA::builder().configure(config).build_from_nfa(nfa).ok();
    let forward = build(config.clone(), forward)?;
    let reverse = build(config.match_kind(MatchKind::All), reverse)?;
    Some(hybrid::regex::Regex::builder().build_from_dfas(forward, reverse))
}

impl Stepwise {
    /// The searcher, or `None` if the pattern is too big.
    pub fn new(hir: &Hir) -> Option<Stepwise> {
        let config = thompson::Config::new().utf8(false).nfa_size_limit(Some(10 << 20));
        let nfa = NFA::compiler().configure(config).build_from_hir(hir).ok()?;
        let dfa = lazy_dfa(hir, nfa.clone()).map(|dfa| {
            let cache = dfa.create_cache();
            (dfa, cache.into())
        });
        Some(Stepwise { nfa, dfa })
    }

    /// The part of `input` that the match is in, as far as the DFA can tell; or `None` if there
    /// is no match.
    pub fn narrow<'h>(&self, input: Input<'h>) -> Option<Input<'h>> {
        let Some((dfa, cache)) = &self.dfa else { return Some(input) };
        match dfa.try_search(&mut cache.borrow_mut(), &input) {
            Ok(found) => Some(input.span(found?.span()).anchored(Anchored::Yes)),
            Err(_) => Some(input),
        }
    }

    /// The groups of the match that Perl would find, if there is one.
    pub fn search(&self, input: &Input, interrupt: &Interrupt) -> Result<Option<Rc<[Slot]>>> {
        let (haystack, states) = (input.haystack(), self.nfa.states().len());
        let no_groups: Rc<[Slot]> = vec![None; self.nfa.group_info().slot_len()].into();
        // For each state, the offset at which it was last reached.
        let mut reached_at = memory::list::with_capacity(states)?;
        reached_at.resize(states, usize::MAX);
        // Threads are listed by preference, and `pending` has the most preferred on top.
        let (mut pending, mut next, mut found) = (Vec::<Thread>::new(), Vec::new(), None);
        for at in input.start()..=input.end() {
            interrupt.check()?;
            if found.is_none() && (at == input.start() || !input.get_anchored().is_anchored()) {
                memory::list::push(&mut next, (self.nfa.start_anchored(), no_groups.clone()))?;
            }
            if next.is_empty() {
                break;
            }
            std::mem::swap(&mut pending, &mut next);
            pending.reverse();
            let byte = haystack[..input.end()].get(at).copied();
            while let Some((id, mut groups)) = pending.pop() {
                if std::mem::replace(&mut reached_at[id.as_usize()], at) == at {
                    continue;
                }
                let mut follow = |id, groups| memory::list::push(&mut pending, (id, groups));
                let after_byte = match self.nfa.state(id) {
                    State::ByteRange { trans } => {
                        byte.filter(|&byte| trans.matches_byte(byte)).map(|_| trans.next)
                    }
                    State::Sparse(ranges) => byte.and_then(|byte| ranges.matches_byte(byte)),
                    State::Dense(table) => byte.and_then(|byte| table.matches_byte(byte)),
                    State::Look { look, next } => {
                        if self.nfa.look_matcher().matches(*look, haystack, at) {
                            follow(*next, groups)?;
                        }
                        continue;
                    }
                    State::Union { alternates } => {
                        alternates.iter().rev().try_for_each(|&id| follow(id, groups.clone()))?;
                        continue;
                    }
                    State::BinaryUnion { alt1, alt2 } => {
                        follow(*alt2, groups.clone())?;
                        follow(*alt1, groups)?;
                        continue;
                    }
                    State::Capture { next, slot, .. } => {
                        if Rc::strong_count(&groups) > 1 {
                            memory::expect(size_of_val(&*groups))?;
                        }
                        Rc::make_mut(&mut groups)[slot.as_usize()] = NonMaxUsize::new(at);
                        follow(*next, groups)?;
                        continue;
                    }
                    State::Match { .. } => {
                        // Only a thread that is preferred to this one can still replace it.
                        found = Some(groups);
                        pending.clear();
                        break;
                    }
                    State::Fail => None,
                };
                if let Some(id) = after_byte {
                    memory::list::push(&mut next, (id, groups))?;
                }
            }
        }
        Ok(found)
    }
}

#[cfg(test)]
mod tests {
    use regex_automata::meta::Regex;

    use super::*;

    #[test]
    fn the_groups_are_those_that_the_library_finds() {
        const PARTS: &[&str] =
            &["a", "b", ".", "(a|ab)", "(b*)", "(|a)", "(?:^|b)", r"(?:\b)", "($)", " "];
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..1500 {
            let mut part = || {
                let times = ["", "", "*", "+?", "?", "{2}"][random.usize(..6)];
                format!("{}{times}", PARTS[random.usize(..PARTS.len())])
            };
            let pattern = format!("({}{}|{})+{}", part(), part(), part(), part());
            let text: Vec<u8> =
                (0..random.usize(..9)).map(|_| b"aab "[random.usize(..4)]).collect();
            let input = Input::new(&text).range(random.usize(..=text.len())..);
            let library = Regex::new(&pattern).unwrap();
            let mut expected = library.create_captures();
            library.search_captures(&input, &mut expected);
            let expected = expected.is_match().then(|| expected.slots());
            let ours = Stepwise::new(&regex_syntax::parse(&pattern).unwrap()).unwrap();
            let search = |input: Input| ours.search(&input, &Interrupt::default()).unwrap();
            assert_eq!(search(input.clone()).as_deref(), expected, "{pattern} in {input:?}");
            assert_eq!(ours.narrow(input).and_then(search).as_deref(), expected, "{pattern}");
        }
    }
}
