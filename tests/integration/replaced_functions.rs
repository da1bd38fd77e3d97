//! Built-in functions that the embedding program replaces after they have been called.

use rexx::Interpreter;

#[test]
fn a_routine_that_has_run_calls_a_function_registered_since() {
    let folder = tempfile::tempdir().unwrap();
    let routine = folder.path().join("routine.rex");
    std::fs::write(&routine, "call lower 'a'; return result lower('b') 'c'~lower()").unwrap();
    for is_specializing in [true, false] {
        let mut rexx = Interpreter::new();
        rexx.set_specializing(is_specializing);
        let program = "call lower 'a'; r = result lower('b') 'c'~lower()";
        let program =
            format!("do 3; interpret \"{program}\"; end; return r '{}'()", routine.display());
        assert_eq!(rexx.run("first", &program, &[]).unwrap().unwrap(), b"a b c a b c");
        rexx.register_function("Lower", |_| Ok(b"new".to_vec()));
        assert_eq!(rexx.run("second", &program, &[]).unwrap().unwrap(), b"new new c new new c");
    }
}
