//! The library, as a Rust program uses it.

#[path = "../../examples/spreadsheet.rs"]
#[allow(dead_code, reason = "the test calls what its main calls")]
mod spreadsheet;

use rexx::{Capture, Error, Interpreter};

fn result(rexx: &mut Interpreter, program: &str) -> String {
    String::from_utf8(rexx.run("test", program, &[]).unwrap().unwrap()).unwrap()
}

#[test]
fn the_example_runs_its_macros() {
    let expected = "summed 2 rows\nreturned 3.35, B1 is 3.35\nrow is 3\n\
        Error 40.1 running typo, line 1: External routine \"CELL\" failed: no such cell\nstopped by error 4\n";
    assert_eq!(spreadsheet::report().unwrap(), expected);
}

#[test]
fn variables_last_between_runs_but_settings_and_labels_do_not() {
    let mut rexx = Interpreter::new();
    rexx.run("first", "numeric digits 3; a.1 = 'kept'; exit; f: return 1", &[]).unwrap();
    assert_eq!(result(&mut rexx, "return a.1 digits()"), "kept 9");
    assert_eq!(rexx.run("second", "return f()", &[]).unwrap_err().number(), 43);
}

#[test]
fn an_error_deep_in_procedures_leaves_the_top_variables_in_view() {
    let mut rexx = Interpreter::new();
    let error = rexx.run("deep", "a = 1\ncall f\nf: procedure; a = 2\nsay 1 / 0", &[]).unwrap_err();
    assert_eq!((error.number(), error.subcode(), error.line()), (42, Some(3), Some(4)));
    assert_eq!(rexx.variable("a").unwrap(), b"1");
    assert_eq!(rexx.set_variable("1a", "").unwrap_err().number(), 20);
}

#[test]
fn two_interpreters_share_no_directory_environment_or_type() {
    let (mut first, mut second) = (Interpreter::unicode(), Interpreter::new());
    let program = "return (directory() = '/') '['getenv('REXX_TEST_PET')']' length('é')";
    first.run("change", "call directory '/'; call putenv 'REXX_TEST_PET=cat'", &[]).unwrap();
    assert_eq!(result(&mut first, program), "1 [cat] 1");
    assert_eq!(result(&mut second, program), "0 [] 2");
}

#[test]
fn restriction_reaches_a_file_that_is_open_already() {
    let (mut rexx, file) = (Interpreter::new(), tempfile::NamedTempFile::new().unwrap());
    let write = |rexx: &mut Interpreter| {
        rexx.run("write", "call lineout arg(1), 'a'", &[file.path().to_str().unwrap()])
    };
    write(&mut rexx).unwrap();
    rexx.restrict();
    assert_eq!(write(&mut rexx).unwrap_err().number(), 95);
    assert_eq!(std::fs::read(file.path()).unwrap(), [b"a", rexx_streams::os::LINE_END].concat());
}

#[test]
fn a_commands_output_is_captured_in_order() {
    let (mut rexx, output, errors) = (Interpreter::new(), Capture::default(), Capture::default());
    rexx.set_output(output.clone());
    rexx.set_error_output(errors.clone());
    rexx.run("mixed", "say 1; 'echo 2; echo moan >&2'; say 3", &[]).unwrap();
    assert_eq!((output.take(), errors.take()), (b"1\n2\n3\n".to_vec(), b"moan\n".to_vec()));
}

#[test]
fn output_that_cannot_be_delivered_is_an_error() {
    let mut rexx = Interpreter::new();
    rexx.set_output(std::io::Cursor::new([0; 2]));
    assert_eq!(rexx.run("full", "say 'too long'", &[]).unwrap_err().number(), 2);
}

#[test]
fn deep_recursion_needs_no_large_thread() {
    let program =
        "return f(100000); f: procedure; if arg(1) = 0 then return 0; return 1 + f(arg(1) - 1)";
    let thread = std::thread::Builder::new()
        .stack_size(128 << 10)
        .spawn(|| result(&mut Interpreter::new(), program));
    assert_eq!(thread.unwrap().join().unwrap(), "100000");
}

#[test]
fn a_function_reaches_the_variables_of_the_routine_that_calls_it() {
    let mut rexx = Interpreter::new();
    rexx.register_function_with_context("move", |context, _| {
        let value = context.variable("from.k").ok_or_else(|| Error::failure("nothing to move"))?;
        context.set_variable("to", value)?;
        context.drop_variable("from.k").map(|()| None)
    });
    let program = "to = 'outer'; exit f() to; f: procedure; k = 2; from.2 = 'it'; call move; return to from.2 result";
    assert_eq!(result(&mut rexx, program), "it FROM.2 RESULT outer");
    let error = rexx.run("empty", "nop\ncall move", &[]).unwrap_err();
    assert_eq!(
        (error.number(), error.line(), &error.message()[..]),
        (40, Some(2), "nothing to move")
    );
}

#[test]
fn a_label_that_a_function_calls_can_call_the_function_exit_and_be_trapped() {
    let mut rexx = Interpreter::new();
    rexx.register_function_with_context("back", |context, arguments| {
        context.call_label("down", &[arguments[0].unwrap()])
    });
    let routine = "down: if arg(1) = 0 then return 0; return 1 + back(arg(1) - 1)";
    assert_eq!(result(&mut rexx, &format!("exit back(50); {routine}")), "50");
    assert_eq!(result(&mut rexx, "call back 1; exit 'late'; down: exit 'early'"), "early");
    assert_eq!(result(&mut rexx, "signal on syntax; call back 1; syntax: exit rc"), "16");
    assert_eq!(rexx.run("endless", "down: return back(1)", &[]).unwrap_err().number(), 11);
}

#[test]
fn an_environment_runs_a_nested_program_that_has_its_own_variables() {
    let mut rexx = Interpreter::new();
    rexx.register_environment_with_context("macro", |context, command| {
        let answer = context.run("nested", command, &[b"20"])?;
        context.set_variable("answer", answer.unwrap_or_default()).map(|()| 3)
    });
    let program = "v = 1; address macro 'v = v arg(1); exit v'; return answer rc v";
    assert_eq!(result(&mut rexx, program), "V 20 3 1");
    let error = rexx.run("outer", "address macro 'say 1 / 0'", &[]).unwrap_err();
    assert_eq!(error.to_string().split(':').next(), Some("Error 42.3 running nested, line 1"));
}

#[test]
fn an_error_can_go_to_another_thread() {
    let error = Interpreter::new().run("bad", "say 1 / 0", &[]).unwrap_err();
    assert_eq!(std::thread::spawn(move || error.number()).join().unwrap(), 42);
}
