//! The names of data sets and their members.

use std::fmt;
use std::path::{Path, PathBuf};

use rexx_runtime::RunningProgram;

use super::catalog::Catalog;
use super::member_name::{check_name, is_member_name, is_name_with};
use super::pattern::fits;
use super::record_layout::RecordLayout;
use super::records::RecordFile;
use super::{disk, layouts};
use crate::failure::{CommandFailure, CommandResult, invalid, unsupported};

const LONGEST_NAME: usize = 44;

/// The fully qualified name of a data set, and optionally of a member, in upper case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataSet {
    pub(crate) name: String,
    pub(crate) member: Option<String>,
}

impl DataSet {
    /// Parses a name as TSO does, adding the prefix to one that is not in quotes.
    pub(crate) fn read(program: &mut dyn RunningProgram, written: &str) -> CommandResult<DataSet> {
        DataSet::full(&DataSet::qualified(program, written))
    }

    /// Removes a name's quotes, or adds the prefix if it has none. The name is not checked.
    pub(crate) fn qualified(program: &mut dyn RunningProgram, written: &str) -> String {
        let written = written.trim();
        if let Some(full) = written.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
            return full.into();
        }
        match crate::session::prefix(program) {
            prefix if prefix.is_empty() => written.into(),
            prefix => format!("{prefix}.{written}"),
        }
    }

    /// Parses a fully qualified name, `A.B.C` or `A.B.C(MEMBER)`, without quotes.
    pub fn full(full: &str) -> CommandResult<DataSet> {
        let full = full.trim().to_ascii_uppercase();
        let (name, member) = match full.strip_suffix(')').and_then(|rest| rest.split_once('(')) {
            Some((name, member)) => (name, Some(member.trim())),
            None => (&full[..], None),
        };
        if name.len() > LONGEST_NAME || !name.split('.').all(|part| is_name_with(part, b"-")) {
            return invalid(format!("\"{full}\" is not the name of a data set"));
        }
        if member.is_some_and(|member| member.parse::<i32>().is_ok()) {
            return unsupported(format!("the relative generation {full}"));
        }
        let member = member.map(|member| check_name(member, "member")).transpose()?;
        Ok(DataSet { name: name.to_owned(), member })
    }

    /// Returns the data set or member that is at a path, if the path is in the catalog.
    pub(crate) fn at(catalog: &Catalog, path: &Path) -> Option<DataSet> {
        let parts = path.strip_prefix(&catalog.root).ok()?.iter().map(|part| part.to_str());
        match parts.collect::<Option<Vec<_>>>()?[..] {
            [name] => DataSet::full(name).ok().filter(|found| found.member.is_none()),
            [name, member] => DataSet::full(&format!("{name}({member})")).ok(),
            _ => None,
        }
    }

    /// Lists the data sets whose leading qualifiers match `level`, in which `**` matches any number
    /// of qualifiers.
    pub(crate) fn at_level(catalog: &Catalog, level: &str) -> Vec<String> {
        let is_wanted = |name: &String| {
            let qualifiers: Vec<&str> = name.split('.').collect();
            // Each entry is a number of leading qualifiers that the pattern so far can match.
            let mut covered = vec![0];
            for wanted in level.split('.').filter(|wanted| !wanted.is_empty()) {
                let fits_at = |at: &usize| qualifiers.get(*at).is_some_and(|its| fits(its, wanted));
                covered = match covered.first() {
                    Some(&least) if wanted == "**" => (least..=qualifiers.len()).collect(),
                    _ => covered.into_iter().filter(fits_at).map(|at| at + 1).collect(),
                };
            }
            !covered.is_empty()
        };
        let paths = disk::names_in(&catalog.root).into_iter().map(|name| catalog.root.join(name));
        paths.filter_map(|path| Some(DataSet::at(catalog, &path)?.name)).filter(is_wanted).collect()
    }

    /// Creates an empty data set with an unused name, for an exec that needs to know the name.
    pub(crate) fn scratch(
        program: &mut dyn RunningProgram,
        is_library: bool,
    ) -> CommandResult<(DataSet, PathBuf)> {
        let (catalog, user) = (Catalog::new(program.streams()), crate::session::user(program));
        let mut number = 1;
        loop {
            let data_set = DataSet::full(&format!("{user}.SPFTEMP.T{number}"))?;
            let path = data_set.whole_path(&catalog)?;
            if !path.exists() {
                return disk::create(program.streams(), &path, is_library)
                    .map(|()| (data_set, path));
            }
            number += 1;
        }
    }

    /// Deletes the data set, or the member if one is named. Returns whether it existed.
    pub(crate) fn delete(&self, program: &mut dyn RunningProgram) -> CommandResult<bool> {
        disk::permit(program.streams())?;
        let path = self.path(&Catalog::new(program.streams()))?;
        if !path.exists() {
            return Ok(false);
        }
        disk::remove(&path).map_err(|failure| CommandFailure::from(failure).for_file(self))?;
        if self.member.is_none() {
            layouts::set(program, &path, RecordLayout::default())?;
        }
        Ok(true)
    }

    /// Returns the file or folder of the data set itself, ignoring any member.
    pub(crate) fn whole_path(&self, catalog: &Catalog) -> CommandResult<PathBuf> {
        catalog.entry(&catalog.root, &self.name)
    }

    /// Returns the file of the member if one is named, and otherwise the path of the data set.
    pub(crate) fn path(&self, catalog: &Catalog) -> CommandResult<PathBuf> {
        let whole = self.whole_path(catalog)?;
        self.member.as_ref().map_or(Ok(whole.clone()), |member| catalog.entry(&whole, member))
    }

    /// Returns the file to open. The data set must exist, but a member need not.
    pub fn target(&self, program: &mut dyn RunningProgram) -> CommandResult<RecordFile> {
        let catalog = Catalog::new(program.streams());
        if !self.whole_path(&catalog)?.exists() {
            return Err(CommandFailure::System(format!(
                "the data set {} is not in the catalog",
                self.name
            )));
        }
        let path = self.path(&catalog)?;
        Ok(RecordFile { layout: layouts::of(program, &path)?, ..RecordFile::file(path) })
    }

    /// Returns the sorted names of the members of the library in this folder.
    pub(crate) fn members(library: &Path) -> Vec<String> {
        let names = disk::names_in(library).into_iter();
        let members = names.filter(|name| is_member_name(name) && library.join(name).is_file());
        members.map(|name| name.to_ascii_uppercase()).collect()
    }
}

impl fmt::Display for DataSet {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.name)?;
        self.member.iter().try_for_each(|member| write!(out, "({member})"))
    }
}
