//! Built-in functions that the embedding program replaces after they have been called.

use rexx::Interpreter;

#[test]
fn a_routine_that_has_run_calls_a_function_registered_since() {
    let folder = tempfile::tempdir().unwrap();
    let routine = folder.path().join("encode.rex");
    std::fs::write(&routine, "call urlencode 'a'; return result urlencode('b') 'c'~urlencode()")
        .unwrap();
    for is_specializing in [true, false] {
        let mut rexx = Interpreter::new();
        rexx.set_specializing(is_specializing);
        let program = "call urlencode 'a'; r = result urlencode('b') 'c'~urlencode()";
        let program =
            format!("do 3; interpret \"{program}\"; end; return r '{}'()", routine.display());
        assert_eq!(rexx.run("first", &program, &[]).unwrap().unwrap(), b"a b c a b c");
        rexx.register_function("UrlEncode", |_| Ok(b"new".to_vec()));
        assert_eq!(rexx.run("second", &program, &[]).unwrap().unwrap(), b"new new c new new c");
    }
}
