//! The `--format` option, which reformats scripts in place.

use std::io::{self, Write};

use rexx_error::{Result, error};
use rexx_streams::{reason, replace_file};

use crate::options::Options;
use crate::report;
use crate::script::Script;

/// Formats each script, or with `--check` lists those that need it, and gives the exit status.
pub(crate) fn format(options: &Options, scripts: &[Script]) -> u8 {
    let fails =
        |script: &&Script| !format_one(options, script).inspect_err(report::error).unwrap_or(false);
    u8::from(scripts.iter().filter(fails).count() > 0)
}

/// Formats or checks one script, and returns whether it ends up correctly formatted.
fn format_one(options: &Options, script: &Script) -> Result<bool> {
    let (bytes, path) = script.read()?;
    let saved = script.decode(bytes.clone(), options.setup.dialect)?;
    let files = options.setup.files(path.clone());
    let formatted = rexx_analysis::format_file(&saved, &options.setup.context(&files))?;
    let (name, is_same) = (script.name().display(), formatted == bytes);
    let written = match path {
        _ if options.checks && is_same => Ok(()),
        _ if options.checks => writeln!(io::stdout(), "{name}"),
        Some(_) if is_same => Ok(()),
        Some(_) if options.restricted => return Err(error!(95, 1, format!("formatting {name}"))),
        Some(path) => replace_file(&path, &formatted),
        None => io::stdout().write_all(&formatted).and_then(|()| io::stdout().flush()),
    };
    if let Err(failure) = &written {
        report::plain(&format!("rexx: cannot write {name}: {}", reason(failure)));
    }
    Ok(written.is_ok() && (is_same || !options.checks))
}
