//! Programs that use more files than the system lets them have open.
#![cfg(unix)] // They need `ulimit`.

use crate::common::{Run, Sandbox};

/// `call crowd` opens enough files to have every idle one closed.
const CROWD: &str = "\nexit\ncrowd: procedure; do i = 1 to 100; call lineout 'n'i, ''; end; return";

fn run_limited(sandbox: &Sandbox, program: &str) -> Run {
    sandbox.write("a.rex", format!("{program}{CROWD}")).shell("ulimit -n 40; exec rexx a.rex")
}

#[track_caller]
fn assert_says(program: &str, expected: &str) {
    let run = run_limited(&Sandbox::new(), program);
    assert_eq!((run.success(), &*run.errors), (expected, ""));
}

#[test]
fn every_file_gets_all_its_lines_and_is_emptied_only_once() {
    let sandbox = Sandbox::new();
    let program = "do i = 1 to 300; call stream 'f'i, 'C', 'OPEN WRITE REPLACE'; end
        do round = 1 to 3; do i = 1 to 300; call lineout 'f'i, i round; end; end";
    run_limited(sandbox.write("f1", "old\n"), program).success();
    for i in 1..=300 {
        assert_eq!(sandbox.read(&format!("f{i}")), format!("{i} 1\n{i} 2\n{i} 3\n"));
    }
}

#[test]
fn reading_goes_on_at_its_position_and_in_its_encoding() {
    let program = "call stream 'f', 'C', 'OPEN WRITE ENCODING UTF-16LE'
        do i = 1 to 30000; call lineout 'f', 'é'i; if i // 10000 = 0 then call crowd; end
        call stream 'f', 'C', 'OPEN READ ENCODING UTF-16LE'
        do i = 1 while lines('f') > 0
            if linein('f') \\== 'é'i then say 'wrong' i
            if i // 5000 = 0 then call crowd
        end
        say i - 1 linein('f', 7); call crowd; say lines('f', 'C')";
    assert_says(program, "30000 é7\n29993\n");
}

#[test]
fn writing_goes_on_at_its_position() {
    let program = "call charout 'f', 'abcdef'; call charout 'f', 'X', 2
        call crowd; call charout 'f', 'Y'; call crowd; say charin('f', 1, 6)";
    assert_says(program, "aXYdef\n");
}

#[test]
fn files_are_found_again_after_changes_of_directory() {
    let program = "top = directory()
        do i = 1 to 100
            call SysMkDir top'/d'i; call directory top'/d'i; call lineout 'f'i, 'first'
        end
        call directory top
        do i = 1 to 100; call lineout 'f'i, 'second'; end
        'cat d*/f* | wc -l | tr -d \" \"'";
    assert_says(program, "200\n");
}

#[test]
fn descriptors_are_left_for_everything_else() {
    let program = "call lineout 'twice.rex', 'return arg(1) * 2'; call lineout 'twice.rex'
        do i = 1 to 80
            call lineout 'f'i, i; in.0 = 1; in.1 = i
            address system 'cat' with input stem in. output stem out. error stem err.
            'EXECIO * DISKR f'i '(STEM read. FINIS'
            call SysFileCopy 'f'i, 'copy'
            if out.1 read.1 twice(i) result \\== i i i * 2 0 then say 'wrong' i
        end; say 'done'";
    assert_says(program, "done\n");
}

#[test]
fn a_fifo_and_files_that_have_lost_their_names_stay_open() {
    let program = "'mkfifo p'; job = spawn('cat p'); call lineout 'p', 1
        call lineout 'moved', 1; call lineout 'deleted', 1; call linein 'deleted'
        'mv moved there; rm deleted; echo other > moved'
        call crowd
        call lineout 'p', 2; call lineout 'moved', 2; call lineout 'deleted', 2
        say linein(job) linein(job) linein('deleted'); call lineout 'p'; 'cat there moved'";
    assert_says(program, "1 2 2\n1\n2\nother\n");
}

#[test]
fn a_file_that_is_replaced_while_idle_is_reported_and_left_alone() {
    let sandbox = Sandbox::new();
    let program = "call lineout 'f', 1; call lineout 'g', 1; call crowd
        'mv f old; echo other > f; rm g'; say lineout('f', 2) lineout('g', 2)";
    let run = run_limited(&sandbox, program);
    assert_eq!((run.status, &*run.output, &*sandbox.read("f")), (Some(1), "1 1\n", "other\n"));
    assert!(run.errors.contains("moved or deleted") && !sandbox.path("g").exists(), "{run:?}");
}

#[test]
fn a_descriptor_that_the_program_knows_stays_the_same() {
    let program = "call lineout 'f', 1; number = stream('f', 'C', 'QUERY HANDLE')
        call crowd; say number == stream('f', 'C', 'QUERY HANDLE')";
    assert_says(program, "1\n");
}
