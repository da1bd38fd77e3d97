//! Gathering lines into entries, from the terminal or a pipe.

use rexx_eval::Session;
use rexx_parser::Completeness;
use rexx_streams::Standard;

use super::editor::{Editor, PromptInput};
use super::shape;

/// Text that is ready to run.
pub(crate) struct ReplEntry {
    pub text: Vec<u8>,
    /// Whether its lines came at once: pasted, or from the history.
    pub is_pasted: bool,
}

pub(crate) struct EntryReader {
    editor: Option<Editor>,
    /// A line that was read in case it was an ELSE, but was not. It starts the next entry.
    ahead: Option<String>,
}

impl EntryReader {
    /// Creates a reader of the entries typed in `editor`, or of standard input if there is no
    /// editor.
    pub(crate) fn new(editor: Option<Editor>) -> EntryReader {
        EntryReader { editor, ahead: None }
    }

    /// Returns the next entry, or `None` at the end of the input.
    pub(crate) fn next(&mut self, session: &mut Session) -> Option<ReplEntry> {
        let Some(editor) = &mut self.editor else { return piped(session) };
        let (text, is_pasted) = typed(editor, &mut self.ahead, session)?;
        editor.remember(&text);
        Some(ReplEntry { text: text.into_bytes(), is_pasted })
    }
}

/// Whether an entry cannot run yet. A blank line ends a routine.
fn needs_more(text: &[u8]) -> bool {
    match Session::completeness(text) {
        Completeness::Unfinished => true,
        Completeness::OpenRoutine => !shape::last_line(text).trim_ascii().is_empty(),
        Completeness::Complete => false,
    }
}

fn piped(session: &mut Session) -> Option<ReplEntry> {
    let mut text: Option<Vec<u8>> = None;
    while let Ok(line) = session.streams().standard(Standard::Input).read_line(Default::default()) {
        text.iter_mut().for_each(|text| text.push(b'\n'));
        let text = text.get_or_insert_default();
        text.extend(line.bytes());
        if !(needs_more(text) || shape::takes_else(text) && else_is_next(session)) {
            break;
        }
    }
    text.map(|text| ReplEntry { text, is_pasted: false })
}

/// Whether the next line starts with ELSE. The line is not consumed, because it may be input for
/// the entry.
fn else_is_next(session: &mut Session) -> bool {
    let mut count = 1;
    while let Ok(waiting) = session.streams().standard(Standard::Input).peek(count) {
        let end = waiting.iter().position(|&byte| byte == b'\n');
        if end.is_some() || waiting.len() < count {
            return shape::starts_with_else(&waiting[..end.unwrap_or(waiting.len())]);
        }
        count = waiting.len() + 1;
    }
    false
}

fn typed(
    editor: &mut Editor,
    ahead: &mut Option<String>,
    session: &mut Session,
) -> Option<(String, bool)> {
    let (mut text, mut is_pasted): (Option<String>, bool) = (None, false);
    loop {
        let only_else_may_follow = text.as_ref().is_some_and(|text| !needs_more(text.as_bytes()));
        let typed = ahead.take().map(PromptInput::More);
        let (whole, is_whole_block) =
            match typed.unwrap_or_else(|| editor.read(text.as_deref(), session)) {
                PromptInput::Cancel => {
                    (text, is_pasted) = (None, false);
                    continue;
                }
                PromptInput::End => return text.zip(Some(is_pasted)),
                PromptInput::More(line)
                    if only_else_may_follow && !shape::starts_with_else(line.as_bytes()) =>
                {
                    *ahead = Some(line).filter(|line| !line.trim().is_empty());
                    return text.zip(Some(is_pasted));
                }
                PromptInput::More(lines) => {
                    let has_several = lines.contains('\n');
                    is_pasted |= has_several;
                    (text.map(|text| text + "\n").unwrap_or_default() + &lines, has_several)
                }
                PromptInput::Edited(block) => (block, true),
            };
        let is_open = match is_pasted && is_whole_block && shape::is_program(whole.as_bytes()) {
            true => Session::completeness(whole.as_bytes()) == Completeness::Unfinished,
            false => needs_more(whole.as_bytes()),
        };
        if !is_open && (is_whole_block || !shape::takes_else(whole.as_bytes())) {
            return Some((whole, is_pasted));
        }
        text = Some(whole);
    }
}
