//! The options that a usage text declares, in lines such as `-n, --count=N  help [default: 3]`.

use rexx_runtime::prelude::*;
use rexx_unicode::properties::continues_identifier;

#[derive(Default)]
pub(super) struct DeclaredOption<'a> {
    /// The option's spellings, each with its hyphens.
    pub spellings: Vec<&'a str>,
    pub takes_value: bool,
    pub default: Option<&'a [u8]>,
}

impl<'a> DeclaredOption<'a> {
    /// The first long name, or else the letter.
    pub fn name(&self) -> &'a str {
        let long = self.spellings.iter().find_map(|spelling| spelling.strip_prefix("--"));
        long.unwrap_or(&self.spellings[0][1..])
    }
}

/// The most spellings of one option.
const SPELLINGS: usize = 8;

/// The `-x` or `--name` with which the text starts.
fn spelling(text: &str) -> Option<&str> {
    let is_in_name =
        |c: char| c.is_alphanumeric() || continues_identifier(c) || matches!(c, '-' | '?');
    let word = &text[..text.find(|c| !is_in_name(c)).unwrap_or(text.len())];
    let is_option = match word.strip_prefix("--") {
        Some(name) => name.starts_with(char::is_alphanumeric),
        None => word.strip_prefix('-').is_some_and(|it| it != "-" && it.chars().count() == 1),
    };
    is_option.then_some(word)
}

/// The length of the ` FILE`, ` <file>` or `=file` with which the text starts.
fn placeholder(text: &str) -> Option<usize> {
    let rest = text.strip_prefix(['=', ' '])?;
    let end = match rest.chars().next()? {
        '<' => rest.find('>')? + 1,
        '{' => rest.find('}')? + 1,
        _ => rest.find([' ', '\t', ',']).unwrap_or(rest.len()),
    };
    let (word, after) = rest.split_at(end);
    let is_capitals = word.starts_with(char::is_uppercase) && !word.contains(char::is_lowercase);
    // A word in lower case is a placeholder only if the help clearly starts after it.
    let ends_column = word.starts_with(char::is_alphabetic)
        && (after.starts_with("  ") || after.starts_with('\t') || after.starts_with(", -"));
    (text.starts_with('=') || word.starts_with(['<', '{']) || is_capitals || ends_column)
        .then_some(1 + end)
}

/// The option that a line declares, if it starts with one; or what is wrong with the line.
fn declaration(line: &[u8]) -> std::result::Result<Option<DeclaredOption<'_>>, &'static str> {
    let mut rest = line.trim_ascii_start().utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let mut declared = DeclaredOption::default();
    while let Some(spelling) = spelling(rest).filter(|_| declared.spellings.len() < SPELLINGS) {
        declared.spellings.push(spelling);
        rest = &rest[spelling.len()..];
        if rest.starts_with("[=") {
            return Err("an optional value, written [=VALUE], is not supported");
        }
        if let Some(length) = placeholder(rest) {
            (declared.takes_value, rest) = (true, &rest[length..]);
        }
        let Some(next) = [", ", " | ", ",", "|", " "].iter().find_map(|it| rest.strip_prefix(it))
        else {
            break;
        };
        rest = next;
    }
    Ok(Some(declared).filter(|declared| !declared.spellings.is_empty()))
}

fn default(line: &[u8]) -> Option<&[u8]> {
    const OPENING: &[u8] = b"[default:";
    let start = line.windows(OPENING.len()).position(|it| it.eq_ignore_ascii_case(OPENING))?;
    let rest = &line[start + OPENING.len()..];
    let mut depth = 0;
    let end = rest.iter().position(|&byte| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        depth < 0
    })?;
    Some(rest[..end].trim_ascii())
}

/// The options of the first argument, in order. A default may be on a later line of the help.
pub(super) fn declarations<'a>(call: &Call<'a>) -> Result<Vec<DeclaredOption<'a>>> {
    let (mut all, mut seen) = (Vec::<DeclaredOption>::new(), hashbrown::HashSet::new());
    let mut is_in_help = false;
    for line in call.arguments.bytes(0).split(|&byte| byte == b'\n') {
        is_in_help &= !line.trim_ascii().is_empty();
        let declared = declaration(line).map_err(|problem| call.argument_error(0, problem))?;
        // A line of prose may start with an option that has been declared.
        if let Some(declared) =
            declared.filter(|it| !it.spellings.iter().all(|it| seen.contains(it)))
        {
            for &spelling in &declared.spellings {
                if !memory::list::insert(&mut seen, spelling)? {
                    return Err(
                        call.argument_error(0, format_args!("{spelling} is declared twice"))
                    );
                }
            }
            memory::list::push(&mut all, declared)?;
            is_in_help = true;
        }
        if let Some(last) = all.last_mut().filter(|last| is_in_help && last.takes_value) {
            last.default = last.default.or_else(|| default(line));
        }
    }
    Ok(all)
}
