//! The order in which a program is given the tails of a stem.

use rexx_error::Result;

use super::Stem;
use crate::{Str, View};

impl Stem {
    /// Returns the rest of each tail that is set and starts with `prefix`. Whole numbers come first
    /// in numeric order, and then the others in byte order.
    pub fn tails_in_order(&self, prefix: &[u8]) -> Result<Vec<Str>> {
        let mut tails = self.tails_under(prefix)?;
        for tail in &mut tails {
            *tail = tail.slice(prefix.len()..tail.len())?;
        }
        tails.sort_unstable_by(|left, right| {
            let (left, right) = (left.bytes(), right.bytes());
            let by_size = left.len().cmp(&right.len()).then_with(|| left.cmp(right));
            match (kind_of(left), kind_of(right)) {
                (TailKind::Negative, TailKind::Negative) => by_size.reverse(),
                (TailKind::Natural, TailKind::Natural) => by_size,
                (first, second) => first.cmp(&second).then_with(|| left.cmp(right)),
            }
        });
        Ok(tails)
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum TailKind {
    Negative,
    Natural,
    Other,
}

fn kind_of(tail: &[u8]) -> TailKind {
    let are_digits = |rest: &[u8]| rest.iter().all(u8::is_ascii_digit);
    match tail {
        [b'0'] => TailKind::Natural,
        [b'1'..=b'9', rest @ ..] if are_digits(rest) => TailKind::Natural,
        [b'-', b'1'..=b'9', rest @ ..] if are_digits(rest) => TailKind::Negative,
        _ => TailKind::Other,
    }
}
