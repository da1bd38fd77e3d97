//! The framing that both protocols use: headers, a blank line, then JSON.
//!
//! The lsp-server crate does this too, but it ends the conversation at the first bad message.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

const LONGEST_HEADER: u64 = 1 << 20;
const LONGEST_BODY: u64 = 1 << 28;
const LENGTH: &[u8] = b"content-length:";

/// A message, or what is wrong with it.
pub type Received = Result<Value, String>;

/// The next message; None at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Received> {
    let (mut length, mut has_headers, mut line) = (None, false, Vec::new());
    loop {
        line.clear();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        line.make_ascii_lowercase();
        // If the previous message gave too short a length, the rest of its body precedes this
        // header on the line.
        if let Some(start) = line.windows(LENGTH.len()).rposition(|window| window == LENGTH) {
            let digits = str::from_utf8(line[start + LENGTH.len()..].trim_ascii());
            length = digits.ok().and_then(|digits| digits.parse::<u64>().ok());
        }
        match line.trim_ascii() {
            b"" if has_headers => break,
            text => has_headers |= !text.is_empty(),
        }
    }
    let Some(length) = length.filter(|&length| length <= LONGEST_BODY) else {
        return Some(Err(format!("a message needs a Content-Length of at most {LONGEST_BODY}")));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    Some(serde_json::from_slice(&body).map_err(|fault| format!("the message is not JSON: {fault}")))
}

/// Sends a message at once.
pub fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = message.to_string();
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}
