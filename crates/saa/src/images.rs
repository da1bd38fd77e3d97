//! `Instore[1]`: the image of a program, which a host may keep and run later without its source.
//!
//! An image is a mark and then the source, so that every later release can run it. What makes it
//! quick is that a thread remembers the programs that it has lately been given more than once.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::sync::LazyLock;

use hashbrown::DefaultHashBuilder;
use rexx_error::{Error, Result};
use rexx_eval::LoadedProgram;
use rexx_value::memory;

use crate::strings::RxString;

const MARK: &[u8] = b"\0rexx image 1\0";

/// The most programs that a thread remembers.
const KEPT: usize = 32;

/// The size in bytes of the longest source that is remembered.
const LONGEST_KEPT: usize = 1 << 18;

struct CachedProgram {
    name: Box<[u8]>,
    source: Box<[u8]>,
    program: LoadedProgram,
}

thread_local! {
    /// The remembered programs, newest first.
    static KNOWN: RefCell<VecDeque<CachedProgram>> = const { RefCell::new(VecDeque::new()) };

    /// A direct-mapped table of the hashes of sources that have been read.
    static SEEN: RefCell<[u64; 2 * KEPT]> = const { RefCell::new([0; _]) };
}

/// The source in an image, if it is one of ours.
pub(crate) fn source_in(image: &[u8]) -> Option<&[u8]> {
    image.strip_prefix(MARK)
}

/// The image of a source, from `malloc`.
pub(crate) fn image_of(source: &[u8]) -> Result<RxString> {
    let mut image = memory::with_capacity(MARK.len() + source.len())?;
    [MARK, source].iter().for_each(|part| image.extend_from_slice(part));
    RxString::allocated(&image).ok_or_else(Error::out_of_memory)
}

/// The program with this name and source: one that is remembered, or else what `read` gives.
pub(crate) fn recall(
    name: &[u8],
    source: &[u8],
    is_image: bool,
    read: impl FnOnce() -> Result<LoadedProgram>,
) -> Result<LoadedProgram> {
    let find = |known: &RefCell<VecDeque<CachedProgram>>| {
        let is_it = |known: &&CachedProgram| *known.name == *name && *known.source == *source;
        known.borrow().iter().find(is_it).map(|known| known.program.clone())
    };
    if let Ok(Some(program)) = KNOWN.try_with(find) {
        return Ok(program);
    }
    let program = read()?;
    if source.len() <= LONGEST_KEPT && (is_image || has_been_seen(source)) {
        _ = KNOWN.try_with(|known| {
            let mut known = known.borrow_mut();
            known.truncate(KEPT - 1);
            known.push_front(CachedProgram {
                name: name.into(),
                source: source.into(),
                program: program.clone(),
            });
        });
    }
    Ok(program)
}

/// Records a source, and returns whether it was seen recently. Hosts generate many programs that
/// run once, and those must not evict the ones that run repeatedly.
fn has_been_seen(source: &[u8]) -> bool {
    static HASHER: LazyLock<DefaultHashBuilder> = LazyLock::new(Default::default);
    let hash = HASHER.hash_one(source);
    SEEN.with_borrow_mut(|seen| {
        std::mem::replace(&mut seen[hash as usize % (2 * KEPT)], hash) == hash
    })
}

/// Forgets this thread's programs.
pub(crate) fn forget() {
    _ = KNOWN.try_with(RefCell::take);
}
