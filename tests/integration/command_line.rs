//! Options, arguments, exit statuses and the search for routines.

use crate::common::{NO_SUCH_FILE, REXX, Run, Sandbox, run};

#[test]
fn a_program_comes_from_a_file_the_command_line_or_a_pipe() {
    let sandbox = Sandbox::new();
    sandbox.write("hello.rex", "say 'hello' arg(1)");
    assert_eq!(sandbox.rexx(&["hello.rex", "a", "b"]).success(), "hello a b\n");
    assert_eq!(sandbox.rexx(&["hello", "a"]).success(), "hello a\n");
    assert_eq!(sandbox.rexx(&["-e", "say arg(1)", "-u"]).success(), "-u\n");
    assert_eq!(sandbox.rexx_with_input(&["-", "a"], "say arg(1)").success(), "a\n");
    assert_eq!(sandbox.rexx_with_input(&[], "say arg()").success(), "0\n");
}

#[test]
fn a_script_runs_by_its_shebang() {
    let sandbox = Sandbox::new();
    sandbox.write("tool", "#!/usr/bin/env rexx\ncall f; exit\nf: say arg() sigl argv(1); return");
    assert_eq!(sandbox.shell("chmod +x tool && ./tool --help").success(), "0 2 --help\n");
}

#[test]
fn arguments_are_kept_intact() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.rxu",
        "say arg() argv() '['argv(1)']' '['argv(2)']' c2x(argv(3)) stringtype(argv(3))",
    );
    assert_eq!(
        sandbox.shell(r"rexx a.rxu 'a  b' '' $(printf '\377')").success(),
        "1 3 [a  b] [] FF BYTES\n"
    );
    assert_eq!(sandbox.rexx(&["-a", "-e", "say arg() arg(2)", "a b", "c"]).success(), "2 c\n");
}

#[test]
fn options_choose_unicode_and_tracing() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.rexx(&["-u", "-e", "say length('é')"]).success(), "1\n");
    assert_eq!(sandbox.rexx(&["-tr", "-e", "say trace()"]).success(), "R\n");
    assert_eq!(sandbox.rexx(&["-t", "-e", "say trace()"]).success(), "A\n");
    let traced = Run::of(
        sandbox.command(REXX).env("RXTRACE", "ON").args(["-e", "say trace()"]).output().unwrap(),
    );
    assert_eq!(traced.success(), "?R\n");
}

#[test]
fn version_help_and_mistakes_are_answered() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.rexx(&["-v"]).success(), run("parse version v; say v").success());
    assert!(sandbox.rexx(&["--help"]).success().starts_with("Usage: rexx"));
    assert_eq!(sandbox.rexx(&["--potato"]).status, Some(2));
    sandbox
        .rexx(&["missing.rex"])
        .fails_with(3, &format!("cannot read missing.rex: {NO_SUCH_FILE}"));
}

#[test]
fn the_exit_status_is_the_low_byte_but_never_a_false_success() {
    let cases = [
        ("", 0),
        ("0", 0),
        ("7", 7),
        ("255", 255),
        ("256", 1),
        ("258", 2),
        ("-1", 255),
        ("1e20", 1),
        ("' 3.0'", 3),
        ("1.5", 0),
        ("'no'", 0),
    ];
    for (result, status) in cases {
        assert_eq!(run(format!("exit {result}")).status, Some(status), "{result}");
    }
}

#[test]
fn restricted_mode_refuses_every_change() {
    let changes = [
        "'touch g'",
        "address command 'touch g'",
        "'EXECIO 0 DISKW g'",
        "call popen 'touch g'",
        "interpret \"'touch g'\"",
        "call outer",
        "call lineout 'g', 'a'",
        "call charout 'f', 'a', 1",
        "call byteout 'g', 'a'",
        "call stream 'f', 'C', 'OPEN WRITE REPLACE'",
        "call SysFileDelete 'f'",
        "call SysFileCopy 'f', 'g'",
        "call SysFileMove 'f', 'g'",
        "call SysMkDir 'g'",
        "call SysRmDir 'g'",
        "s.0 = 0; call RegStemWrite 'f', 's.'",
        "call putenv 'A=1'",
        "call value 'A', 1, 'ENVIRONMENT'",
        "call directory '/'",
    ];
    let sandbox = Sandbox::new();
    sandbox.write("f", "kept\n").write("outer.rex", "call lineout 'g', 'a'");
    for change in changes {
        sandbox.rexx(&["-r", "-e", change]).fails_with(95, "restricted");
        assert!(sandbox.read("f") == "kept\n" && !sandbox.path("g").exists(), "{change}");
    }
    assert_eq!(
        sandbox
            .rexx(&["-r", "-e", "call stream 'f', 'C', 'OPEN'; call lineout , linein('f')"])
            .success(),
        "kept\n"
    );
}

