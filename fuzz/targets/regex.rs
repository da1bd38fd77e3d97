//! Any pattern is error 40, or matches whole characters of any type; a quoted string finds itself.
#![no_main]

use rexx_eval::Session;
use rexx_fuzz::{expect_ok, run};

const PROGRAM: &str = "
    parse arg pattern_type, subject_type
    interpret 'pattern =' pattern_type'(arg(3)); subject =' subject_type'(arg(4))'
    if \\regexmatch('\\A'regexquote(subject)'\\z', subject) then return 'it does not find itself'
    if regexreplace(pattern, subject, '$0') \\== subject then return 'replacing has changed it'
    if \\regexmatch(pattern, subject, 'm.') then return 'ok'
    if substr(subject, m.!pos, m.!len) \\== m.!match then return 'the match is not at its place'
    do n = 1 to m.0
      if m.n.!pos > 0 then if substr(subject, m.n.!pos, m.n.!len) \\== m.n then
        return 'group' n 'is not at its place'
    end
    return 'ok'";

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, rest @ ..] = data else { return };
    let mut parts = rest.splitn(2, |&byte| byte == 0);
    let (Some(pattern), Some(subject)) = (parts.next(), parts.next()) else { return };
    let [pattern_type, subject_type] = [choice % 4, choice / 4 % 4]
        .map(|index| ["bytes", "codepoints", "graphemes", "text"][usize::from(index)].as_bytes());
    let arguments = [pattern_type, subject_type, pattern, subject];
    expect_ok(run(&mut Session::new(rexx::registry(), false), PROGRAM, &arguments), &[23, 40]);
});
