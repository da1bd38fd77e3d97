//! Pipes, signals and full disks.
#![cfg(unix)] // They need signals, FIFOs and a POSIX shell.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::common::{REXX, Run, Sandbox, run};
use rustix::process::{Pid, Signal, kill_process};

/// Runs a program, and sends it a signal once it has written a line to standard error.
fn signalled(sandbox: &Sandbox, program: &str, signal: Signal) -> Run {
    let mut child =
        sandbox.command(REXX).args(["-e", program]).stdin(Stdio::piped()).spawn().unwrap();
    let _open_input = child.stdin.take();
    BufReader::with_capacity(1, child.stderr.as_mut().unwrap())
        .read_line(&mut String::new())
        .unwrap();
    kill_process(Pid::from_child(&child), signal).unwrap();
    Run::of_child(child)
}

#[test]
fn a_loop_over_a_pipe_sees_exactly_the_lines_sent() {
    let sandbox = Sandbox::new();
    sandbox.write("count.rex", "do n = 0 while lines() > 0; last = linein(); end; say n last");
    assert_eq!(
        sandbox
            .shell("(echo a; sleep 0.1; printf b; sleep 0.1; printf c) | rexx count.rex")
            .success(),
        "2 bc\n"
    );
    assert_eq!(sandbox.shell("seq 200000 | rexx count.rex").success(), "200000 200000\n");
    assert_eq!(sandbox.shell("true | rexx count.rex").success(), "0 LAST\n");
}

#[test]
fn a_prompt_is_out_before_input_is_awaited() {
    let mut child = Sandbox::new()
        .command(REXX)
        .current_dir("/")
        .args(["-e", "say 'name?'; pull a; say a"])
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "name?");
    child.stdin.take().unwrap().write_all(b"ann\n").unwrap();
    assert_eq!(lines.next().unwrap(), "ANN");
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_file_on_standard_input_is_shared_with_children_and_successors() {
    let sandbox = Sandbox::new();
    sandbox
        .write("in", "1\n2\n3\n4\n")
        .write("a.rex", "say linein(); 'read x; echo child $x'; say linein()");
    assert_eq!(sandbox.shell("(rexx a.rex; cat) < in").success(), "1\nchild 2\n3\n4\n");
}

#[test]
fn output_and_errors_keep_their_order() {
    assert_eq!(
        Sandbox::new().shell("rexx -e \"say 1; call lineout 'stderr', 2; say 3\" 2>&1").success(),
        "1\n2\n3\n"
    );
}

#[test]
fn the_standard_streams_take_encodings() {
    let sandbox = Sandbox::new();
    sandbox.write("a.rex", "call stream 'stdin', 'C', 'OPEN READ ENCODING IBM1047'\ncall stream 'stdout', 'C', 'OPEN WRITE ENCODING UTF-16BE'\nparse pull a; say upper(a)");
    assert_eq!(
        sandbox.shell(r"printf '\121\025' | rexx a.rex | od -An -tx1").success().trim(),
        "00 c9 00 0a"
    );
}

#[test]
fn a_fifo_waits_for_its_reader() {
    let script = "mkfifo p; (sleep 0.1; cat p) & rexx -e \"exit lineout('p', 'through')\"; wait";
    assert_eq!(Sandbox::new().shell(script).success(), "through\n");
}

#[test]
fn a_hundred_megabytes_go_each_way_without_deadlock() {
    let program = "in. = copies('x', 9999); in.0 = 10000
        address system 'tee /dev/stderr' with input stem in. output stem out. error stem err.
        say rc out.0 err.0 length(out.10000)";
    assert_eq!(run(program).success(), "0 10000 10000 9999\n");
}

#[test]
fn a_command_need_not_read_its_input() {
    assert_eq!(
        run(
            "in. = copies('x', 999); in.0 = 9999; address system 'true' with input stem in.; say rc"
        )
        .success(),
        "0\n"
    );
}

#[test]
fn a_closed_pipe_ends_the_program_quietly_with_its_files_flushed() {
    let sandbox = Sandbox::new();
    let run =
        sandbox.shell("rexx -e \"call lineout 'log', 'kept'; do forever; say 'y'; end\" | head -1");
    assert_eq!((run.success(), &*run.errors, &*sandbox.read("log")), ("y\n", "", "kept\n"));
}

#[test]
fn a_write_to_a_full_disk_raises_notready() {
    let program = "call on notready; say lineout('/dev/full', 'a'); exit; notready: say stream('/dev/full', 'D'); return";
    assert_eq!(run(program).success(), "1\nNo space left on device\n");
}

