//! Files as the mainframe sees them: named its way, and made of records.

mod allocations;
mod catalog;
mod cms_name;
mod data_set;
pub mod disk;
mod edits;
pub mod layouts;
mod open;
mod records;
pub mod rows;

pub use allocations::{Allocation, AllocationKind, Allocations};
pub use catalog::{Catalog, find};
pub use cms_name::FileId;
pub use data_set::{DataSet, check_name};
pub use open::{Key, OpenFile, OpenFiles};
pub use records::{Layout, Place, Reader, Target, Writer, without_trailing_blanks};

/// Whether a name fits a pattern, in which `*` is any characters and `%` any one.
pub fn fits(name: &str, pattern: &str) -> bool {
    let (name, pattern): (Vec<char>, Vec<char>) =
        (name.chars().collect(), pattern.chars().collect());
    let (mut at, mut next, mut star) = (0, 0, None);
    while at < name.len() {
        match (pattern.get(next), star) {
            (Some('*'), _) => (star, next) = (Some((at, next + 1)), next + 1),
            (Some(&wanted), _) if wanted == '%' || wanted == name[at] => {
                (at, next) = (at + 1, next + 1)
            }
            (_, Some((from, after))) => {
                (at, next, star) = (from + 1, after, Some((from + 1, after)))
            }
            _ => return false,
        }
    }
    pattern[next..].iter().all(|&wanted| wanted == '*')
}
