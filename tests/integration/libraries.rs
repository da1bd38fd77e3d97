//! Programs that use other files: `::REQUIRES`, and routines named after built-in functions.

use crate::common::Sandbox;

#[test]
fn only_a_public_routine_of_a_required_file_is_seen() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "tools.rex",
        "::routine double public\nreturn helper(arg(1))\n::routine helper\nreturn arg(1) * 2",
    );
    sandbox.write(
        "s.rex",
        "say double(4)\nsignal on syntax; say helper(1)\nsyntax: say rc\n::requires 'tools.rex'",
    );
    assert_eq!(sandbox.rexx(&["s.rex"]).success(), "8\n43\n");
}

#[test]
fn a_file_is_loaded_once_however_it_is_required() {
    let sandbox = Sandbox::new();
    sandbox
        .write("lib/a.rex", "say 'a'\n::requires b\n::routine from_a public\nreturn 'A' from_b()");
    sandbox.write(
        "lib/b.rex",
        "say 'b'\n::requires '../lib/a.rex'\n::routine from_b public\nreturn 'B'",
    );
    sandbox.write("outer.rex", "return from_b()\n::requires 'lib/b'");
    sandbox.write("s.rex", "say from_a() from_b() outer()\n::requires 'lib/a'");
    assert_eq!(sandbox.rexx(&["s.rex"]).success(), "b\na\nA B B B\n");
}

#[test]
fn an_error_in_a_required_file_names_that_file_and_the_directive() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.rex", "nop\nsay 1 / 0").write("s.rex", "say 'never'\n::requires bad");
    let run = sandbox.rexx(&["s.rex"]);
    run.fails_with(42, "bad.rex:2");
    assert!(run.output.is_empty() && run.errors.contains("s.rex:2"), "{run:?}");
}

#[test]
fn an_external_routine_anywhere_comes_before_an_added_function() {
    let sandbox = Sandbox::new();
    sandbox.write("lib/digest.rex", "return 'mine'").write("s.rex", "say digest('', 'CRC32')");
    assert_eq!(sandbox.rexx(&["s.rex"]).success(), "00000000\n");
    assert_eq!(
        sandbox.rexx_with_variables(&[("REXX_PATH", "lib")], &["s.rex"]).success(),
        "mine\n"
    );
}

#[test]
fn a_script_named_after_an_added_function_calls_itself_only_if_it_is_a_routine() {
    let sandbox = Sandbox::new();
    sandbox.write("digest.rex", "say digest('', 'CRC32')");
    sandbox.write("wrap.rex", "if arg(1) = 'in' then return 'itself'; say wrap('in')");
    assert_eq!(sandbox.rexx(&["digest.rex"]).success(), "00000000\n");
    assert_eq!(sandbox.rexx(&["wrap.rex"]).success(), "itself\n");
}

#[test]
fn a_data_file_named_after_a_function_is_not_run() {
    let sandbox = Sandbox::new();
    sandbox.write("index", "touch ran\n").write("s.rex", "say index('abc', 'c')");
    assert_eq!(sandbox.rexx(&["s.rex"]).success(), "3\n");
    assert!(!sandbox.path("ran").exists());
}

#[test]
fn the_exit_routine_keeps_the_status_of_an_exit_an_error_and_a_halt() {
    let status = |ending: &str| {
        let program = format!("call on exit name tidy; {ending}; tidy: say 'tidied'; return");
        let run = Sandbox::new().write("s.rex", program).rexx(&["s.rex"]);
        assert_eq!(run.output, "tidied\n");
        run.status
    };
    let endings = ["exit 3", "say 1 / 0", "'kill -TERM $PPID'; do forever; end"];
    assert_eq!(endings.map(status), [Some(3), Some(256 - 42), Some(256 - 4)]);
}

#[test]
fn a_routine_or_a_required_file_can_be_named_from_the_home_directory() {
    let sandbox = Sandbox::new();
    sandbox.write("home/e.rex", "return 1").write("home/l.rex", "::routine two public\nreturn 2");
    sandbox.write("s.rex", "say '~/e.rex'() two()\n::requires '~/l.rex'");
    let home = sandbox.path("home").display().to_string();
    let variables = ["HOME", "USERPROFILE"].map(|name| (name, &*home));
    assert_eq!(sandbox.rexx_with_variables(&variables, &["s.rex"]).success(), "1 2\n");
}

#[test]
fn a_required_routine_named_as_a_unicode_function_does_not_opt_in() {
    let sandbox = Sandbox::new();
    sandbox.write("inner.rex", "::requires outer\n::routine wrap public\nreturn 1");
    sandbox.write("outer.rex", "::requires inner");
    sandbox.write("s.rex", "y = 2; say wrap() 'y='y\n::requires outer");
    assert_eq!(sandbox.rexx(&["s.rex"]).success(), "1 y=2\n");
}
