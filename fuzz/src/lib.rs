//! What the fuzz targets share.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use rexx_error::{HaltReason, Interrupt, Result, Source};
use rexx_eval::{Ending, Session};
use rexx_streams::Standard;

static WATCHDOG: LazyLock<Sender<Interrupt>> = LazyLock::new(|| {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut watched = Interrupt::default();
        loop {
            match receiver.recv_timeout(Duration::from_millis(50)) {
                Ok(next) => watched = next,
                Err(RecvTimeoutError::Timeout) => watched.request(HaltReason::Host),
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
    });
    sender
});

/// A restricted session with no output and a limit on steps, which is soon asked to halt.
pub fn confined(is_unicode: bool) -> Session {
    let mut session = Session::new(rexx::registry(), is_unicode);
    session.streams().restrict();
    session.streams().redirect(Standard::Output, Box::new(std::io::sink()));
    session.streams().redirect(Standard::Error, Box::new(std::io::sink()));
    session.limit_steps(2000);
    WATCHDOG.send(session.interrupt().clone()).unwrap();
    session
}

/// Runs a program with these arguments, and gives what it returns.
pub fn run(session: &mut Session, program: &str, arguments: &[&[u8]]) -> Result<Vec<u8>> {
    let source = Arc::new(Source::new("fuzz", program.into()));
    let arguments: Vec<_> = arguments.iter().map(|argument| argument.to_vec()).collect();
    match session.run(source, None, &arguments)? {
        Ending::Exit(Some(result)) => Ok(result.into_str().bytes().to_vec()),
        other => panic!("the program gave no result: {other:?}"),
    }
}

/// Asserts that a program returns `ok`, or else fails with one of these errors.
#[track_caller]
pub fn expect_ok(outcome: Result<Vec<u8>>, errors: &[u8]) {
    match outcome {
        Ok(result) => assert_eq!(String::from_utf8_lossy(&result), "ok"),
        Err(fault) => assert!(errors.contains(&fault.code().major), "{fault}"),
    }
}
