//! The functions on whole files and trees, where a test needs links, signals or its own HOME.

use crate::common::{Run, Sandbox};

/// Runs a program in `work/here`, with its home and its temporary files inside the sandbox too.
fn run_inside(sandbox: &Sandbox, options: &[&str], program: &str) -> Run {
    sandbox.write("users/ann/keep", "").write("work/here/keep", "");
    std::fs::create_dir_all(sandbox.path("tmp")).unwrap();
    let mut command = sandbox.command(crate::common::REXX);
    command.env("HOME", sandbox.path("users/ann")).env("TMPDIR", sandbox.path("tmp"));
    Run::of_command(
        command.current_dir(sandbox.path("work/here")).args(options).args(["-e", program]),
    )
}

fn temporary_files(sandbox: &Sandbox) -> usize {
    std::fs::read_dir(sandbox.path("tmp")).unwrap().count()
}

#[test]
fn removetree_refuses_the_home_and_current_directories_and_those_above() {
    let sandbox = Sandbox::new();
    sandbox.write("work/here/sub/keep", "");
    for (path, reason) in [
        ("''", "the name of a file"),
        ("'.'", "current directory"),
        ("'..'", "current directory"),
        ("'sub/..'", "current directory"),
        ("directory()", "current directory"),
        ("'../../work/'", "current directory"),
        ("'~/'", "home directory"),
        ("'../../users'", "home directory"),
        ("'sub/.'", "does not end with"),
    ] {
        run_inside(&sandbox, &[], &format!("call removetree {path}")).fails_with(40, reason);
        for kept in ["users/ann/keep", "work/here/keep", "work/here/sub/keep"] {
            assert!(sandbox.path(kept).exists(), "{path}");
        }
    }
    let moved = "call directory 'sub'; call removetree '../sub'";
    run_inside(&sandbox, &[], moved).fails_with(40, "current directory");
}

#[test]
fn restricted_mode_refuses_every_change_to_a_file() {
    let sandbox = Sandbox::new();
    for call in [
        "writefile 'keep', 'x'",
        "writefile 'keep', 'x', 'APPEND'",
        "writefile 'new', 'x', 'APPEND MODE 444'",
        "makedir 'new'",
        "removetree 'keep'",
        "filemode 'keep', 444",
        "tempdir",
    ] {
        run_inside(&sandbox, &["-r"], &format!("call {call}")).fails_with(95, "");
        assert_eq!(sandbox.read("work/here/keep"), "");
        assert!(!sandbox.path("work/here/new").exists() && temporary_files(&sandbox) == 0);
    }
    let reads = "say length(readfile('keep')) length(filemode('keep'))";
    assert_eq!(run_inside(&sandbox, &["-r"], reads).success(), "0 3\n");
}

fn assert_tempdir_is_removed(ending: &str) {
    let sandbox = Sandbox::new();
    let start = "d = tempdir(); call makedir d'/a/b'; call lineout d'/a/b/open', 'x'";
    let run = run_inside(&sandbox, &[], &format!("{start}; say d \\== tempdir(); {ending}"));
    assert_eq!((&run.output[..], temporary_files(&sandbox)), ("1\n", 0), "{ending}: {run:?}");
}

#[test]
fn a_temporary_directory_is_removed_at_an_exit_or_an_error() {
    ["nop", "exit 3", "say 1 / 0", "call directory d'/a'", "call removetree d"]
        .into_iter()
        .for_each(assert_tempdir_is_removed);
}

#[test]
fn a_temporary_directory_lasts_as_long_as_an_embedded_interpreter() {
    let mut rexx = rexx::Interpreter::new();
    let made = rexx.run("test", "return tempdir()", &[]).unwrap().unwrap();
    let made = std::path::PathBuf::from(String::from_utf8(made).unwrap());
    assert!(made.is_dir());
    drop(rexx);
    assert!(!made.exists());
}

