//! The warnings about fields, returned stems, the settings of routines, and file modes.

use super::check::assert_finds;
use super::support::diagnostics;
use crate::common::Sandbox;

#[test]
fn a_field_that_is_also_a_variable_is_a_warning() {
    let parsed = "call jsonparse linein(), 'r.'\n";
    let programs = [
        format!("{parsed}status = 0; do i = 1 to r.0; say r.i.status r.i.status; end"),
        format!("{parsed}keep = r.keep; if keep = '' then keep = 5"),
        format!("{parsed}do i = 1 to r.0; name = r.i.name; end"),
        format!("{parsed}arg name; do i = 1 to r.0; if r.i.name = name then say i; end"),
        format!("{parsed}arg status; do i = 1 to r.0; say r.i.id r.i.status; end; say status"),
        "i = 1\nparse pull name; r.i.name = name".to_owned(),
        "nop\nrow.name = 'Bo'; name = 'Ann'; say row.name".to_owned(),
        format!("{parsed}status = 0; exit; f: procedure expose r. status; return r.status"),
    ];
    let cases: Vec<_> = programs.iter().map(|it| (it.as_str(), "2:field-is-variable")).collect();
    assert_finds(&cases);
}

#[test]
fn indexes_and_keys_are_not_taken_for_fields() {
    assert_finds(&[
        ("call jsonparse linein(), 'r.'; do item = 1 to r.0; say r.item r.item.status; end", ""),
        ("call jsonparse linein(), 'r.'; header = 'content-type'; say r.header", ""),
        ("call csvin , 'row.'; amount = 3; say row.amount", ""),
        ("count. = 0; pull word; count.word += 1; seen.word = word", ""),
        ("next. = 0; node = 1; do while node > 0; node = next.node; end", ""),
        ("b.bits = 8; bits = b.bits * 2; say bits; drop bits; say b.bits", ""),
        ("msg.0 = 0; parse value msg.0 + 1 'a' with count msg.count", ""),
        ("has. = ''; pull token; has.token = token; say has.print", ""),
        ("size = 8; do i = 1 to size; board.i.size = 0; end", ""),
        ("a. = 0; do i = 1 to 3; if i > 1 then say a.last; last = i; end", ""),
        ("r.1.status = 1; exit; f: procedure; status = 0; return status", ""),
    ]);
}

#[test]
fn returning_a_stem_is_a_warning() {
    assert_finds(&[
        ("out.1 = 'x'\nreturn out.", "2:returned-stem"),
        ("out. = 0; out.1 = 'x'\nreturn out.", "2:returned-stem"),
        ("call jsonparse linein(), 'out.'\nreturn out.", "2:returned-stem"),
        ("out.1 = 'x'; return out.1", ""),
        ("out. = 5; return out.", ""),
    ]);
}

#[test]
fn a_mode_in_octal_is_a_warning_with_a_fix() {
    for (octal, decimal) in [("755", "493"), ("'0700'", "448"), ("1777", "1023"), ("555", "365")] {
        let program = |mode: &str| format!("call SysMkDir 'd', {mode}").into_bytes();
        let fix = diagnostics(&program(octal))[0].fix.clone().unwrap();
        assert_eq!(fix.applied_to(&program(octal)), program(decimal));
        assert!(diagnostics(&program(decimal)).is_empty(), "{decimal}");
    }
    assert_finds(&[("say SysMkDir('d', 750)", "1:decimal-mode"), ("say SysMkDir('d', 511)", "")]);
}

#[test]
fn a_routine_that_rounds_is_a_warning_if_its_caller_has_more_digits() {
    let program = |code: &str| format!("numeric digits 20; say f(1) f(2)\n::routine f\n{code}");
    assert_finds(&[
        (&program("return arg(1) + 1"), "1:routine-digits"),
        (&program("return g(arg(1))\n::routine g\nreturn f(1) * 2"), "1:routine-digits"),
        (&program("return arg(1) + 1\n::options digits 20"), ""),
        (&program("numeric digits 9; return arg(1) + 1"), ""),
        (&program("arg s; n = 0; n = n + 1; return substr(s, s + 1) length(s) - n"), ""),
        ("say f(1)\n::routine f\nreturn arg(1) + 1", ""),
    ]);
}

#[test]
fn routines_in_other_files_are_read_for_their_settings() {
    let sandbox = Sandbox::new();
    let report = |file: &str| sandbox.rexx_with_input(&["--check", file], "").errors;
    sandbox.write("lib.rex", "::routine add public\nreturn arg(1) + arg(2)");
    sandbox.write("half.rex", "return arg(1) / 2");
    sandbox.write("sums.rex", "say add(1, 2) half(1)\n::requires 'lib.rex'\n::options digits 20");
    let sums = report("sums.rex");
    assert!(sums.contains("lib.rex: ::options") && sums.contains("half.rex: ::options"), "{sums}");

    sandbox.write("size.rex", "return length(arg(1))");
    sandbox.write("wide.rxu", "return length(linein(arg(1)))");
    sandbox.write("narrow.rex", "return length(linein(arg(1)))");
    sandbox.write("text.rxu", "say size('é') wide('f') narrow('f')");
    let text = report("text.rxu");
    assert!(text.contains("Routine narrow counts bytes"), "{text}");
    assert_eq!(text.matches("warning").count(), 1, "{text}");
}
