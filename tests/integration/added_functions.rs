//! What holds for every function that the first release did not have.

use crate::common::{REXX, Run, Sandbox};
use rexx_runtime::{Function, OverriddenBy};

fn added() -> impl Iterator<Item = &'static Function> {
    rexx::registry()
        .functions()
        .filter(|function| function.overridden_by == OverriddenBy::AnyExternal)
}

#[test]
fn only_the_first_releases_functions_come_before_an_external_routine() {
    let others = rexx::registry().functions().count() - added().count();
    assert_eq!(others, 164, "declare a new function with `added`");
}

#[test]
fn a_routine_on_the_search_path_keeps_its_name() {
    let (sandbox, mut program, mut expected) = (Sandbox::new(), String::new(), String::new());
    for name in added().map(|function| function.name.to_lowercase()) {
        sandbox.write(&format!("shelf/{name}.rex"), format!("return 'own {name}' arg()"));
        program += &format!("call {name} 1, 2, 3; say {name}() result\n");
        expected += &format!("own {name} 0 own {name} 3\n");
    }
    // No call has opted in to Unicode, so this letter is still a variable.
    sandbox.write("a.rex", program + "t = 2; say 't='t");
    let mut command = sandbox.command(REXX);
    let run = Run::of_command(command.env("REXX_PATH", sandbox.path("shelf")).arg("a.rex"));
    assert_eq!(run.success(), expected + "t=2\n");
}

#[test]
fn no_example_leaves_a_file_in_restricted_mode() {
    let mut refused = 0;
    for function in added() {
        for example in
            crate::common::examples::examples_in(rexx::registry().reference_entry(function).0)
        {
            let sandbox = Sandbox::new();
            refused += usize::from(example.run(&sandbox, &["-r"]).errors.contains("Error 95"));
            // The one file is the example itself.
            assert_eq!(
                std::fs::read_dir(sandbox.path("")).unwrap().count(),
                1,
                "{}",
                function.name
            );
        }
    }
    assert!(refused > 0);
}
