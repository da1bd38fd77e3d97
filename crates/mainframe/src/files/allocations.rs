//! DD names, and what each stands for.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::io::ErrorKind;
use std::path::PathBuf;

use rexx_runtime::RunningProgram;

use super::catalog::Catalog;
use super::data_set::DataSet;
use super::records::Target;
use super::{disk, layouts};
use crate::failure::{Done, Failure};

#[derive(Clone)]
pub struct Allocation {
    pub target: Target,
    /// The names of its files, if they are data sets.
    pub data_sets: Vec<DataSet>,
    /// What is removed when it is freed.
    pub doomed: Vec<PathBuf>,
    pub kind: AllocationKind,
}

/// What was allocated, as far as that limits what FREE may do with it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AllocationKind {
    /// Data sets of which at least one has the status SHR. FREE cannot ask to delete them.
    Shared,
    /// A file that PATH names. Only PATHDISP says whether it is deleted.
    Path,
    Other,
}

impl Allocation {
    /// An allocation that has no data set's name, and deletes nothing when it is freed.
    pub fn of(target: Target) -> Allocation {
        let kind = AllocationKind::Other;
        Allocation { target, data_sets: Vec::new(), doomed: Vec::new(), kind }
    }

    /// A temporary data set that is in the catalog, so that it can be allocated by its name.
    pub fn scratch(program: &mut dyn RunningProgram, is_library: bool) -> Done<Allocation> {
        let (data_set, path) = DataSet::scratch(program, is_library)?;
        let (target, data_sets) = (Target::file(path.clone()), vec![data_set]);
        Ok(Allocation { data_sets, doomed: vec![path], ..Allocation::of(target) })
    }

    pub fn dispose(self) -> io::Result<()> {
        self.doomed.iter().try_for_each(|path| match disk::remove(path) {
            Err(failure) if failure.kind() == ErrorKind::NotFound => Ok(()),
            removed => removed,
        })
    }
}

#[derive(Default)]
pub struct Allocations {
    pub by_name: BTreeMap<String, Allocation>,
    /// The names that ALLOCATE has tried to give, or FREE has taken. No variable or path is meant
    /// by one of these, so that a failed allocation does not send the output somewhere else.
    pub claimed: BTreeSet<String>,
}

impl Allocations {
    /// What a DD name is allocated to, or else the path in the variable `DD_name`.
    pub fn find(program: &mut dyn RunningProgram, name: &str) -> Done<Option<Allocation>> {
        let allocations = program.state().part::<Allocations>();
        if allocations.by_name.contains_key(name) || allocations.claimed.contains(name) {
            return Ok(allocations.by_name.get(name).cloned());
        }
        let value = program.streams().process.variable(format!("DD_{name}").as_bytes());
        let Some(value) = value.filter(|value| !value.is_empty()) else { return Ok(None) };
        let path = program.streams().process.qualified(&value);
        let data_sets = DataSet::at(&Catalog::new(program.streams()), &path).into_iter().collect();
        let target = Target { layout: layouts::of(program, &path)?, ..Target::file(path) };
        Ok(Some(Allocation { data_sets, ..Allocation::of(target) }))
    }

    pub fn target(program: &mut dyn RunningProgram, name: &str) -> Done<Option<Target>> {
        Ok(Allocations::find(program, name)?.map(|allocation| allocation.target))
    }

    /// What ALLOCATE has given a name to, for a command that would otherwise take it as a path.
    pub fn given(&self, name: &str) -> Done<Option<Target>> {
        match self.by_name.get(name) {
            None if self.claimed.contains(name) => {
                Err(Failure::System(format!("the file {name} is not allocated")))
            }
            found => Ok(found.map(|allocation| allocation.target.clone())),
        }
    }

    /// A DD name that is not in use.
    pub fn unused_name(&self) -> String {
        let mut names = (self.by_name.len() + 1..).map(|number| format!("SYS{number:05}"));
        names.find(|name| !self.by_name.contains_key(name)).unwrap_or_default()
    }

    /// Frees them all, and gives a message for each that could not be deleted.
    pub fn free_all(&mut self) -> Vec<String> {
        let failure = |(name, allocation): (String, Allocation)| {
            let why = rexx_streams::reason(&allocation.dispose().err()?);
            Some(format!("cannot delete {name}: {why}"))
        };
        std::mem::take(&mut self.by_name).into_iter().filter_map(failure).collect()
    }
}

impl Drop for Allocations {
    fn drop(&mut self) {
        self.free_all();
    }
}
