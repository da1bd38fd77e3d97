//! The keys that work differently in a block.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rexx_eval::Session;
use rexx_parser::Completeness;
use rustyline::{
    At, CharSearch, Cmd, ConditionalEventHandler, Event, EventContext, KeyCode, KeyEvent,
    Modifiers, Movement, RepeatCount, Word,
};

use super::{margin, shape};

/// The flags that the editor and its key handler share.
#[derive(Default)]
pub(crate) struct KeyFlags {
    /// Earlier lines of the entry are on the screen, but not in the editor.
    pub has_lines_above: AtomicBool,
    /// The key handler accepted the line only so that the editor can reopen it together with the
    /// earlier lines.
    pub wants_block: AtomicBool,
}

pub(crate) struct BlockKeys(pub Arc<KeyFlags>);

impl ConditionalEventHandler for BlockKeys {
    fn handle(
        &self,
        event: &Event,
        _: RepeatCount,
        _: bool,
        context: &EventContext,
    ) -> Option<Cmd> {
        use KeyCode::{Backspace, Char, Enter, Home, Left, Right, Up};
        const PLAIN: Modifiers = Modifiers::NONE;
        let (before, after) = context.line().split_at(context.pos());
        let to_line_above = Movement::ViCharSearch(1, CharSearch::Backward('\n'));
        let new_line = || {
            Cmd::Insert(
                1,
                margin::BREAK.to_owned() + &shape::next_indentation(&margin::removed(before)),
            )
        };
        let is_unfinished =
            || Session::completeness(context.line().as_bytes()) == Completeness::Unfinished;
        let has_lines_above = self.0.has_lines_above.load(Ordering::Relaxed);
        Some(match *event.get(0)? {
            KeyEvent(Up, PLAIN) if has_lines_above && !before.contains('\n') => {
                self.0.wants_block.store(true, Ordering::Relaxed);
                Cmd::AcceptLine
            }
            KeyEvent(Enter, Modifiers::ALT) => new_line(),
            KeyEvent(Enter, PLAIN) if after.contains('\n') && is_unfinished() => new_line(),
            KeyEvent(Backspace, PLAIN) if before.ends_with(margin::BREAK) => {
                Cmd::Kill(to_line_above)
            }
            KeyEvent(Left, PLAIN) if before.ends_with(margin::BREAK) => Cmd::Move(to_line_above),
            KeyEvent(Right, PLAIN) if after.starts_with(margin::BREAK) => {
                Cmd::Move(Movement::ForwardWord(1, At::Start, Word::Big))
            }
            KeyEvent(Home, PLAIN) | KeyEvent(Char('A'), Modifiers::CTRL)
                if before.contains('\n') =>
            {
                Cmd::Move(Movement::ViFirstPrint)
            }
            _ => return None,
        })
    }
}
