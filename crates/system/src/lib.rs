//! The functions that other interpreters and their libraries provide: those of Regina, RegUtil,
//! RexxUtil, RxMath and RxSock. Most of them reach the operating system.

mod arexx;
mod assertions;
mod file_calls;
mod file_times;
mod file_tree;
mod files;
mod ini;
mod machine;
mod packages;
mod process;
mod regutil;
mod rxmath;
mod semaphores;
mod sockets;
mod stems;
mod terminal;
mod transfer;
mod variables;
mod wildcards;

use rexx_runtime::Family;

static FAMILIES: &[&Family] = &[
    &process::FAMILY,
    &packages::FAMILY,
    &files::FAMILY,
    &file_times::FAMILY,
    &machine::FAMILY,
    &terminal::FAMILY,
    &arexx::strings::FAMILY,
    &arexx::files::FAMILY,
    &stems::FAMILY,
    &regutil::stems::FAMILY,
    &regutil::code_pages::FAMILY,
    &rxmath::FAMILY,
    &regutil::math::FAMILY,
    &variables::FAMILY,
    &assertions::FAMILY,
    &ini::FAMILY,
    &semaphores::FAMILY,
    &sockets::FAMILY,
];

/// Adds the package to a registry.
pub fn register(registry: &mut rexx_runtime::Registry) {
    registry.add_families(FAMILIES);
}
