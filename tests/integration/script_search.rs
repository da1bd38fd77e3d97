//! Finding the script that the command line names.

use std::fs;
use std::process::Command;

#[test]
fn a_script_is_found_on_the_search_path_only_to_run_it() {
    let (here, library) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    fs::write(library.path().join("tool.rexx"), "exit 7").unwrap();
    for variable in ["REXX_PATH", "REGINA_MACROS"] {
        let status = |arguments: &[&str]| {
            let mut rexx = Command::new(env!("CARGO_BIN_EXE_rexx"));
            rexx.args(arguments).env(variable, library.path()).current_dir(&here);
            rexx.output().unwrap().status.code().unwrap()
        };
        assert_eq!((status(&["tool"]), status(&["tool.rexx"])), (7, 7));
        assert_eq!(status(&["./tool"]), status(&["missing"]));
        assert_ne!(status(&["--check", "tool"]), 0);
    }
}
