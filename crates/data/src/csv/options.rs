//! The options of CSVIN and CSVOUT.

use rexx_runtime::prelude::*;
use rexx_runtime::words::OptionWords;
use rexx_unicode::encoding::Encoding;

use super::separator::Separator;

#[derive(Default)]
pub(super) struct CsvOptions {
    pub separator: Option<Separator>,
    pub encoding: Option<Encoding>,
    pub has_header: bool,
    pub is_raw: bool,
    pub ends_with_lf: bool,
}

impl CsvOptions {
    #[inline]
    pub fn of(call: &Call, known: &[&'static str], listed: &str) -> Result<CsvOptions> {
        let (mut words, mut options) = (OptionWords::of(call, 2), CsvOptions::default());
        let wrong = |problem: &str| call.argument_error(2, problem);
        while let Some(keyword) = words.keyword(known) {
            match keyword {
                "HEADER" => options.has_header = true,
                "RAW" => options.is_raw = true,
                "LF" => options.ends_with_lf = true,
                "SEPARATOR" => {
                    let problem = "SEPARATOR needs TAB, SPACE or one character other than a \
                                   quote; in BYTES, the character must be ASCII";
                    let named =
                        |word| Separator::named(word, call.arguments.string(2).string_type());
                    let separator = words.word_or_tab().and_then(named);
                    options.separator = Some(separator.ok_or_else(|| wrong(problem))?);
                }
                "ENCODING" => {
                    let named = |name| Encoding::named(str::from_utf8(name).ok()?);
                    let encoding = words.word().and_then(named);
                    options.encoding = Some(
                        encoding
                            .ok_or_else(|| wrong("ENCODING needs the name of a known encoding"))?,
                    );
                }
                _ => return Err(call.must_be(2, format_args!("one or more of {listed}"))),
            }
        }
        Ok(options)
    }
}
