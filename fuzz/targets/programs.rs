//! Any program, restricted and with a limit on steps, ends or gives an error that has a line.
//! One that is still at work after a while is asked to halt, and must.
#![no_main]

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use rexx_error::{HaltReason, Interrupt, Source};
use rexx_eval::Session;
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

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut session = Session::new(data.len().is_multiple_of(2));
    session.streams().restrict();
    session.streams().redirect(Standard::Output, Box::new(std::io::sink()));
    session.streams().redirect(Standard::Error, Box::new(std::io::sink()));
    session.limit_steps(2000);
    WATCHDOG.send(session.interrupt().clone()).unwrap();
    if let Err(fault) = session.run(Arc::new(Source::new("fuzz", data.to_vec())), None, &[]) {
        assert!(fault.location().is_some(), "{fault}");
    }
});
