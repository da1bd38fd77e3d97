//! A computed number that does not fit in the value itself.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use rexx_decimal::{
    Binary, Coefficient, Decimal, DecimalFault, DecimalResult, ExponentForm, Natural, Number,
    Numeric,
};

use super::spell::{room_for, spell_many};
use crate::{Str, StringType, Value};

/// The widest number that needs no allocation.
pub(super) type Fixed = Number<Binary<4>>;

/// The most freed blocks that are kept for reuse.
const SPARES: usize = 32;

thread_local! {
    /// Results come and go so often that the allocator would cost more than the arithmetic.
    static SPARE: RefCell<Vec<Rc<Big>>> = const { RefCell::new(Vec::new()) };
}

/// A computed number, with its spelling cached once that is wanted.
///
/// A coefficient of up to four words is held in the block itself, and such blocks are reused
/// through a free list. A longer coefficient has its own allocation.
pub(crate) struct Big {
    held: Held,
    form: ExponentForm,
    spelling: OnceCell<Str>,
}

enum Held {
    Fixed(Fixed),
    /// A number with a long coefficient. Spelling must not fail, so the memory for its characters
    /// is reserved in advance.
    Long(Decimal, Cell<Vec<u8>>),
}

/// A coefficient that a value can hold.
pub trait Storable: Coefficient {
    /// Makes a value that holds `number`, to be spelled in this exponent form.
    fn store(
        number: Number<Self>,
        form: ExponentForm,
        string_type: StringType,
    ) -> DecimalResult<Value>;
}

impl<const WORDS: usize> Storable for Binary<WORDS> {
    #[inline(always)]
    fn store(
        number: Number<Self>,
        form: ExponentForm,
        string_type: StringType,
    ) -> DecimalResult<Value> {
        let mut block = Big::spare();
        let Some(Big { held: Held::Fixed(place), form: its_form, .. }) = Rc::get_mut(&mut block)
        else {
            unreachable!("a spare block is fixed, and has one owner")
        };
        (*place, *its_form) = (number.resized().ok_or(DecimalFault::NoRoom)?, form);
        Ok(Value::from_big(block, string_type))
    }
}

impl Storable for Natural {
    #[inline]
    fn store(number: Decimal, form: ExponentForm, string_type: StringType) -> DecimalResult<Value> {
        let room = room_for(&number.figures(form))?.into();
        Ok(Value::from_big(Big::new(Held::Long(number, room), form), string_type))
    }
}

impl Value {
    /// Makes a value from a result of arithmetic under these settings. It fails only for lack of
    /// memory.
    #[inline(always)]
    pub fn from_number<C: Storable>(
        number: Number<C>,
        numeric: &Numeric,
        string_type: StringType,
    ) -> DecimalResult<Value> {
        let number = number.in_notation(numeric)?;
        match number.to_word_in(numeric.form()) {
            Some(word) => Ok(Value::from_word(word, string_type)),
            None => C::store(number, numeric.form(), string_type),
        }
    }
}

impl Big {
    #[inline]
    fn new(held: Held, form: ExponentForm) -> Rc<Big> {
        Rc::new(Big { held, form, spelling: OnceCell::new() })
    }

    /// Returns an unshared block that holds an arbitrary fixed-size number and no spelling.
    #[inline(never)]
    fn spare() -> Rc<Big> {
        let spare = SPARE.try_with(|spares| spares.borrow_mut().pop()).ok().flatten();
        spare.unwrap_or_else(|| Big::new(Held::Fixed(Fixed::default()), ExponentForm::Scientific))
    }

    /// Releases the last reference to a block, which may be kept for reuse.
    #[inline(never)]
    pub fn recycle(block: Rc<Big>) {
        if block.fixed().is_some() && block.spelling.get().is_none() {
            // While the thread is ending there are no spares, and the block is simply freed.
            let _ = SPARE.try_with(|spares| {
                let mut spares = spares.borrow_mut();
                if spares.len() < SPARES {
                    spares.push(block);
                }
            });
        }
    }

    #[inline(always)]
    pub(super) fn fixed(&self) -> Option<&Fixed> {
        if let Held::Fixed(number) = &self.held { Some(number) } else { None }
    }

    pub(super) fn decimal(&self) -> Cow<'_, Decimal> {
        match &self.held {
            Held::Fixed(number) => Cow::Owned(number.to_decimal()),
            Held::Long(number, _) => Cow::Borrowed(number),
        }
    }

    pub(super) fn spelling(&self, string_type: StringType) -> Str {
        let spell = || match &self.held {
            Held::Fixed(number) => spell_many(&number.figures(self.form), Vec::new(), string_type),
            Held::Long(number, room) => {
                spell_many(&number.figures(self.form), room.take(), string_type)
            }
        };
        self.spelling.get_or_init(spell).clone().retagged(string_type, false)
    }
}
