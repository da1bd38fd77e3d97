//! Decimal arithmetic as section 7.4.10 of the standard defines it, and number formatting.
//!
//! [`Word`] is the quick path for numbers that fit a machine word; it declines whatever it
//! cannot do exactly as [`Arithmetic`] does on a [`Decimal`].

mod arithmetic;
mod decimal;
pub mod eight_digits;
mod format;
pub mod math;
mod natural;
mod numeric;
mod radix;
mod read;
mod word;

pub use arithmetic::{Arithmetic, Fault, Operator, Outcome};
pub use decimal::Decimal;
pub use format::{Layout, LayoutFault};
pub use numeric::{Form, Numeric};
pub use radix::read_radix_string;
pub use read::{Numeral, is_blank};
pub use word::{Word, WordText};