#[cfg(unix)]
#[test]
fn a_temporary_directory_is_removed_after_signals_jobs_and_lost_permissions() {
    [
        "'kill -TERM' getpid(); call sleep 100",
        "'kill -INT' getpid(); call sleep 100",
        "'kill -HUP' getpid(); call sleep 100",
        "call spawn 'sleep 0.2; mkdir -p' shellquote(d'/late')",
        "call filemode d'/a/b', 500; call filemode d'/a', 0",
    ]
    .into_iter()
    .for_each(assert_tempdir_is_removed);
}

#[cfg(unix)]
#[test]
fn removetree_follows_no_link() {
    let sandbox = Sandbox::new();
    sandbox.write("outside/keep", "").write("work/here/tree/file", "");
    let links =
        "cd work/here; for l in tree/link link slash; do ln -s \"$PWD/../../outside\" $l; done";
    sandbox.shell(links).success();
    let program = "call removetree 'tree'; call removetree 'link'; call removetree 'slash/'; 'ls'";
    assert_eq!(run_inside(&sandbox, &[], program).success(), "keep\n");
    assert!(sandbox.path("outside/keep").exists());
}

#[cfg(unix)]
#[test]
fn removetree_refuses_a_link_that_is_the_home_directory() {
    let sandbox = Sandbox::new();
    sandbox.shell("ln -s users/ann home").success();
    let program = "call putenv 'HOME='directory()'/../../home'; call removetree '~/'";
    run_inside(&sandbox, &[], program).fails_with(40, "home directory");
    assert!(sandbox.path("home/keep").exists());
}

#[cfg(unix)]
#[test]
fn removetree_needs_few_descriptors_for_a_tree_deeper_than_any_path() {
    let sandbox = Sandbox::new();
    let program = "call makedir 'tree'
        do 50
          call makedir 'top/'copies('d/', 100)
          if SysFileMove('tree', 'top/'copies('d/', 100)'d') + SysFileMove('top', 'tree') > 0 then exit 1
        end
        call removetree 'tree'; say SysFileExists('tree')";
    sandbox.write("deep.rex", program);
    assert_eq!(sandbox.shell("ulimit -n 30; rexx deep.rex").success(), "0\n");
}

#[cfg(unix)]
#[test]
fn writefile_sets_or_keeps_the_mode_and_keeps_links() {
    let program = "call writefile 'a', 1, 'MODE 640'; 'ln -s a link; ln a hard'
        call writefile 'link', 2; say filemode('a') readfile('hard') SysIsFileLink('link')
        call writefile 'a', 3, 'MODE 0604'; call writefile 'b', 4, 'APPEND MODE 400'
        say filemode('a') filemode('b', 4755) filemode('b') readfile('b') filemode(tempdir())";
    assert_eq!(
        run_inside(&Sandbox::new(), &[], program).success(),
        "640 2 1\n604 400 4755 4 700\n"
    );
}

#[cfg(unix)]
#[test]
fn writefile_writes_into_a_fifo() {
    let program = "'mkfifo p'; job = spawn('cat p'); call writefile 'p', 'sent'
        say linein(job); 'test -p p'; say rc";
    assert_eq!(run_inside(&Sandbox::new(), &[], program).success(), "sent\n0\n");
}

#[cfg(unix)]
#[test]
fn writefile_past_the_size_limit_leaves_the_old_content() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "old").write("big.rex", "call writefile 'a', copies('x', 100000)");
    let run = sandbox.shell("ulimit -f 8; rexx big.rex");
    run.fails_with(48, "cannot write a: File too large");
    assert!(!run.errors.contains(".rexx-"), "{run:?}");
    assert_eq!(sandbox.shell("cat a; ls -A").success(), "olda\nbig.rex\n");
}

#[cfg(windows)]
#[test]
fn a_mode_that_windows_lacks_is_refused() {
    let run = run_inside(&Sandbox::new(), &[], "call writefile 'a', '', 'MODE 600'");
    run.fails_with(40, "only the modes 444 and 666");
}