#[test]
fn buffered_output_that_is_lost_fails_the_program() {
    let sandbox = Sandbox::new();
    let full = sandbox.shell("rexx -e 'say 1' > /dev/full");
    assert_eq!(
        (full.status, &*full.errors),
        (Some(1), "rexx: cannot write standard output: No space left on device\n")
    );
    let limited = sandbox
        .shell("ulimit -f 1; rexx -e \"call charout 'f', copies('x', 9999); say lineout('f')\"");
    assert_eq!((limited.status, &*limited.output), (Some(1), "1\n"));
    assert!(limited.errors.contains("File too large"), "{limited:?}");
}

#[test]
fn files_are_flushed_after_an_error() {
    let sandbox = Sandbox::new();
    let run = sandbox.rexx(&["-e", "call lineout 'log', 'kept'; say 'shown'; say 1 / 0"]);
    run.fails_with(42, "divisor");
    assert_eq!((&*run.output, &*sandbox.read("log")), ("shown\n", "kept\n"));
}

#[test]
fn a_signal_halts_any_kind_of_work_and_files_are_flushed() {
    let work = [
        "do forever; end",
        "again: signal again",
        "pull line",
        "call sleep 1000; say 'never'",
        "numeric digits 99999999; x = 7 ** 99999999",
        "numeric digits 9999999; x = RxCalcPi()",
    ];
    for (work, signal) in work.into_iter().zip([Signal::INT, Signal::TERM].into_iter().cycle()) {
        let sandbox = Sandbox::new();
        let run = signalled(
            &sandbox,
            &format!("call lineout 'log', 'kept'; call lineout 'stderr', ''; {work}"),
            signal,
        );
        run.fails_with(4, "HALT");
        assert_eq!((&*run.output, &*sandbox.read("log")), ("", "kept\n"), "{work}");
    }
}

#[test]
fn sigterm_reaches_a_command_that_is_running() {
    signalled(&Sandbox::new(), "'echo >&2; exec sleep 1000'", Signal::TERM)
        .fails_with(4, "SIGTERM");
}

#[test]
fn a_called_halt_routine_runs_during_a_blocked_read() {
    let program = "call on halt; call lineout 'stderr', ''; pull line; halt: say 'handled'; exit 3";
    let run = signalled(&Sandbox::new(), program, Signal::INT);
    assert_eq!((run.status, &*run.output), (Some(3), "handled\n"));
}

#[test]
fn a_hang_up_raises_halt_and_loses_nothing() {
    let sandbox = Sandbox::new();
    let program = "signal on halt; do i = 1 to 500; call lineout 'log', i; end
        call lineout 'stderr', ''; do forever; end; halt: say condition('D')";
    assert_eq!(signalled(&sandbox, program, Signal::HUP).success(), "SIGHUP\n");
    assert_eq!(sandbox.read("log").lines().count(), 500);
}

#[test]
fn a_hang_up_that_was_to_be_ignored_stays_so() {
    let script = "trap '' HUP; rexx -e \"'kill -HUP' getpid() '\\$\\$'; say rc\"";
    assert_eq!(Sandbox::new().shell(script).success(), "0\n");
}

#[test]
fn an_ignored_sigchld_does_not_spoil_return_codes() {
    let script = "exec bash -c \"trap '' CHLD; exec rexx a.rex\"";
    let program = "trace off; 'exit 3'; say rc spawnwait(spawn('exit 4'))";
    assert_eq!(Sandbox::new().write("a.rex", program).shell(script).success(), "3 4\n");
}

#[test]
fn the_standard_streams_need_no_spare_descriptor() {
    let program = "do i = 1 to 100 while SockSocket('AF_INET', 'SOCK_DGRAM', 0) >= 0; end
        say (i < 100) linein(); call lineout 'stderr', 'too'";
    let run = Sandbox::new().write("a.rex", program).shell("echo in | (ulimit -n 24; rexx a.rex)");
    assert_eq!((run.success(), &*run.errors), ("1 in\n", "too\n"));
}

