//! Error reports, `--check` and traces, held as snapshots. `INSTA_UPDATE=always` rewrites them.

use crate::common::{Sandbox, run};
use insta::assert_snapshot;

/// What each program writes on standard error.
fn errors(programs: &[&str]) -> String {
    programs.iter().map(|program| run(program).errors).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_report_underlines_the_fault() {
    let long_line = format!("x = '{}'; say 1 + 'a'; y = '{}'", "a".repeat(300), "b".repeat(300));
    assert_snapshot!(errors(&[
        "nop\nsay left('abc', 1.5)",
        "\tsay '東京'\t|| 1 / 0",
        "say 1 + '1B'x'[31m'",
        "say '\x1B[2J' || (1 +",
        "if 1 then nop\nelse if 'maybe' then nop",
        &long_line,
    ]));
}

#[test]
fn a_report_gives_a_hint_where_one_is_sure() {
    assert_snapshot!(errors(&[
        "say lenght('abc')",
        "call clean_upp; exit\nclean_up: return",
        "say potato()",
        "do i = 1 to 2\n  do j = 1 to 2\n    say i j\nend",
        "say total + 1",
        "say left('a', width)",
        "x = 3; say 'size 'x",
    ]));
}

#[test]
fn a_report_lists_the_calls() {
    let sandbox = Sandbox::new();
    sandbox
        .write("main.rex", "call first\nexit\nfirst: interpret 'say outer(0)'")
        .write("outer.rex", "return 1 / arg(1)");
    let through_files = sandbox
        .rexx(&["main.rex"])
        .errors
        .replace(sandbox.path("").canonicalize().unwrap().to_str().unwrap(), "");
    assert_snapshot!(
        through_files
            + "\n"
            + &errors(&["call f 50\nf: if arg(1) = 0 then say 1 / 0\ncall f arg(1) - 1"])
    );
}

#[test]
fn check_warns_and_runs_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("known.rex", "return").write("broken.rex", "say 'open");
    sandbox.write("doubtful.rex", "'touch ran'\nsignal on error name missing\ncall known\ncall unknwon\nsay left('a') never_set .potato\ny = 1; say 'y='y\nleave\ntwice: twice: nop");
    let (doubtful, both) = (
        sandbox.rexx(&["--check", "doubtful.rex"]),
        sandbox.rexx(&["--check", "broken.rex", "known.rex"]),
    );
    assert_eq!(
        (doubtful.status, both.status, sandbox.path("ran").exists()),
        (Some(0), Some(1), false)
    );
    assert_snapshot!(doubtful.errors + &both.errors);
}

#[test]
fn check_knows_the_ways_in_which_variables_are_set() {
    let program = "parse arg a; do b = 1 to 2; end; call SysFileTree '*', 'c'; address system 'ls' with output stem d.
        'EXECIO * DISKR f (STEM e.'; call value 'f', 1; call fill g.; options defaultstring text
        say a b c.0 d.0 e.0 f g.tail rc result sigl; exit
        fill: use arg h.; return h.1";
    let checked = Sandbox::new().write("a.rex", program).rexx(&["--check", "a.rex"]);
    assert_eq!((checked.status, &*checked.errors), (Some(0), ""));
}

#[test]
fn each_trace_setting_shows_its_share() {
    let program = "do i = 1 to 1\n  a.i = -i + length('ab') ,\n    'x'\nend\nif i = 1 then nop; else call f 7\n'exit 1'; 'exit 127'\nexit\n\
        f: parse arg n .\nselect; when n = 1 then nop; otherwise interpret 'nop'; end\nreturn";
    let sandbox = Sandbox::new();
    sandbox.write("a.rex", program);
    let trace = |letter: char| {
        format!("TRACE {letter}\n{}", sandbox.rexx(&[&format!("-t{letter}"), "a.rex"]).errors)
    };
    assert_snapshot!("ONFECLARI".chars().map(trace).collect::<String>());
}

#[test]
fn a_negative_count_hides_clauses() {
    assert_eq!(
        run("trace a; trace -2; a = 1; b = 2; c = 3").errors,
        "1 *-* trace -2\n  *-* c = 3\n"
    );
}
