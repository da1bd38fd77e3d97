//! The places in a program that coverage and profiling measure.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use hashbrown::HashMap;
use rexx_error::{Location, Span};

/// The number of a clause or routine that is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SiteId(u32);

impl SiteId {
    /// The number of everything that is not measured.
    pub const NONE: SiteId = SiteId(u32::MAX);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A clause or routine, with what has been measured there.
#[derive(Clone, Debug)]
pub struct Site {
    /// The clause, or the start of the routine.
    pub location: Location,
    /// The absolute path of its file, if it is in one.
    pub path: Option<Arc<Path>>,
    /// The name of the routine, or `None` for a clause. A file's main code has the file's name.
    pub routine: Option<String>,
    /// The number of times that the clause began, or that the routine was called.
    pub count: u64,
    /// The time spent in the clause, apart from the routines that it called.
    pub time: Duration,
}

/// The identity of a text that has sites.
#[derive(PartialEq, Eq, Hash)]
enum Origin {
    File(PathBuf),
    /// The address of a source that is not a file. Its sites keep it alive, so no other has it.
    Memory(usize),
}

/// All the sites, indexed by [`SiteId`]. A file that is read again gets the sites that it had.
#[derive(Default)]
pub(crate) struct Sites {
    all: Vec<Site>,
    /// The site at each line and range of offsets of each text.
    known: HashMap<Origin, HashMap<(usize, u32, u32), SiteId>>,
}

impl Sites {
    /// Returns the site of a clause, or of a routine if it is given a name.
    pub fn site(
        &mut self,
        location: &Location,
        path: Option<&Path>,
        routine: Option<String>,
    ) -> SiteId {
        let in_memory = || Origin::Memory(Arc::as_ptr(&location.source).addr());
        let origin = path.map_or_else(in_memory, |path| Origin::File(path.into()));
        let Span { start, end } = location.span;
        let in_text = self.known.entry(origin).or_default();
        *in_text.entry((location.line(), start, end)).or_insert_with(|| {
            let (location, path) = (location.clone(), path.map(Arc::from));
            self.all.push(Site { location, path, routine, count: 0, time: Duration::ZERO });
            SiteId(self.all.len() as u32 - 1)
        })
    }

    pub fn all_mut(&mut self) -> &mut [Site] {
        &mut self.all
    }
}
