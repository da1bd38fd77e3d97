//! Keeps the processes that tests start from hanging the tests.

use std::io::Read;
use std::process::{Child, Command, ExitStatus, Output};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

/// How long a child may run. It allows for a loaded machine, and for an emulator.
const DEADLINE: Duration = Duration::from_secs(300);

/// A command whose process has the default signal handling and a deadline.
pub fn command(program: &str) -> Command {
    #[allow(unused_mut, reason = "only Unix has signals to reset")]
    let mut command = Command::new(program);
    #[cfg(unix)]
    #[allow(unsafe_code)]
    // SAFETY: `prepare` makes only calls that are safe between fork and exec.
    unsafe {
        std::os::unix::process::CommandExt::pre_exec(&mut command, prepare)
    };
    command
}

/// Like [`command`], for a process on a pseudo-terminal.
#[cfg(unix)]
#[allow(unsafe_code)]
pub fn terminal_command(program: &str) -> pty_process::blocking::Command {
    // SAFETY: `prepare` makes only calls that are safe between fork and exec.
    unsafe { pty_process::blocking::Command::new(program).pre_exec(prepare) }
}

/// Runs in a child before its program starts. A child inherits the signals that its parent
/// ignores, as `nohup` and a shell's `&` ask, and so would never see those that a test sends.
/// The alarm lasts through exec, and kills the child at its deadline.
#[cfg(unix)]
#[allow(unsafe_code)]
fn prepare() -> std::io::Result<()> {
    use libc::{SIGALRM, SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    // SAFETY: each call is async-signal-safe, and `none` is filled in before it is used.
    unsafe {
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGCHLD] {
            libc::signal(signal, libc::SIG_DFL);
        }
        let mut none = std::mem::zeroed();
        libc::sigemptyset(&mut none);
        libc::sigprocmask(libc::SIG_SETMASK, &none, std::ptr::null_mut());
        libc::alarm(DEADLINE.as_secs() as u32);
    }
    Ok(())
}

/// Waits for a child and collects its output, but fails the test at the deadline. Unlike the
/// alarm, this works on Windows, and when the child's own children hold its pipes open.
pub fn output_of(mut child: Child) -> Output {
    drop(child.stdin.take());
    let start = Instant::now();
    let pipes = [read_in_background(child.stdout.take()), read_in_background(child.stderr.take())];
    let [stdout, stderr] = pipes.map(|pipe| {
        let left = DEADLINE.saturating_sub(start.elapsed());
        pipe.recv_timeout(left).unwrap_or_else(|_| give_up_on(&mut child))
    });
    Output { status: child.wait().unwrap(), stdout, stderr }
}

/// Waits for a child whose output is read elsewhere, but fails the test at the deadline.
pub fn status_of(child: &mut Child) -> ExitStatus {
    let start = Instant::now();
    loop {
        if let Some(status) = child.try_wait().unwrap() {
            return status;
        }
        if start.elapsed() > DEADLINE {
            give_up_on(child);
        }
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn give_up_on(child: &mut Child) -> ! {
    _ = child.kill();
    panic!("the child has not finished within {DEADLINE:?}")
}

fn read_in_background(pipe: Option<impl Read + Send + 'static>) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut bytes = Vec::new();
        if let Some(mut pipe) = pipe {
            pipe.read_to_end(&mut bytes).unwrap();
        }
        _ = sender.send(bytes);
    });
    receiver
}
