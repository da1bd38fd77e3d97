//! Long built-in commands and long records, where memory is short.
#![cfg(target_os = "linux")]

use crate::common::Sandbox;

/// Runs each command with `s` as each long string. It must end with a result or with error 5.
fn never_abort(strings: &[&str], commands: &[&str]) {
    let sandbox = Sandbox::new();
    for string in strings {
        for command in commands {
            let program = format!(
                "trace o; signal on syntax; s = {string}; {command}; rc = 5; syntax: say rc"
            );
            let run = sandbox.write("a.rex", program).shell("ulimit -v 200000; rexx a.rex 2>&-");
            assert_eq!(run.output, "5\n", "{string}; {command}: {:?}", run.status);
        }
    }
}

#[test]
fn a_long_command_gives_a_result_or_error_5() {
    let commands = [
        "'PIPE' s",
        "'PIPE literal' s '| hole'",
        "'EXECIO 1 DISKR' s",
        "address tso 'ALLOC' s",
        "address tso 'DELETE ('s')'",
        "call bpxwdyn s",
        "address tso s",
        "address cms 'STATE' s",
        "address ispexec 'VGET ('s')'",
    ];
    never_abort(&["copies('ff'x, 40000000)", "copies('a ', 5000000)"], &commands);
}

#[test]
fn a_pipeline_of_very_many_stages_gives_a_result_or_error_5() {
    never_abort(&["copies('|copy', 600000)"], &["'PIPE literal a's"]);
}

#[test]
fn a_long_record_gives_a_result_or_error_5() {
    let commands = [
        "'PIPE var s | unique count | hole'",
        "'PIPE var s | specs 1-* x2c 1 | hole'",
        "'PIPE var s | getfiles | hole'",
        "'PIPE var s | cms | hole'",
        "'PIPE rexxvars | hole'",
    ];
    never_abort(&["copies('g', 70000000)"], &commands);
}
