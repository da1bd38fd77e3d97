//! `--test`, `--coverage` and `--profile`.

use crate::common::{Run, Sandbox, project};

#[track_caller]
fn assert_summary(run: &Run, status: i32, summary: &str) {
    assert_eq!((run.status, run.output.lines().last()), (Some(status), Some(summary)), "{run:#?}");
}

/// The `line,count` entries of one file in a tracefile.
fn counts(tracefile: &str, file: &str) -> String {
    let lines = tracefile.lines().skip_while(|line| !line.ends_with(file)).skip(1);
    Vec::from_iter(lines.map_while(|line| line.strip_prefix("DA:"))).join(" ")
}

#[test]
fn the_example_programs_pass_their_tests() {
    let run = Sandbox::new().rexx(&["--test", project("examples").to_str().unwrap()]);
    assert_summary(&run, 0, "3 passed, 0 failed");
}

#[test]
fn a_failure_shows_its_place_values_and_output() {
    let tests = "say 'main code'\ntest_quiet: say 'hidden'; return\n\
        test_loud: say 'shown'; call lineout 'stderr', 'also'\ncall assertequal 'a', 'b'\n";
    let run = Sandbox::new().write("a_test.rex", tests).rexx(&["--test"]);
    assert_summary(&run, 1, "1 passed, 1 failed");
    for part in ["a_test.rex:4:", "call assertequal 'a', 'b'", "found \"b\"", "  shown\n  also\n"] {
        assert!(run.output.contains(part), "{part}: {}", run.output);
    }
    assert!(!run.output.contains("hidden") && !run.output.contains("main code"));
}

#[test]
fn a_test_that_exits_or_aborts_does_not_end_the_run() {
    let tests = "test_a: exit 3\ntest_b: call abort 'why', 0\ntest_c: exit 0\ntest_d: return 5\n\
        ::routine test_e\nexit 4\n::routine test_f\nreturn 4\n";
    let run = Sandbox::new().write("a_test.rex", tests).rexx(&["--test"]);
    assert_summary(&run, 1, "3 passed, 3 failed");
    for part in
        ["EXIT 3\n --> a_test.rex:1\n", "EXIT 4", "ended with status 0", "a_test.rex:2:", "  why\n"]
    {
        assert!(run.output.contains(part), "{part}: {}", run.output);
    }
}

#[test]
fn each_test_has_fresh_variables_and_an_empty_directory() {
    let body = "call SysFileTree '*', 'found.'; call assertequal '0 LIT 0', found.0 symbol('x') queued()\n\
        x = shared(); queue x; call lineout 'left.txt', x; return\n";
    let sandbox = Sandbox::new();
    sandbox.write("tests/a_test.rex", format!("test_a: {body}test_b: {body}"));
    let run =
        sandbox.write("shared.rex", "return 1").rexx(&["--test", "tests", "tests/a_test.rex"]);
    assert_summary(&run, 0, "2 passed, 0 failed");
    assert!(!sandbox.path("left.txt").exists());
}

#[test]
fn a_test_that_hangs_is_stopped_even_if_it_traps_halt() {
    let tests = "test_loops: do forever; say copies('x', 99); end\n\
        test_traps: call on halt name ignore; do forever; end\nignore: return\n\
        test_returns: signal on halt; do forever; end\nhalt: return\n";
    let run = Sandbox::new().write("a_test.rex", tests).rexx(&["--test", "--timeout", "0.5"]);
    assert_summary(&run, 1, "0 passed, 3 failed");
    assert_eq!(run.output.matches("timed out after 0.5 s").count(), 3);
    assert!(run.output.len() < 20_000);
}

#[cfg(unix)]
#[test]
fn a_test_that_waits_in_a_command_is_stopped() {
    let tests = "test_waits: 'trap \"\" INT TERM; sleep 1000'; return\n";
    let run = Sandbox::new().write("a_test.rex", tests).rexx(&["--test", "--timeout=0.5"]);
    assert_summary(&run, 1, "0 passed, 1 failed");
}

#[test]
fn tests_get_the_other_options() {
    let tests = "test_a: 'go'; call assertequal '7 1 12', rc length('é') digits(); return";
    let sandbox = Sandbox::new();
    sandbox.write("a_test.rex", tests).write("host.rex", "return 7");
    let options = ["-u", "--digits=12", "--address=DB2", "--host=DB2=host.rex", "--test"];
    assert_summary(&sandbox.rexx(&options), 0, "1 passed, 0 failed");
}

#[test]
fn finding_no_test_is_a_failure() {
    let sandbox = Sandbox::new();
    assert_summary(&sandbox.rexx(&["--test"]), 1, "0 passed, 0 failed");
    sandbox.write("a_test.rex", "test_one: return\ntest_two: return");
    assert_summary(&sandbox.rexx(&["--test", "--filter", "TWO"]), 0, "1 passed, 0 failed");
    assert_summary(&sandbox.rexx(&["--test", "--filter", "three"]), 1, "0 passed, 0 failed");
    assert_summary(&sandbox.rexx(&["--test", ".", "missing"]), 1, "2 passed, 0 failed");
}

