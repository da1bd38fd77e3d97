//! The library's functions raise error 5 when memory runs out, and never abort.

use crate::common::Sandbox;

#[test]
fn running_out_of_memory_in_a_function_is_error_5() {
    // Each string is 4 MB, and what is left of the memory is filled but for less than that.
    let setup = "s = copies('é'P, 2000000); a = copies('a ', 2000000); l. = 'x'; l.0 = 9000000
        json = '[\"'copies('\\n', 2000000)'\"]'; j.1 = s; j.0 = 1
        call fill; drop full.1; signal on syntax name done; signal go
        fill: signal on syntax name filled; do i = 1; full.i = copies('x', 2000000); end
        filled: return
        done: say rc; exit
        go:";
    for expression in [
        "unicode(s, 'toNFD')",
        "unicode(s, 'toUppercase', 'tr')",
        "unicode(s, 'stripMarks')",
        "zconvert(a, 'T')",
        "decode(a, 'IBM273', 'UTF-8')",
        "decode(s, 'Shift_JIS', 'UTF-8', 'REPLACE')",
        "encode(s, 'UTF-32')",
        "encode(s, 'windows-1252', 'REPLACE')",
        "upper(s)",
        "lower(s)",
        "translate(s)",
        "'é'P s",
        "regexmatch('a{200000}', 'x')",
        "collate(s, a)",
        "fit(s, 99999999)",
        "encodebase64(a)",
        "decodebase64(a)",
        "regexmatch('x', s)",
        "regexmatch(a, 'x')",
        "regexsplit(' ', a, 'p.')",
        "segments(a, 'p.')",
        "wrap(a, 'p.', 1)",
        "stemsort('l.')",
        "SysStemSort('l.')",
        "jsonparse(json, 'p.')",
        "jsonquote(s)",
        "jsonbuild('j.')",
        "csvout('', 'j.')",
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("a.rex", format!("{setup} say length({expression})"));
        assert_eq!(sandbox.shell("ulimit -v 200000; rexx a.rex").success(), "5\n", "{expression}");
    }
}

#[test]
fn long_text_gives_an_answer_or_error_5() {
    for (string, expression) in [
        ("copies('é a', 20000000)", "upper(s)"),
        ("copies('é a', 12000000)", "'e' || ('0301'u || s)"),
        ("copies('é a', 16000000)", "s s"),
    ] {
        let program =
            format!("signal on syntax; s = {string}; x = {expression}; rc = 5; syntax: say rc");
        let sandbox = Sandbox::new();
        let run = sandbox.write("a.rxu", program).shell("ulimit -v 195000; rexx a.rxu");
        assert_eq!(run.success(), "5\n", "{expression}");
    }
}

#[test]
fn a_pattern_with_many_groups_needs_little_memory() {
    let sandbox = Sandbox::new();
    let program =
        "say regexmatch(copies('([^,]*),', 1500), copies('a,', 1499)'z,', 'm.') m.0 m.1500";
    let run = sandbox.write("a.rex", program).shell("ulimit -v 200000; rexx a.rex");
    assert_eq!(run.success(), "1 1500 z\n");
}

#[test]
fn a_pattern_has_limits() {
    crate::common::run("say regexmatch(copies('(a)', 2001), 'a')")
        .fails_with(40, "limit is 2000 groups");
    crate::common::run("say regexmatch(copies('a', 2**20 + 1), 'a')")
        .fails_with(40, "limit is 1 MiB");
}

#[cfg(unix)]
#[test]
fn a_costly_search_can_be_halted() {
    let sandbox = Sandbox::new();
    let program =
        "signal on halt; s = copies('a', 9000000); call lineout 'go', ''; call lineout 'go'
        say regexmatch('(?:[ab]{1000}){50}[cd]', s); exit
        halt: say 'halted'";
    let script = "rexx a.rex & until [ -s go ]; do sleep 0.1; done; sleep 1; kill -TERM $!; wait";
    assert_eq!(sandbox.write("a.rex", program).shell(script).success(), "halted\n");
}
