//! Writing a string as a JSON string literal.

use std::io;

use rexx_runtime::prelude::*;

pub(super) fn quote(call: &mut Call) -> Result<Value> {
    let (string, mut json) = (call.arguments.string(0), Builder::default());
    push_quoted(&mut json, string)?;
    let escape = |json: &mut Builder, character: &[u8]| {
        let character = String::from_utf8_lossy(character);
        character.encode_utf16().try_for_each(|unit| json.push(format!("\\u{unit:04x}").as_bytes()))
    };
    Str::escaped_for_joins(json.bytes(), string.string_type(), escape).map(Value::from)
}

pub(super) fn push_quoted(json: &mut Builder, string: &Str) -> Result<()> {
    struct Sink<'a>(&'a mut Builder, Result<()>);
    impl io::Write for Sink<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.1 = self.0.push(bytes);
            if self.1.is_ok() { Ok(bytes.len()) } else { Err(io::ErrorKind::OutOfMemory.into()) }
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let mut sink = Sink(json, Ok(()));
    serde_json::to_writer(&mut sink, string.text()?).or(sink.1)
}
