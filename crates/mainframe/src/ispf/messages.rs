//! SETMSG and GETMSG. With no panel to wait for, a message is shown at once.

use rexx_runtime::RunningProgram;
use rexx_value::StringType;

use super::{libraries, pools};
use crate::console;
use crate::failure::{CommandResult, fail};
use crate::files::{RecordReader, check_name};
use crate::operands::{Keywords, split, unquoted};
use crate::variables::set_result;

const NOT_FOUND: i32 = 12;

/// ISPF's own messages, which only show the exec's variables.
const GENERAL: &[(&str, [&str; 2])] = &[
    ("ISRZ000 ISRZ001", ["&ZEDSMSG", "&ZEDLMSG"]),
    ("ISRZ002 ISRZ003", ["&ZERRSM", "&ZERRLM"]),
    ("ISPZ000 ISPZ001", ["&ZMSG000S", "&ZMSG000L"]),
];

/// Reads the short and long texts of a message from ISPMLIB. The member's name is the message's
/// identifier up to the second of its three digits.
fn stored(program: &mut dyn RunningProgram, id: &str) -> CommandResult<Option<[String; 2]>> {
    let numbered = id.strip_suffix(|last: char| last.is_ascii_alphabetic()).unwrap_or(id);
    let folders = libraries::folders(program, "ISPMLIB")?;
    let member = &numbered[..numbered.len().saturating_sub(1)];
    let Some(path) = libraries::search(program, &folders, member)?.filter(|path| path.is_file())
    else {
        return Ok(None);
    };
    let lines = RecordReader::all(program.streams(), &path, StringType::Bytes)?;
    let lines: Vec<_> = lines.iter().map(|line| String::from_utf8_lossy(line.bytes())).collect();
    let mut lines =
        lines.iter().map(|line| split(line)).skip_while(|words| words.first() != Some(&id));
    let quoted = |word: Option<&&str>| {
        word.filter(|word| word.starts_with(['\'', '"'])).map(|word| unquoted(word))
    };
    let Some(first) = lines.next() else { return Ok(None) };
    let mut long = String::new();
    for words in lines {
        long += &quoted(words.first()).unwrap_or_default();
        if words.last() != Some(&"+") {
            break;
        }
    }
    Ok(Some([quoted(first.get(1)).unwrap_or_default(), long]))
}

/// Returns the short and long texts of the message that MSG names, with their variables
/// substituted.
fn texts(program: &mut dyn RunningProgram, keywords: &Keywords) -> CommandResult<[Vec<u8>; 2]> {
    let id = check_name(keywords.required("MSG")?, "message")?;
    let general = crate::words::look_up(&id, GENERAL).map(|texts| texts.map(String::from));
    let Some([short, long]) = stored(program, &id)?.or(general) else {
        return fail(NOT_FOUND, format!("the message {id} is not in ISPMLIB"));
    };
    Ok([
        pools::substituted(program, short.as_bytes(), b"&")?,
        pools::substituted(program, long.as_bytes(), b"&")?,
    ])
}

/// Runs SETMSG, which displays a message.
pub(super) fn set(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let texts = texts(program, &Keywords::read(operands, "MSG= COND MSGLOC=")?)?;
    let shown: Vec<_> = texts
        .iter()
        .filter(|text| !text.is_empty())
        .map(|text| String::from_utf8_lossy(text))
        .collect();
    Ok(console::message(program, &shown.join(": ")).map(|()| 0)?)
}

/// Runs GETMSG, which stores the short and long texts of a message in variables.
pub(super) fn get(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let keywords = Keywords::read(operands, "MSG= SHORTMSG= LONGMSG=")?;
    let [short, long] = texts(program, &keywords)?;
    set_result(program, &keywords, "SHORTMSG", short)?;
    set_result(program, &keywords, "LONGMSG", long).map(|()| 0)
}
