//! The functions with which a program loads, drops and asks about packages of external functions.

use rexx_runtime::OverriddenBy;
use rexx_runtime::native::NativeLoader;
use rexx_runtime::prelude::*;

/// The libraries whose functions are built in.
const BUILT_IN: [&str; 4] = ["REGUTIL", "REXXUTIL", "RXMATH", "RXSOCK"];

pub(crate) static FAMILY: Family = Family {
    title: "Function packages",
    reference: include_str!("../reference/function-packages.md"),
    functions: &[
        extra("RXFUNCADD", 2, &[plain("name"), plain("library"), plain("entry")], add),
        extra("RXFUNCDROP", 1, &[plain("name")], drop),
        added("RXFUNCERRMSG", 0, &[], |call| {
            let reason = call.program.state().part::<Packages>().reason.clone();
            call.text(reason)
        }),
        extra("RXFUNCQUERY", 1, &[plain("name")], |call| {
            let is_known = is_known(call);
            call.logical(!is_known)
        }),
    ],
};

#[derive(Default)]
struct Packages {
    reason: String,
}

fn is_known(call: &Call) -> bool {
    let name = call.arguments.keyword(0);
    call.program.registry().function(name.as_bytes()).is_some()
        || call.program.is_registered(name.as_bytes())
}

/// Whether the function is already available and is the one that the program asks for. A function
/// that this interpreter has added gives way to a library's, as it does to any external routine.
fn needs_no_library(call: &Call) -> bool {
    let name = call.arguments.keyword(0);
    let is_ours = || BUILT_IN.contains(&call.arguments.keyword(1).as_str());
    call.program.is_registered(name.as_bytes())
        || call.program.registry().function(name.as_bytes()).is_some_and(|function| {
            function.overridden_by != OverriddenBy::AnyExternal || is_ours()
        })
}

fn add(call: &mut Call) -> Result<Value> {
    let (name, library) = (call.arguments.bytes(0).trim_ascii(), call.arguments.bytes(1));
    let entry = call.arguments.optional(2).map_or(name, Str::bytes);
    // The system's loader does not know the program's own current directory.
    let is_path = library.iter().any(|&byte| std::path::is_separator(byte.into()));
    let path = is_path.then(|| call.program.streams().process.qualified(library));
    let library = path.as_ref().map_or(library, |path| path.as_os_str().as_encoded_bytes());
    let loader = *call.program.state().part::<Option<NativeLoader>>();
    let outcome = match loader {
        _ if needs_no_library(call) => Ok(()),
        _ if [name, library, entry].iter().any(|part| part.len() > rexx_streams::LONGEST_NAME) => {
            Err("the name is too long".into())
        }
        None => Err("this program does not load libraries".into()),
        Some(NativeLoader { load, .. }) => call.permit().map(|()| load(name, library, entry))?,
    };
    let reason = outcome.err().filter(|_| !is_known(call));
    let has_failed = reason.is_some();
    call.program.state().part::<Packages>().reason = reason.unwrap_or_default();
    call.logical(has_failed)
}

fn drop(call: &mut Call) -> Result<Value> {
    let (name, was_known) = (call.arguments.bytes(0).trim_ascii(), is_known(call));
    if was_known
        && let Some(NativeLoader { unload, .. }) =
            *call.program.state().part::<Option<NativeLoader>>()
    {
        unload(name);
    }
    call.logical(!was_known)
}
