//! A file's permissions, in octal.

use rexx_runtime::prelude::*;
use rexx_streams::os;

use super::names::{named_path, or_cannot};

/// Reads permissions that are written in octal, in the argument at `index`.
pub(super) fn parse_mode(call: &Call, index: usize, written: &[u8]) -> Result<u32> {
    let digits = str::from_utf8(written).ok().filter(|digits| !digits.starts_with('+'));
    let mode = digits.and_then(|digits| u32::from_str_radix(digits, 8).ok());
    match (mode.filter(|&mode| mode <= 0o7777), os::ONLY_MODES) {
        (None, _) => Err(call.argument_error(index, "a mode must be in octal, from 0 to 7777")),
        (Some(mode), Some(only @ [first, second])) if !only.contains(&mode) => {
            let problem = format!("this system has only the modes {first:o} and {second:o}");
            Err(call.argument_error(index, problem))
        }
        (Some(mode), _) => Ok(mode),
    }
}

pub(super) fn file_mode(call: &mut Call) -> Result<Value> {
    let mut new = None;
    if call.arguments.has(1) {
        call.permit()?;
        new = Some(parse_mode(call, 1, call.arguments.bytes(1).trim_ascii())?);
    }
    let path = named_path(call)?;
    let old = or_cannot(call, "find the mode of", path.metadata().map_err(Into::into))?;
    if let Some(new) = new {
        or_cannot(call, "set the mode of", os::set_mode(&path, new).map_err(Into::into))?;
    }
    call.text(format!("{:03o}", os::mode_of(&old)))
}
