//! Any usage text and arguments give operands that were among those, or help, or an error.
#![no_main]

use rexx_eval::Session;
use rexx_fuzz::run;
use rexx_streams::Standard;

const PROGRAM: &str = "
    next = 1
    do n = 1 to getoptions(arg(1), 'o.')
      do next = next to argv() while argv(next) \\== o.n; end
      if next > argv() then return 'operand' n 'is no argument'
      next += 1
    end
    return 'ok'";

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // The usage text stands where the program's name does.
    let words: Vec<_> = data.split(|&byte| byte == 0).map(<[u8]>::to_vec).collect();
    let mut session = Session::new(rexx::registry(), data.len().is_multiple_of(2));
    session.streams().redirect(Standard::Output, Box::new(std::io::sink()));
    session.streams().redirect(Standard::Error, Box::new(std::io::sink()));
    session.set_command_line(words.clone());
    match run(&mut session, PROGRAM, &[&words[0]]) {
        Ok(result) => assert!(matches!(&result[..], b"ok" | b"0" | b"2"), "{result:?}"),
        Err(fault) => assert_eq!(fault.code().major, 40, "{fault}"),
    }
});
