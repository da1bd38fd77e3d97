//! Any text is wrapped, fitted and cut into sentences with nothing lost, and any bytes get a guess.
#![no_main]

use rexx_intl::{segment, wrap};
use rexx_unicode::encoding::Encoding;
use rexx_unicode::segment::clusters;
use rexx_unicode::{columns, width};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, bytes @ ..] = data else { return };
    assert!(Encoding::named(Encoding::guess(bytes).name()).is_some());
    let (text, most) = (String::from_utf8_lossy(bytes), usize::from(choice % 20) + 1);
    assert_eq!(segment::sentences(&text).collect::<String>(), text);
    assert!(segment::words(&text).all(|word| !word.is_empty()));
    assert!(width(columns::head(&text, most)) <= most && width(columns::tail(&text, most)) <= most);
    let mut wrapped = String::new();
    wrap::wrap(&text, most, |line| {
        assert!(width(line) <= most || clusters(line).count() == 1, "{line:?}");
        wrapped += line;
        Ok(())
    })
    .unwrap();
    let printed = |text: &str| text.replace(char::is_whitespace, "");
    assert_eq!(printed(&wrapped), printed(&text));
});
