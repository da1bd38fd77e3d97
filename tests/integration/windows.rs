//! What only Windows has, and a case in `rexx-tests/windows` cannot see.
#![cfg(windows)]

use std::ffi::OsString;
use std::os::windows::ffi::OsStringExt;

use crate::common::{REXX, Run, Sandbox};

#[test]
fn say_ends_its_lines_with_crlf() {
    let program = "say 'é'; call charout , 'a' || '0A'x";
    let output = Sandbox::new().command(REXX).args(["-e", program]).output().unwrap();
    assert_eq!(output.stdout, "é\r\na\n".as_bytes());
}

#[test]
fn an_unpaired_surrogate_passes_from_the_environment_to_a_command() {
    let odd = OsString::from_wide(&[0x61, 0xD800]);
    let program = "call putenv 'COPY='getenv('odd')
        address command 'rexx -e' shellquote('say c2x(getenv(copy))', 'command')";
    let sandbox = Sandbox::new();
    let output = sandbox.command(REXX).env("ODD", odd).args(["-e", program]).output().unwrap();
    assert_eq!(Run::of(output).success(), "61EDA080\n");
}

#[test]
fn a_program_is_found_without_its_cmd_extension() {
    let sandbox = Sandbox::new();
    sandbox.write("old.cmd", "/* OS/2 */\r\nsay inner()\r\n\x1A");
    sandbox.write("inner.cmd", "/* */ parse source . . path; return substr(path, 2, 2)");
    assert_eq!(sandbox.rexx(&["old"]).success(), ":\\\n");
}

#[test]
fn restricted_mode_refuses_what_lasts() {
    for program in ["'cd ..'", "'set a=b'", "call SysFileTree '*', 'f.', , , '***+*'"] {
        Sandbox::new().rexx(&["-r", "-e", program]).fails_with(95, "");
    }
}

#[test]
fn an_exit_code_has_32_bits() {
    for code in [3010, -1, 256] {
        assert_eq!(Sandbox::new().rexx(&["-e", &format!("exit {code}")]).status, Some(code));
    }
}
