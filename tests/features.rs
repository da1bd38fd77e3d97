//! The library with any choice of Cargo features. `.ci/features` runs this with none, and with each.

use rexx::{Capture, Interpreter};

fn result(program: &str) -> String {
    String::from_utf8(Interpreter::new().run("test", program, &[]).unwrap().unwrap()).unwrap()
}

#[test]
fn the_standards_functions_and_the_unicode_layer_need_no_feature() {
    let tables = [
        (false, include_str!("../rexx-tests/tables/classic-arithmetic.rex.tsv")),
        (false, include_str!("../rexx-tests/tables/classic-functions.rex.tsv")),
        (false, include_str!("../rexx-tests/tables/classic-parse.rex.tsv")),
        (true, include_str!("../rexx-tests/tables/unicode-classic.rxu.tsv")),
        (true, include_str!("../rexx-tests/tables/unicode-mapped.rxu.tsv")),
        (false, include_str!("../rexx-tests/tables/unicode-types.rex.tsv")),
    ];
    for (is_unicode, table) in tables {
        let rows = table.lines().filter(|row| !row.starts_with('#'));
        for (program, expected) in rows.filter_map(|row| row.split_once('\t')) {
            let mut rexx = if is_unicode { Interpreter::unicode() } else { Interpreter::new() };
            let output = Capture::default();
            rexx.set_output(output.clone());
            let found = match rexx.run("row", program, &[]) {
                Ok(_) => {
                    String::from_utf8_lossy(&output.take()).trim_end_matches(['\r', '\n']).into()
                }
                Err(error) => format!("!{}", error.number()),
            };
            assert_eq!(found, expected, "{program}");
        }
    }
}

#[test]
fn commands_and_the_stack_need_no_feature() {
    let program = "address system 'echo hi' with output stem out.; 'MAKEBUF'; queue 1
        return out.1 rc queued()";
    assert_eq!(result(program), "hi 1 1");
}

#[test]
fn a_function_works_or_names_the_feature_that_has_it() {
    let calls = [
        ("data", cfg!(feature = "data"), "jsonquote('a')", "\"a\""),
        ("intl", cfg!(feature = "intl"), "collate('a', 'B')", "-1"),
        ("mainframe", cfg!(feature = "mainframe"), "msg()", "ON"),
        ("system", cfg!(feature = "system"), "RxCalcSqrt(9)", "3"),
    ];
    for (feature, is_on, call, expected) in calls {
        let program = format!("return {call}");
        if is_on {
            assert_eq!(result(&program), expected);
        } else {
            let error = Interpreter::new().run("test", program, &[]).unwrap_err();
            assert_eq!(error.number(), 43);
            assert!(error.hint().unwrap().contains(&format!("feature \"{feature}\"")), "{error:?}");
        }
    }
}

#[test]
fn transliteration_works_or_names_the_feature_that_has_it() {
    let program =
        "signal on syntax; return unicode('Łódź', 'toAscii'); syntax: return condition('D')";
    let expected = if cfg!(feature = "intl") { "Lodz" } else { "the intl feature" };
    assert!(result(program).contains(expected), "{}", result(program));
}

#[test]
fn a_command_works_or_names_the_feature_that_has_it() {
    let commands = [
        ("mainframe", cfg!(feature = "mainframe"), "address tso 'SUBCOM TSO'"),
        ("mainframe", cfg!(feature = "mainframe"), "'EXECIO 0 DISKW unused'"),
        ("pipe", cfg!(feature = "pipe"), "'PIPE literal a | hole'"),
    ];
    for (feature, is_on, command) in commands {
        let (mut rexx, errors) = (Interpreter::new(), Capture::default());
        rexx.set_error_output(errors.clone());
        let code = rexx.run("test", format!("{command}; return rc"), &[]).unwrap().unwrap();
        let names_it = String::from_utf8_lossy(&errors.take()).contains(&format!("\"{feature}\""));
        assert_eq!(
            (&code[..], names_it),
            if is_on { (&b"0"[..], false) } else { (&b"-3"[..], true) }
        );
    }
}