#[test]
fn routines_are_found_beside_the_caller_then_here_then_on_the_paths() {
    let sandbox = Sandbox::new();
    sandbox
        .write("app/main.cmd", "say first() second() third() fourth()")
        .write("app/first.cmd", "return 'beside'");
    sandbox
        .write("first.rex", "return 'here'")
        .write("SECOND.rexx", "return 'here'")
        .write("lib/second.rex", "return 'path'");
    sandbox.write("lib/third.rxu", "return 'path'").write("macros/fourth", "return 'macros'");
    assert_eq!(
        sandbox
            .rexx_with_variables(
                &[("REXX_PATH", "lib"), ("REGINA_MACROS", "macros")],
                &["app/main.cmd"]
            )
            .success(),
        "beside here path macros\n"
    );
}

#[test]
fn a_program_on_the_path_is_not_taken_for_a_routine() {
    run("call ls").fails_with(43, "LS");
}

#[test]
fn check_prints_json_for_tools() {
    let sandbox = Sandbox::new();
    sandbox.write("a.rex", "n = 'é'\nif 'é' != n then nop").write("good.rex", "nop");
    assert_eq!(sandbox.rexx(&["--check", "--json", "good.rex"]).success(), "[]\n");
    let run = sandbox.rexx(&["--check", "a.rex", "missing.rex", "--json"]);
    let found: serde_json::Value = serde_json::from_str(&run.output).unwrap();
    assert_eq!((run.status, &*run.errors), (Some(1), ""));
    assert_eq!(found[0]["start"], serde_json::json!({ "line": 2, "column": 8 }));
    assert!(found[0]["code"] == "foreign-syntax" && found[0]["fix"]["edits"][0]["text"] == "\\");
    assert!(found[1]["file"] == "missing.rex" && found[1]["severity"] == "error");
    assert_eq!(sandbox.rexx(&["--json", "good.rex"]).status, Some(2));
}

#[test]
fn format_replaces_files_or_filters_or_only_lists_them() {
    let (sandbox, before, after) =
        (Sandbox::new(), "do\r\nnop\r\nend\r\n", "do\r\n  nop\r\nend\r\n");
    sandbox.write("a.rex", before).write("done.rex", after).write("broken.rex", "do\nsay (");
    assert_eq!(sandbox.rexx_with_input(&["--format", "-"], before).success(), after);
    let listed = sandbox.rexx(&["--format", "a.rex", "done.rex", "--check"]);
    assert_eq!(
        (listed.status, &*listed.output, &*sandbox.read("a.rex")),
        (Some(1), "a.rex\n", before)
    );
    let run = sandbox.rexx(&["--format", "broken.rex", "a.rex"]);
    assert!(run.status == Some(1) && run.errors.contains("broken.rex:2"), "{run:?}");
    assert_eq!((&*sandbox.read("a.rex"), &*sandbox.read("broken.rex")), (after, "do\nsay ("));
    assert_eq!(sandbox.rexx(&["--check", "--format", "a.rex"]).success(), "");
    assert_eq!(sandbox.rexx(&["--format"]).status, Some(2));
}

#[test]
fn check_finds_a_routine_after_many_that_are_missing() {
    let calls: String = (0..30).map(|number| format!("call missing{number}\n")).collect();
    let sandbox = Sandbox::new();
    sandbox.write("a.rex", calls + "call late; call 'sub/deep'");
    sandbox.write("LATE.rexx", "nop").write("sub/deep.rex", "nop");
    assert_eq!(sandbox.rexx(&["--check", "a.rex"]).errors.matches("warning").count(), 30);
}

#[test]
fn code_runs_for_each_line_of_the_files_or_the_input() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "é\r\nskip\n").write("b", "last\nnever");
    let sum = ["--begin", "t = 0", "-n", "t += line * nr", "--end", "say t"];
    assert_eq!(sandbox.rexx_with_input(&sum, "1\n2\n3\n").success(), "14\n");
    let code = "call directory '/'; if line = 'skip' then iterate; say nr length(line)";
    let arguments =
        ["-u", "-n", code, "-n", "if nr = 4 then leave", "a", "-", "b", "--end", "exit nr"];
    let run = sandbox.rexx_with_input(&arguments, "in\n");
    assert_eq!((run.status, &*run.output), (Some(4), "1 1\n3 2\n4 4\n"));
    sandbox.rexx(&["-n", "say line + 1", "a"]).fails_with(41, "-n:1:5");
}

