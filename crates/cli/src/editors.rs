//! Serving an editor on standard input and output.

use std::ffi::OsString;
use std::io;

use rexx_editor::{dap, lsp};
use rexx_eval::Session;
use rexx_streams::reason;

use crate::options::Options;
use crate::report;
use crate::run::run_in;
use crate::script::Script;
use crate::task::Task;

/// `--lsp`. Gives the exit status.
pub(crate) fn language_server(options: Options) -> u8 {
    let settings = lsp::ServerSettings { setup: options.setup, manual: options.assembly.manual };
    status(lsp::serve(io::stdin(), io::stdout().lock(), settings))
}

/// `--dap`. Gives the exit status, which is not the program's.
pub(crate) fn debug_adapter(options: &Options) -> u8 {
    let run = |session: &mut Session, launch: &dap::Launch| {
        let arguments = launch.args.iter().map(OsString::from).collect();
        run_in(
            session,
            &Task::Script(Script::File(launch.program.clone().into()), arguments),
            options,
        )
    };
    status(dap::serve(options.setup.clone(), run).map(|()| true))
}

fn status(has_ended_well: io::Result<bool>) -> u8 {
    let report_failure = |failure: &io::Error| report::plain(&format!("rexx: {}", reason(failure)));
    u8::from(!has_ended_well.inspect_err(report_failure).unwrap_or(false))
}
