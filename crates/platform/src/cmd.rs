//! Recognizing the `cmd.exe` commands that change the directory or an environment variable.
//!
//! Each command runs in a new `cmd.exe`, so the effect of `cd` or `set` would end with it. On OS/2
//! the effect lasts, and programs rely on that. This module parses such commands, so that the
//! interpreter can carry them out itself.

use crate::NameRules;
use crate::quoting::NOTHING;

/// A command that is only a change to the directory or to a variable.
#[derive(Debug, PartialEq, Eq)]
pub enum LastingCommand {
    /// `cd`, `chdir`, or a drive's letter and colon.
    ChangeDirectory {
        /// The new directory.
        path: Vec<u8>,
        /// Whether its drive becomes the current one.
        changes_drive: bool,
    },
    /// `set` or `path`. An empty value removes the variable.
    Set {
        /// The variable's name.
        name: Vec<u8>,
        /// Its new value.
        value: Vec<u8>,
    },
    /// A form whose effect would end with `cmd.exe`, but which the interpreter cannot carry out.
    Unsupported(&'static str),
}

impl LastingCommand {
    /// Parses a command that only changes the directory or a variable, and returns `None` for any
    /// other. The flag is true if the command redirects standard error. `variable` supplies the
    /// value for a `%name%`.
    pub fn read(
        text: &[u8],
        variable: impl Fn(&[u8]) -> Option<Vec<u8>>,
    ) -> Option<(LastingCommand, bool)> {
        let text = text.trim_ascii_start();
        let (text, is_quiet) = without_silencing(text.strip_prefix(b"@").unwrap_or(text));
        let verb_length = text.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        let (verb, operands) = text.split_at(verb_length);
        let read = match (&verb.to_ascii_lowercase()[..], operands) {
            ([_], [b':', rest @ ..]) if rest.trim_ascii().is_empty() => {
                let path = text[..2].to_vec();
                return Some((Self::ChangeDirectory { path, changes_drive: true }, is_quiet));
            }
            (b"cd" | b"chdir", [b' ' | b'\t' | b'.' | b'\\' | b'/' | b'"', ..]) => change_directory,
            (b"set", [b' ' | b'\t', ..]) => set,
            (b"path", [b' ' | b'\t' | b'=', ..]) => path,
            _ => return None,
        };
        let (operands, has_edit) = expanded(operands, variable);
        let command = read(unescaped(&operands)?.trim_ascii_start())?;
        Some((if has_edit { Self::Unsupported("%name:...%") } else { command }, is_quiet))
    }
}

/// Strips trailing redirections such as `>nul`, and returns whether one was of standard error.
fn without_silencing(mut text: &[u8]) -> (&[u8], bool) {
    let mut is_quiet = false;
    loop {
        let trimmed = text.trim_ascii_end();
        let ends = [" 2>&1", " 2>nul", " 2> nul", " 1>nul", ">nul", "> nul"];
        let Some(end) = ends.iter().find(|end| {
            let start = trimmed.len().saturating_sub(end.len());
            trimmed[start..].eq_ignore_ascii_case(end.as_bytes())
        }) else {
            return (text, is_quiet);
        };
        is_quiet |= end.starts_with(" 2");
        text = trimmed[..trimmed.len() - end.len()].trim_ascii_end();
    }
}

/// Replaces each `%name%` that has a value. The flag is true if the text uses the `%name:...%`
/// syntax for substrings and substitution, which is not supported.
fn expanded(text: &[u8], variable: impl Fn(&[u8]) -> Option<Vec<u8>>) -> (Vec<u8>, bool) {
    let mut pieces = text.split(|&byte| byte == b'%').peekable();
    let (mut result, mut has_edit) = (pieces.next().unwrap_or_default().to_vec(), false);
    while let Some(name) = pieces.next() {
        let is_closed = pieces.peek().is_some();
        let value = if name == NOTHING { Some(Vec::new()) } else { variable(name) };
        if let Some(value) = value.filter(|_| is_closed) {
            result.extend(value.iter().chain(pieces.next().unwrap_or_default()));
        } else {
            let before_colon = name.split(|&byte| byte == b':').next().unwrap_or_default();
            has_edit |= is_closed && variable(before_colon).is_some();
            result.extend(b"%".iter().chain(name));
        }
    }
    (result, has_edit)
}

/// Removes the carets that escape characters. Returns `None` if the text holds more than one
/// command, or a redirection.
fn unescaped(text: &[u8]) -> Option<Vec<u8>> {
    let (mut bytes, mut result, mut is_quoted) = (text.iter(), Vec::new(), false);
    while let Some(&byte) = bytes.next() {
        is_quoted ^= byte == b'"';
        match byte {
            b'\r' | b'\n' => return None,
            b'&' | b'|' | b'<' | b'>' if !is_quoted => return None,
            b'^' if !is_quoted => result.extend(bytes.next()),
            _ => result.push(byte),
        }
    }
    Some(result)
}

fn change_directory(operands: &[u8]) -> Option<LastingCommand> {
    let (changes_drive, rest) = match operands {
        [b'/', b'?', ..] => return None,
        [b'/', b'd' | b'D', rest @ ..] if matches!(rest, [] | [b' ' | b'"', ..]) => (true, rest),
        _ => (false, operands),
    };
    let path: Vec<u8> = rest.trim_ascii().iter().copied().filter(|&byte| byte != b'"').collect();
    // With no directory, or only a drive, `cd` just displays the current directory.
    let shows =
        path.is_empty() || !changes_drive && path.len() == NameRules::Dos.drive_length(&path);
    (!shows).then_some(LastingCommand::ChangeDirectory { path, changes_drive })
}

fn set(operands: &[u8]) -> Option<LastingCommand> {
    let setting = match operands {
        [b'"', rest @ ..] => {
            &rest[..rest.iter().rposition(|&byte| byte == b'"').unwrap_or(rest.len())]
        }
        _ => operands,
    };
    let (name, value) = setting.split_at(setting.iter().position(|&byte| byte == b'=')?);
    Some(match name {
        // `set /p =text` is how a batch file writes part of a line.
        [b'/', _, rest @ ..] if rest.iter().all(|byte| b" \"".contains(byte)) => return None,
        [b'/', ..] => LastingCommand::Unsupported("set /a or /p"),
        [] => return None,
        _ => LastingCommand::Set { name: name.to_vec(), value: value[1..].to_vec() },
    })
}

fn path(operands: &[u8]) -> Option<LastingCommand> {
    let value = match operands.strip_prefix(b"=").unwrap_or(operands).trim_ascii() {
        b"" | b"/?" => return None,
        b";" => b"",
        value => value,
    };
    Some(LastingCommand::Set { name: b"PATH".to_vec(), value: value.to_vec() })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<LastingCommand> {
        let variable = |name: &[u8]| (name == b"V").then(|| b"value".to_vec());
        LastingCommand::read(text.as_bytes(), variable).map(|(command, _)| command)
    }

    #[test]
    fn a_change_of_directory_is_read_in_each_spelling() {
        let to = |path: &str, changes_drive| {
            Some(LastingCommand::ChangeDirectory { path: path.into(), changes_drive })
        };
        assert_eq!(read("@CD.."), to("..", false));
        assert_eq!(read(r#"chdir /D "d:\a & b"%%cd:~,%"c" >nul 2>&1"#), to(r"d:\a & b%c", true));
        assert_eq!(read(r"cd\%V%\%none%"), to(r"\value\%none%", false));
        assert_eq!(read("d: "), to("d:", true));
    }

    #[test]
    fn a_setting_is_read_in_each_spelling() {
        let to = |name: &str, value: &str| {
            Some(LastingCommand::Set { name: name.into(), value: value.into() })
        };
        assert_eq!(read("set a=5% %V%=^& "), to("a", "5% value=& "));
        assert_eq!(read(r#"SET "a b=c&d" "#), to("a b", "c&d"));
        assert_eq!(read("set a="), to("a", ""));
        assert_eq!(read("path=%V%;x"), to("PATH", "value;x"));
        for text in ["set /a n=1", "set a=%V:~1%"] {
            assert!(matches!(read(text), Some(LastingCommand::Unsupported(_))), "{text}");
        }
    }

    #[test]
    fn any_other_command_is_left_to_the_shell() {
        for text in ["cd", "cd d:", "cd a && dir", "cdrom x", "set", "set a", "set a=b>f", "path"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
