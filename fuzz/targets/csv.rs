//! Any file is CSV or error 23, and records that were read come back the same when written again.
#![no_main]

use rexx_eval::Session;
use rexx_fuzz::{expect_ok, run};

const PROGRAM: &str = "
    parse arg original, copy, options
    call stream copy, 'C', 'OPEN WRITE REPLACE ENCODING UTF-8 BOM'
    call lineout copy, 'sep=,'
    do count = 1 while csvin(original, 'row.', options) > 0
      call csvout copy, 'row.', 'raw'
      saved.count = shown()
    end
    call lineout copy
    signal on syntax
    do n = 1 while csvin(copy, 'row.') > 0
      if shown() \\== saved.n then return 'record' n 'has changed'
    end
    if n \\= count then return 'the number of records has changed'
    return 'ok'
    syntax: return 'the copy cannot be read:' condition('D')
    shown: all = ''; do i = 1 to row.0; all = all length(row.i)':'row.i; end; return all";

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, bytes @ ..] = data else { return };
    let options = ["", "header", "separator ;", "encoding UTF-16"][usize::from(choice % 4)];
    let folder = tempfile::tempdir().unwrap();
    let paths = ["original", "copy"].map(|name| folder.path().join(name));
    std::fs::write(&paths[0], bytes).unwrap();
    let [original, copy] = paths.each_ref().map(|path| path.as_os_str().as_encoded_bytes());
    let arguments = [original, copy, options.as_bytes()];
    expect_ok(run(&mut Session::new(rexx::registry(), false), PROGRAM, &arguments), &[23]);
});
