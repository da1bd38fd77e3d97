//! Loading packages that are written in C. Each test builds its package with `cc`, which Rust
//! itself needs for linking.
#![cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "x86")))]

use std::process::Command;

/// Builds a package, and runs a program that has its entry point `Hello` as a function.
fn run_with_package(source: &str, program: &str) -> String {
    let directory = tempfile::tempdir().unwrap();
    let prelude = "struct text { unsigned long length; char *bytes; };
        #define HANDLER(name) unsigned long name(char *f, unsigned long count, struct text *a, \\
            char *q, struct text *out)\n";
    std::fs::write(directory.path().join("p.c"), [prelude, source].concat()).unwrap();
    let options = ["-shared", "-fPIC", "-Wl,-z,lazy", "p.c", "-o", "libp.so"];
    assert!(Command::new("cc").args(options).current_dir(&directory).status().unwrap().success());
    let program = format!("call rxfuncadd 'Hello', './libp.so', 'Hello'; {program}");
    let mut rexx = Command::new(env!("CARGO_BIN_EXE_rexx"));
    let output = rexx.args(["-e", &program]).current_dir(&directory).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn an_entry_point_is_found_in_upper_or_lower_case() {
    for name in ["HELLO", "hello"] {
        let source = format!("HANDLER({name}) {{ *out->bytes = '7'; out->length = 1; return 0; }}");
        assert_eq!(run_with_package(&source, "say hello()"), "7\n");
    }
}

#[test]
fn a_package_loads_though_a_function_that_it_never_calls_is_missing() {
    let source = "int withdrawn(void);
        HANDLER(Hello) { *out->bytes = count ? withdrawn() : '7'; out->length = 1; return 0; }";
    assert_eq!(run_with_package(source, "say hello()"), "7\n");
}

#[test]
fn a_handler_switches_tracing_on_and_off() {
    let source = "unsigned long RexxSetTrace(long, long), RexxResetTrace(long, long);
        HANDLER(Hello) {
            *out->bytes = '0' + (count ? RexxResetTrace(0, 0) : RexxSetTrace(0, 0));
            out->length = 1;
            return 0;
        }";
    let program = "say hello() hello() trace() hello('off') trace()";
    assert_eq!(run_with_package(source, program), "0 0 ?I 0 O\n");
}
