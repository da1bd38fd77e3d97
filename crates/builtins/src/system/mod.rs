//! The functions that reach the operating system: its files, processes and queues.

mod arexx;
pub(crate) mod file_times;
mod file_tree;
pub(crate) mod files;
mod ini;
mod jobs;
mod machine;
mod packages;
mod process;
mod queues;
mod regutil;
mod semaphores;
mod sockets;
mod terminal;
mod transfer;
mod variables;
mod wildcards;

use rexx_runtime::Family;

pub(crate) static FAMILIES: &[&Family] = &[
    &process::FAMILY,
    &jobs::FAMILY,
    &packages::FAMILY,
    &queues::FAMILY,
    &files::FAMILY,
    &file_times::FAMILY,
    &machine::FAMILY,
    &terminal::FAMILY,
    &arexx::strings::FAMILY,
    &arexx::files::FAMILY,
    &regutil::stems::FAMILY,
    &regutil::code_pages::FAMILY,
    &regutil::math::FAMILY,
    &variables::FAMILY,
    &ini::FAMILY,
    &semaphores::FAMILY,
    &sockets::FAMILY,
];
