//! Decimal arithmetic as section 7.4.10 of the standard defines it, and number formatting.
//!
//! Each rule (aligning, rounding, laying out) is written once, for a [`Number`] with any
//! [`Coefficient`]. A [`Binary`] coefficient is one, two or four machine words and never
//! allocates; a [`Natural`] is as long as it needs to be. Work that a coefficient cannot hold
//! fails with [`DecimalFault::NoRoom`], and the caller tries a wider one. For a `Natural` that
//! fault means that memory has run out.
//!
//! [`Word`] is the form in which a value holds a small number. It does exact arithmetic itself
//! and leaves all rounding to the rules.

mod arithmetic;
mod binary;
mod coefficient;
pub mod eight_digits;
mod fault;
mod format;
pub mod math;
mod natural;
mod number;
mod numeric;
mod radix;
mod read;
mod word;

pub use arithmetic::{Arithmetic, ArithmeticOperator};
pub use binary::Binary;
pub use coefficient::Coefficient;
pub use fault::{DecimalFault, DecimalResult, Halt, NeverHalt};
pub use format::{Figures, FormatLayout, LayoutFault};
pub use natural::Natural;
pub use number::{Decimal, Number};
pub use numeric::{ExponentForm, Numeric};
pub use radix::{RadixString, read_radix_string};
pub use read::{Numeral, is_blank};
pub use word::Word;