#[test]
fn a_syntax_error_or_a_repeated_name_is_a_failure() {
    let sandbox = Sandbox::new();
    sandbox.write("a_test.rex", "test_a: say (").write("b_test.rex", "test_b: return\ntest_b: nop");
    assert_summary(&sandbox.rexx(&["--test"]), 1, "1 passed, 2 failed");
}

#[test]
fn text_in_a_junit_file_stays_text() {
    let tests = "::routine 'test_<&\">'\nsay ']]>' '01FF'x 'EFBFBF'x\ncall raise '<b>'";
    let sandbox = Sandbox::new();
    sandbox.write("a_test.rex", tests).rexx(&["--test", "--junit", "out.xml"]);
    let xml = sandbox.read("out.xml");
    for part in [
        r#"<testsuite name="a_test.rex" tests="1" failures="1""#,
        r#"name="test_&lt;&amp;&quot;&gt;""#,
        r#"message="Error 98: &lt;b&gt;""#,
        r"<system-out>]]&gt; \x01\xFF \u{ffff}",
    ] {
        assert!(xml.contains(part), "{part}: {xml}");
    }
}

#[test]
fn coverage_counts_the_lines_of_a_run_that_fails() {
    let program = "do i = 1 to 3\n  if i = 2 then\n    call a\n  else\n    interpret 'nop'\nend\n\
        say 1 / 0\nexit\na:\n  procedure\n  parse arg x\n  return\n";
    for options in [&[][..], &["-ta"]] {
        let sandbox = Sandbox::new();
        let arguments = [options, &["--coverage", "out.info", "p.rex"]].concat();
        sandbox.write("p.rex", program).rexx(&arguments).fails_with(42, "p.rex:7");
        let found = counts(&sandbox.read("out.info"), "p.rex");
        assert_eq!(found, "1,4 2,3 3,1 5,2 7,1 8,0 10,1 11,1 12,1");
    }
}

#[test]
fn coverage_adds_up_the_tests_and_includes_pipeline_stages() {
    let test = "address command 'PIPE literal a | rexx stage.rex | console'; return\n";
    let sandbox = Sandbox::new();
    sandbox
        .write("lib.rex", "return 1")
        .write("a_test.rex", "test_a: return lib()\ntest_b: return lib()");
    sandbox.rexx(&["--test", "--coverage=out.info"]).success();
    assert_eq!(counts(&sandbox.read("out.info"), "lib.rex"), "1,2");
    sandbox.write("stage.rex", "'readto x'\n'output' x").write("p.rex", test);
    sandbox.rexx(&["--address=CMS", "--coverage=out.info", "p.rex"]).success();
    assert_eq!(counts(&sandbox.read("out.info"), "stage.rex"), "1,1 2,1");
}

#[test]
fn a_profile_has_the_calls_and_charges_a_wait_to_its_routine() {
    let program = "call outer 3\nexit\nouter: if arg(1) > 1 then return outer(arg(1) - 1)\n\
        return inner()\n::routine inner\ncall SysSleep 0.05\nreturn 0\n";
    let sandbox = Sandbox::new();
    let summary = sandbox.write("p.rex", program).rexx(&["--profile", "p.rex"]).errors;
    assert!(summary.contains(" 3  outer (p.rex:3)"), "{summary}");
    assert!(summary.contains(" 1  p.rex:6: call SysSleep 0.05"), "{summary}");
    sandbox.rexx(&["--profile=stacks.txt", "p.rex"]).success();
    let stacks = sandbox.read("stacks.txt");
    let time = stacks.lines().find_map(|line| line.strip_prefix("p.rex;outer;inner "));
    assert!(time.is_some_and(|time| time.parse::<u64>().unwrap() >= 40_000), "{stacks}");
}

#[test]
fn options_that_would_do_nothing_or_harm_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("p.rex", "say 1");
    for arguments in [
        &["--coverage", "p.rex"][..],
        &["--coverage", "missing/out.info", "p.rex"],
        &["--junit", "out.xml", "p.rex"],
        &["--profile", "--check", "p.rex"],
        &["--test", "--timeout", "-1"],
        &["--test", "-i"],
    ] {
        assert_eq!(sandbox.rexx(arguments).status, Some(2), "{arguments:?}");
    }
    assert_eq!(sandbox.read("p.rex"), "say 1");
}

#[test]
fn the_checker_and_the_formatter_know_the_options_directive() {
    let sandbox = Sandbox::new();
    sandbox.write("p.rex", "say 12345678901 + 1\n   ::options digits 20\n");
    assert_eq!(sandbox.rexx(&["--check", "p.rex"]).errors, "");
    sandbox.rexx(&["--format", "p.rex"]).success();
    assert_eq!(sandbox.read("p.rex"), "say 12345678901 + 1\n::options digits 20\n");
}