#[test]
fn a_file_that_cannot_be_read_does_not_pass_for_an_empty_one() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "1\n").write("folder/b", "");
    for (file, output, reason) in [("gone", "", NO_SUCH_FILE), ("folder", "1\n", "Is a directory")]
    {
        let run = sandbox.rexx(&["-n", "say line", "--end", "say 'total'", "a", file]);
        assert_eq!((run.status, &*run.output), (Some(2), output));
        assert!(run.errors.starts_with(&format!("rexx: cannot read {file}: {reason}")), "{run:?}");
    }
}

#[test]
fn digits_are_set_for_the_program_its_routines_and_its_check() {
    let sandbox = Sandbox::new();
    sandbox.write("other.rex", "return digits()").write("a.rex", "say time('T') + 1");
    assert_eq!(
        sandbox.rexx(&["--digits", "20", "-e", "say 2 ** 64 other()"]).success(),
        "18446744073709551616 20\n"
    );
    assert!(sandbox.rexx(&["--check", "a.rex"]).errors.contains("warning"));
    assert_eq!(sandbox.rexx(&["--digits=20", "--check", "a.rex"]).errors, "");
}

#[test]
fn a_routine_stands_in_for_the_first_environment() {
    let sandbox = Sandbox::new();
    sandbox.write("panels.rex", "say 'asked to' arg(1); return 8");
    let program = "call directory '/'; 'DISPLAY PANEL(A)'; say address() rc";
    let run =
        sandbox.rexx(&["--address", "ispexec", "--host", "ISPEXEC=panels.rex", "-e", program]);
    assert_eq!(run.success(), "asked to DISPLAY PANEL(A)\nISPEXEC 8\n");
}

#[test]
fn reginas_flags_and_options_are_obeyed() {
    let sandbox = Sandbox::new();
    let said = |arguments: &[&str]| sandbox.rexx(arguments).success().to_owned();
    assert_eq!(
        said(&["--args", "-e", "parse source . how .; say how arg()", "a b", "c"]),
        "SUBROUTINE 2\n"
    );
    assert_eq!(said(&["--trace=r", "-e", "say trace()"]), "R\n");
    assert_eq!(said(&["--interactive", "--pause", "-e", "say trace()"]), "?A\n");
    assert_eq!(said(&["--version=v"]), concat!(env!("CARGO_PKG_VERSION"), "\n"));
    sandbox.rexx(&["--restricted", "-e", "'true'"]).fails_with(95, "restricted");
    let moved = |arguments| {
        sandbox.rexx_with_variables(&[("REGINA_OPTIONS", "saa STDOUT_FOR_STDERR")], arguments)
    };
    assert!(moved(&["-e", "say 1 / 0"]).output.starts_with("Error 42"));
    assert!(moved(&["-oSAA", "-e", "say 1 / 0"]).errors.starts_with("Error 42"));
}

#[test]
fn a_wrong_option_is_refused_by_name_and_nothing_runs() {
    for (option, named) in [
        ("--digits=0", "from 1 to"),
        ("--digits=many", "many"),
        ("--host=ISPEXEC", "NAME=FILE"),
        ("--host=A=missing.rex", "missing.rex"),
        ("--options=STRICT_ANSI", "STRICT_ANSI"),
        ("--locale=de", "--locale"),
        ("--compile", "--compile"),
        ("--end=nop", "only with -n"),
        ("-nnop", "-n cannot go with -e"),
        ("--lsp", "--lsp cannot go with -e"),
    ] {
        let run = Sandbox::new().rexx(&[option, "-e", "say 'ran'"]);
        assert!(
            run.status == Some(2) && run.output.is_empty() && run.errors.contains(named),
            "{run:?}"
        );
    }
}

#[test]
fn every_long_option_is_in_the_manuals_and_completions() {
    let help = Sandbox::new().rexx(&["--help"]).output;
    let words = help.split([' ', '[', '=', ':', '\n']).filter_map(|word| word.strip_prefix("--"));
    let options: Vec<&str> = words.collect();
    assert!(options.len() > 15);
    for (file, prefix) in [
        ("docs/command-line.md", "--"),
        ("packaging/rexx.1", "--"),
        ("packaging/completions/rexx.bash", "--"),
        ("packaging/completions/rexx.fish", "-l "),
        ("packaging/completions/rexx.zsh", "--"),
    ] {
        let text =
            std::fs::read_to_string(crate::common::project(file)).unwrap().replace("\\-", "-");
        let missing: Vec<_> =
            options.iter().filter(|name| !text.contains(&format!("{prefix}{name}"))).collect();
        assert!(missing.is_empty(), "{file} lacks {missing:?}");
    }
}
