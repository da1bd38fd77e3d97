//! The formatter on a folder of other people's programs. `.ci/formatter` runs it.

use super::support;

#[test]
#[ignore = "it needs a folder of programs, named by the variable PROGRAMS"]
fn formatting_keeps_each_tree_and_a_second_pass_changes_nothing() {
    let folder = std::env::var_os("PROGRAMS").expect("PROGRAMS names a folder");
    let (mut changed, mut refused, mut wrong) = (0, 0, 0);
    for path in std::fs::read_dir(folder).unwrap().map(|file| file.unwrap().path()) {
        let (bytes, path) = (std::fs::read(&path).unwrap(), path.display());
        match support::formatted(&bytes) {
            Err(fault) => {
                println!("{path}: {fault}");
                let has_error = support::diagnostics(&bytes).iter().any(|found| found.is_error());
                *if has_error { &mut refused } else { &mut wrong } += 1;
            }
            Ok(once)
                if support::tree(&once) == support::tree(&bytes)
                    && support::formatted(&once).is_ok_and(|twice| twice == once) =>
            {
                changed += usize::from(once != bytes);
            }
            Ok(_) => {
                println!("{path}: the tree has changed, or a second pass changes the text");
                wrong += 1;
            }
        }
    }
    println!("{changed} reformatted, {refused} refused for an error, {wrong} wrong");
    assert_eq!(wrong, 0);
}
