//! Native packages in an interpreter that no C host has started.

use std::rc::Rc;

use rexx_eval::Session;
use rexx_runtime::PackageState;
use rexx_runtime::native::NativeLoader;

use crate::handlers::Handlers;
use crate::libraries;
use crate::registry::{self, Kind};

/// Lets the session's programs load libraries with RXFUNCADD, and call what those register.
///
/// The executable must export this crate's calls, for the libraries to find.
pub fn allow_packages(session: &mut Session) {
    session.extend(Rc::new(Handlers::default()));
    set_loader(session.context().state());
}

pub(crate) fn set_loader(library: &mut PackageState) {
    *library.part() =
        Some(NativeLoader { load: add, unload: |name| _ = registry::remove(Kind::Function, name) });
}

fn add(name: &[u8], library: &[u8], entry: &[u8]) -> Result<(), String> {
    let handler = libraries::find(library, entry).map_err(|missing| missing.to_string())?;
    registry::add(Kind::Function, name, handler, Default::default());
    Ok(())
}
