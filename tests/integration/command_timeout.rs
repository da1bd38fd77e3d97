//! ADDRESS ... WITH TIMEOUT.

use crate::common::{Sandbox, run};

#[test]
fn a_command_that_outlasts_its_time_raises_failure() {
    let sandbox = Sandbox::new();
    sandbox.write("slow.rex", "call sleep 200");
    let program = "trace off; signal on failure; timeout = 0.1
        address system with timeout timeout * 2
        'MAKEBUF'; 'rexx slow.rex'
        failure: say rc condition('D')";
    assert_eq!(sandbox.rexx(&["-e", program]).success(), "-15 rexx slow.rex\n");
}

#[test]
fn a_command_that_ends_in_time_keeps_its_return_code() {
    let program = "trace off; address system 'exit 3' with timeout 1e30; say rc";
    assert_eq!(run(program).success(), "3\n");
}

#[test]
fn timeout_is_still_a_name() {
    let program = "timeout = 'out.txt'; address system 'echo' timeout with output stream timeout
        address system 'echo' timeout with output stem timeout.; say linein(timeout) timeout.1";
    assert_eq!(run(program).success(), "out.txt out.txt\n");
}

#[test]
fn a_bad_or_repeated_time_is_an_error() {
    for seconds in ["0", "-1", "soon", "''"] {
        run(format!("address system '' with timeout {seconds}")).fails_with(53, "positive number");
    }
    run("address system '' with timeout").fails_with(35, "");
    run("address system '' with timeout 1 input normal timeout 2").fails_with(21, "");
}

#[test]
fn what_cannot_be_ended_refuses_a_timeout_by_name() {
    for (command, name) in [
        ("system 'EXECIO 0 DISKW a'", "built-in command EXECIO"),
        ("system 'pipe literal a | console'", "built-in command PIPE"),
        ("tso 'TIME'", "environment TSO"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("a.rex", format!("address {command} with timeout 1"));
        sandbox.rexx(&["a.rex"]).fails_with(53, name);
        let checked = sandbox.rexx(&["--check", "a.rex"]);
        assert!((checked.output + &checked.errors).contains(name), "{command}");
    }
    let (sandbox, program) = (Sandbox::new(), "address mine 'a' with timeout 1");
    sandbox.write("mine.rex", "return 0");
    sandbox.rexx(&["--host", "MINE=mine.rex", "-e", program]).fails_with(53, "environment MINE");
    let mut rexx = rexx::Interpreter::new();
    rexx.register_environment("mine", |_| 0);
    assert_eq!(rexx.run("test", program, &[]).unwrap_err().number(), 53);
}

#[test]
fn the_checker_and_the_formatter_read_the_seconds() {
    let sandbox = Sandbox::new();
    let program = "limit = 5\naddress system 'true' with timeout limt output stem o.\n";
    sandbox.write("a.rex", program);
    let checked = sandbox.rexx(&["--check", "a.rex"]);
    assert!((checked.output + &checked.errors).contains("LIMT"));
    sandbox.rexx(&["--format", "a.rex"]).success();
    assert_eq!(sandbox.read("a.rex"), program);
}

/// Runs a shell command that has two seconds, and returns RC and its output.
#[cfg(unix)]
fn timed(command: &str) -> String {
    let program = format!(
        "trace off; address system \"{command}\" with timeout 2 output stem o.
        call charout , rc; do n = 1 to min(o.0, 3); call charout , '' o.n; end"
    );
    run(program).success().to_owned()
}

#[cfg(unix)]
#[test]
fn output_is_kept_and_children_are_ended() {
    // `run` waits for standard error to close, which the child in the background holds open.
    assert_eq!(timed("echo a; sleep 1000 & printf b"), "-15 a b");
}

#[cfg(unix)]
#[test]
fn a_command_that_handles_sigterm_still_fails() {
    assert_eq!(timed("trap 'echo bye; exit 0' TERM; sleep 1000 & wait"), "-15 bye");
}

#[cfg(unix)]
#[test]
fn a_command_that_ignores_sigterm_is_killed() {
    assert_eq!(timed("trap '' TERM; while :; do echo y; sleep 0.01; done"), "-9 y y y");
}

#[cfg(unix)]
#[test]
fn ctrl_c_is_passed_on_to_a_timed_command() {
    let program = "trace off; signal on halt
        address system 'kill -INT' getpid()'; exec sleep 1000' with timeout 1000
        halt: say rc condition('D')";
    assert_eq!(run(program).success(), "-2 SIGINT\n");
}
