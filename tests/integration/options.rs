//! GETOPTIONS.

use crate::common::{Run, Sandbox};

const USAGE: &str = "Usage: tool [options] FILE...
  -n, --count=N          how many [default: 3]
  -o FILE, --output FILE where to, with a default on
                         the next line [default: out [1].txt]
  --colour <when>        in colour
  -v, --verbose say more
  --dry-run              do nothing
  -q
--verbose is wordy. A line of prose declares nothing:
  - nor does a list.";

fn run_with(usage: &str, arguments: &[&str]) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("usage", usage).write(
        "tool.rex",
        "o.stale = 1; line = getoptions(charin('usage', 1, chars('usage')), 'o.')
        do while RegStemDoOver('o.', 'tail'); if tail \\= 0 then line = line tail'='o.tail; end
        say line",
    );
    sandbox.rexx(&[&["tool.rex"], arguments].concat())
}

fn run(arguments: &[&str]) -> Run {
    run_with(USAGE, arguments)
}

#[test]
fn options_that_are_not_given_have_their_defaults() {
    assert_eq!(
        run(&[]).success(),
        "0 COLOUR= COUNT=3 DRY_RUN=0 OUTPUT=out [1].txt Q=0 VERBOSE=0\n"
    );
}

#[test]
fn options_and_operands_come_in_any_order_and_spelling() {
    assert_eq!(
        run(&["a b", "-vqn5", "-", "--out", "-x", "-2.5", "--dry-run", "--colour=", "--", "-v"])
            .success(),
        "4 1=a b 2=- 3=-2.5 4=-v COLOUR= COUNT=5 DRY_RUN=1 OUTPUT=-x Q=1 VERBOSE=1\n"
    );
}

#[test]
fn help_prints_the_text_and_ends_the_program() {
    assert_eq!(run(&["-v", "--help"]).success(), format!("{USAGE}\n"));
    assert_eq!(run(&["-h"]).success(), format!("{USAGE}\n"));
    assert_eq!(run_with("-h, --host=NAME", &["-h", "x"]).success(), "0 HOST=x\n");
}

#[test]
fn a_wrong_option_is_named_with_status_2() {
    for (argument, message) in [
        ("--nope", "unknown option --nope"),
        ("-vx", "unknown option -x"),
        ("--count", "option --count needs a value"),
        ("--verbose=1", "option --verbose takes no value"),
        ("--co", "option --co could be --count or --colour"),
    ] {
        let run = run(&[argument]);
        let errors = format!("tool.rex: {message}\nTry 'tool.rex --help'.\n");
        assert_eq!((run.status, &*run.output, run.errors), (Some(2), "", errors));
    }
}

#[test]
fn a_usage_text_that_cannot_work_is_an_error() {
    run_with("-v  more\n-V  version", &[]).fails_with(40, "-V needs a long name");
    run_with("-1  one column", &[]).fails_with(40, "-1 needs a long name");
    run_with("-a, --all\n-a, --any", &[]).fails_with(40, "-a is declared twice");
    run_with("--colour[=WHEN]", &[])
        .fails_with(40, "an optional value, written [=VALUE], is not supported");
}

#[test]
fn a_long_name_may_have_combining_marks_in_either_spelling() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "tool.rxu",
        "call getoptions '--année=N' || '0A'x || '--संख्या=N', 'o.'; say o.année o.संख्या",
    );
    let run = sandbox.rexx(&["tool.rxu", "--anne\u{301}e=3", "--संख्या", "4"]);
    assert_eq!(run.success(), "3 4\n");
}
