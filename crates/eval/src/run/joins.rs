//! Concatenation, and assignments that append.

use rexx_error::{Result, limits};
use rexx_parser::ast::Operator;
use rexx_value::{Coercion, Gathered, Str, Value};

use crate::machine::Machine;
use crate::tree::{Chain, Operand, Target};

impl Machine {
    #[inline(never)]
    pub extern "C-unwind" fn join(&mut self, chain: &Chain) -> Result<Value> {
        let first = self.argument(&chain.first.expr)?.into_str();
        let mut gathered = Gathered::new(first.string_type());
        if !gathered.push(false, &first) {
            return self.join_onto(first, None, &chain.rest);
        }
        for (index, (operator, operand)) in chain.rest.iter().enumerate() {
            let piece = self.argument(&operand.expr)?.into_str();
            if !gathered.push(*operator == Operator::Blank, &piece) {
                return self.join_onto(gathered.finish(), Some(piece), &chain.rest[index..]);
            }
        }
        Ok(gathered.finish().into())
    }

    /// Joins pieces of any length and type, of which the `next` may have been evaluated.
    #[inline(never)]
    extern "C-unwind" fn join_onto(
        &mut self,
        mut joined: Str,
        mut next: Option<Str>,
        pieces: &[(Operator, Operand)],
    ) -> Result<Value> {
        for (operator, operand) in pieces {
            let piece = match next.take() {
                Some(piece) => piece,
                None => self.argument(&operand.expr)?.into_str(),
            };
            self.concatenate(&mut joined, *operator == Operator::Blank, piece)
                .map_err(|fault| fault.at(operand.span))?;
        }
        Ok(joined.into())
    }

    /// `target = target || ...`. The variable lets go of its string once every piece is known.
    #[inline(never)]
    pub fn append(&mut self, target: &Target, chain: &Chain) -> Result<()> {
        let mut joined = self.operand(&chain.first.expr)?.into_str();
        let (Target::Simple(slot), [(operator, operand)]) = (target, &chain.rest[..]) else {
            return self.append_pieces(target, joined, &chain.rest);
        };
        let piece = self.argument(&operand.expr)?.into_str();
        // If the piece is refused, the variable must still have its old value.
        let lets_go =
            self.suits(&joined, &piece) && joined.len() + piece.len() < limits::STRING_BYTES;
        if lets_go {
            self.context.variables.simple.set(*slot, None);
        }
        let outcome = self.concatenate(&mut joined, *operator == Operator::Blank, piece);
        if outcome.is_ok() || lets_go {
            self.set_simple(*slot, joined.into());
        }
        outcome.map_err(|fault| fault.at(operand.span))
    }

    #[inline(never)]
    fn append_pieces(
        &mut self,
        target: &Target,
        mut joined: Str,
        pieces: &[(Operator, Operand)],
    ) -> Result<()> {
        let base = self.stack.len();
        let (mut length, mut may_be_refused) = (joined.len(), false);
        for (operator, operand) in pieces {
            let piece = self.operand(&operand.expr)?.into_str();
            length += usize::from(*operator == Operator::Blank) + piece.len();
            may_be_refused |= !self.suits(&joined, &piece);
            self.stack.push(Some(piece.into()));
        }
        let lets_go = !may_be_refused && length <= limits::STRING_BYTES;
        if lets_go {
            self.release(target)?;
        }
        let mut outcome = Ok(());
        for (index, (operator, operand)) in pieces.iter().enumerate() {
            let piece = self.stack[base + index].take().unwrap_or_default().into_str();
            if outcome.is_ok() {
                outcome = self
                    .concatenate(&mut joined, *operator == Operator::Blank, piece)
                    .map_err(|fault| fault.at(operand.span));
            }
        }
        self.stack.truncate(base);
        if outcome.is_ok() || lets_go {
            self.set(target, joined.into())?;
        }
        outcome
    }

    /// Whether the type of a piece is sure not to be refused.
    #[inline(always)]
    fn suits(&self, joined: &Str, piece: &Str) -> bool {
        piece.string_type() == joined.string_type()
            || self.context.coercion == Coercion::Promote
                && joined.string_type().is_unicode()
                && piece.text().is_ok()
    }

    #[inline(always)]
    pub fn concatenate(&self, joined: &mut Str, blank: bool, piece: Str) -> Result<()> {
        if joined.string_type() == piece.string_type() {
            joined.append(blank, &piece)
        } else {
            self.concatenate_mixed(joined, blank, piece)
        }
    }

    #[inline(never)]
    fn concatenate_mixed(&self, joined: &mut Str, blank: bool, piece: Str) -> Result<()> {
        let string_type = self.result_type(joined.as_value(), piece.as_value())?;
        if joined.string_type() != string_type {
            *joined = joined.clone().convert(string_type)?;
        }
        joined.append(blank, &piece.convert(string_type)?)
    }
}
