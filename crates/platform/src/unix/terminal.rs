//! The terminal's size and modes.

use std::io;
use std::os::fd::{AsFd, BorrowedFd};
use std::time::Duration;

use rustix::termios::{self, LocalModes, OptionalActions, SpecialCodeIndex};

use crate::{Handle, Ready, Standard};

/// How long a terminal gets to answer.
const ANSWER_TIME: Duration = Duration::from_secs(2);

/// The rows and columns of the terminal, if a standard stream is one.
pub fn terminal_size() -> Option<(u16, u16)> {
    let size =
        |stream: BorrowedFd| termios::tcgetwinsize(stream).ok().filter(|size| size.ws_col > 0);
    let found = [io::stdout().as_fd(), io::stderr().as_fd(), io::stdin().as_fd()]
        .into_iter()
        .find_map(size);
    found.map(|size| (size.ws_row, size.ws_col))
}

/// Runs `read` with line editing turned off, so that each key arrives at once. If standard input is
/// not a terminal, this just runs `read`.
pub fn with_single_keys<T>(echo: bool, read: impl FnOnce() -> T) -> T {
    let Ok(normal) = termios::tcgetattr(io::stdin()) else { return read() };
    let mut single = normal.clone();
    single.local_modes.remove(LocalModes::ICANON);
    single.local_modes.set(LocalModes::ECHO, echo);
    single.special_codes[SpecialCodeIndex::VMIN] = 1;
    single.special_codes[SpecialCodeIndex::VTIME] = 0;
    // If the terminal will not change, the key comes after Enter.
    let _ = termios::tcsetattr(io::stdin(), OptionalActions::Now, &single);
    let key = read();
    let _ = termios::tcsetattr(io::stdin(), OptionalActions::Now, &normal);
    key
}

/// Asks the terminal for its cursor's row and column, counted from 0. Returns `None` if input is
/// not a terminal, or if keys are waiting that would be mixed with the answer. Fails if no answer
/// comes.
pub fn cursor_place() -> io::Result<Option<(u32, u32)>> {
    let (keys, screen) = (Handle::standard(Standard::Input), Handle::standard(Standard::Output));
    with_single_keys(false, || {
        if !keys.is_terminal() || keys.wait(Ready::ToRead, Duration::ZERO)? {
            return Ok(None);
        }
        screen.write(b"\x1B[6n")?;
        let (mut answer, mut byte) = (String::new(), [0]);
        while answer.len() < 32
            && keys.wait(Ready::ToRead, ANSWER_TIME)?
            && keys.read(&mut byte)? == Some(1)
        {
            answer.push(byte[0].into());
            if let Some(place) = place_in(&answer) {
                return Ok(Some(place));
            }
        }
        Err(io::ErrorKind::TimedOut.into())
    })
}

fn place_in(answer: &str) -> Option<(u32, u32)> {
    let (row, column) = answer.strip_suffix('R')?.rsplit_once("\x1B[")?.1.split_once(';')?;
    let from_zero = |number: &str| number.parse::<u32>().ok()?.checked_sub(1);
    Some((from_zero(row)?, from_zero(column)?))
}