#[test]
fn output_shows_during_one_endless_operation() {
    for (lines, limit) in [(1, "unlimited"), (20_000, "unlimited"), (20_000, "400000")] {
        let sandbox = Sandbox::new();
        let program = "do i = 1 to arg(1); say i; call lineout 'log', i; end
            numeric digits 9999999; x = RxCalcPi()";
        let script = format!("ulimit -v {limit}; exec rexx a.rex {lines}");
        let mut child =
            sandbox.write("a.rex", program).command("sh").args(["-c", &script]).spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
        assert_eq!(output.nth(lines - 1).unwrap().unwrap(), lines.to_string());
        while !sandbox.path("log").exists() || sandbox.read("log").lines().count() < lines {
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        assert!(child.try_wait().unwrap().is_none(), "the operation should still be going on");
        child.kill().and_then(|()| child.wait()).unwrap();
    }
}

#[test]
fn a_plain_open_of_a_fifo_serves_either_end() {
    let sandbox = Sandbox::new();
    sandbox
        .write("reader.rex", "say stream('p', 'C', 'OPEN') linein('p') lines('p')")
        .write("writer.rex", "call stream 'p', 'C', 'OPEN'; call lineout 'p', 'through'");
    let script = "mkfifo p; rexx writer.rex & rexx reader.rex; wait";
    assert_eq!(sandbox.shell(script).success(), "READY: through 0\n");
}

#[test]
fn a_command_that_would_outlive_the_program_is_ended_and_named() {
    let sandbox = Sandbox::new();
    // The run is over only when the last process has let go of standard error.
    let program = "call spawn 'sleep 1000 & sleep 1000'; call lineout spawn('cat > f'), 'fed'";
    let run = sandbox.rexx(&["-e", program]);
    let notice = "rexx: ended a command that was still running: sleep 1000 & sleep 1000\n";
    assert!(run.success().is_empty() && run.errors.starts_with(notice), "{run:?}");
    assert_eq!(sandbox.read("f"), "fed\n");
}

#[test]
fn commands_that_have_ended_leave_no_zombies_and_keep_no_descriptors() {
    let program = "do 100; job = spawn('echo $$'); pid = linein(job)
            do while SysFileExists('/proc/'pid); call sleep 0.001; end
        end; say spawnwait(job)";
    let run = Sandbox::new().write("a.rex", program).shell("ulimit -n 24; rexx a.rex");
    assert_eq!((run.success(), &*run.errors), ("0\n", ""));
}

#[test]
fn a_signal_ends_every_kind_of_wait() {
    let waits = [
        "call spawnwait spawn('sleep 1000')",
        "call linein spawn('sleep 1000')",
        "call charout spawn('sleep 1000'), copies('x', 999999); do forever; end",
        "call SysWaitEventSem SysCreateEventSem()",
        "call SysGetKey , 1000",
        "call SockRecv SockSocket('AF_INET', 'SOCK_DGRAM', 0), 'data', 1",
        "call SockSelect",
    ];
    for wait in waits {
        let program = format!("call lineout 'stderr', ''; {wait}");
        signalled(&Sandbox::new(), &program, Signal::TERM).fails_with(4, "SIGTERM");
    }
}

#[test]
fn restricted_mode_refuses_each_way_to_change_the_system() {
    let calls = [
        "spawn('true')",
        "SysFileMove('f', 'g')",
        "SysCreateShadow('f', 'g')",
        "SysSetFileDateTime('f')",
        "SysMkDir('d', 448)",
        "SysIni('f', 's', 'k', 'v')",
        "SysIni('f', 's')",
        "SysSetPriority(1, 0)",
        "SysCreateMutexSem('m')",
        "SysOpenEventSem('e')",
        "SockSocket('AF_INET', 'SOCK_STREAM', 0)",
        "SockGetHostByName('127.0.0.1', 'h.')",
        "cd('/')",
        "stream('f', 'C', 'CREATE')",
        "open('f', 'W')",
        "open('out', 'f', 'W')",
        "open('in', 'f', 'R') writeln('in', '')",
    ];
    let sandbox = Sandbox::new();
    sandbox.write("f", "[s]\nk=kept\n");
    for call in calls {
        sandbox.rexx(&["-r", "-e", &format!("say {call}")]).fails_with(95, "");
    }
    assert_eq!(sandbox.rexx(&["-r", "-e", "say SysIni('f', 's', 'k')"]).success(), "kept\n");
}

#[test]
fn the_cursor_is_found_moved_and_hidden() {
    let (terminal, other_end) = pty_process::blocking::open().unwrap();
    let program = "call SysCurState 'OFF'; say '<'SysCurPos(2, 7)'>'";
    let mut child = crate::common::children::terminal_command(REXX)
        .args(["-e", program])
        .spawn(other_end)
        .unwrap();
    let (mut shown, mut screen) = (Vec::new(), BufReader::new(&terminal));
    screen.read_until(b'n', &mut shown).unwrap();
    (&terminal).write_all(b"\x1B[5;10R").unwrap();
    screen.read_until(b'>', &mut shown).unwrap();
    assert_eq!(String::from_utf8_lossy(&shown), "\x1B[?25l\x1B[6n\x1B[3;8H<4 9>");
    assert!(child.wait().unwrap().success());
}

#[test]
fn an_error_in_the_exit_routine_is_reported_and_a_failing_status_stays() {
    let run = crate::common::run("call on exit name tidy; exit 3; tidy: say 1 / 0");
    assert!(run.status == Some(3) && run.errors.contains("Error 42.3"), "{run:?}");
}
