//! Writing any text as one word of a command.

/// An expansion that `cmd.exe` replaces with nothing: an empty substring of a variable that it
/// always has.
pub(crate) const NOTHING: &[u8] = b"cd:~,";

/// The rules by which a command is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    /// Those of a POSIX shell.
    Posix,
    /// Those of `cmd.exe`, and then of the program that it starts.
    Cmd,
    /// PowerShell's.
    PowerShell,
    /// Those by which a Windows program splits its command line.
    Arguments,
}

impl Quoting {
    /// The bytes that no word can hold.
    pub fn impossible(self) -> &'static [u8] {
        if self == Quoting::Cmd { b"\0\r\n" } else { b"\0" }
    }

    /// Gives `push` the pieces of a word that stands for `text`, which has nothing impossible.
    pub fn quote<E>(
        self,
        text: &[u8],
        mut push: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        match self {
            Quoting::Posix => {
                for (index, piece) in text.split(|&byte| byte == b'\'').enumerate() {
                    push(if index == 0 { b"'" } else { br"'\''" })?;
                    push(piece)?;
                }
                push(b"'")
            }
            Quoting::PowerShell => in_single_quotes(text, &mut push),
            Quoting::Arguments => in_double_quotes(text, br#"\""#, &mut push),
            // Quotes do not guard a percent sign, so each is followed by a variable that is empty.
            // A batch file or a pipe reads the word again. Then the quotes beside the sign spoil
            // the name of any variable, and a doubled quote, unlike `\"`, leaves the rest guarded.
            Quoting::Cmd => {
                for (index, piece) in text.split(|&byte| byte == b'%').enumerate() {
                    if index > 0 {
                        push(&[b"%%", NOTHING, b"%"].concat())?;
                    }
                    in_double_quotes(piece, br#""""#, &mut push)?;
                }
                Ok(())
            }
        }
    }

    /// The word that stands for `text`.
    pub fn quoted(self, text: &[u8]) -> Vec<u8> {
        let mut word = Vec::new();
        let Ok(()) = self.quote(text, |piece| {
            word.extend_from_slice(piece);
            Ok::<(), std::convert::Infallible>(())
        });
        word
    }
}

/// PowerShell takes four typographic quotes for the plain one.
fn in_single_quotes<E>(
    text: &[u8],
    push: &mut impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    push(b"'")?;
    for chunk in text.utf8_chunks() {
        let is_quote = |character| matches!(character, '\'' | '\u{2018}'..='\u{201B}');
        for piece in chunk.valid().split_inclusive(is_quote) {
            push(piece.as_bytes())?;
            if let Some(quote) = piece.chars().next_back().filter(|&last| is_quote(last)) {
                push(quote.encode_utf8(&mut [0; 4]).as_bytes())?;
            }
        }
        // Bytes that are not UTF-8 are read in a code page, in most of which these are quotes.
        for byte in chunk.invalid() {
            push(&[*byte; 2][..if matches!(byte, 0x82 | 0x91 | 0x92) { 2 } else { 1 }])?;
        }
    }
    push(b"'")
}

/// Backslashes mean themselves, except before a quote, where two stand for one.
fn in_double_quotes<E>(
    text: &[u8],
    quote: &[u8],
    push: &mut impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    for (index, piece) in text.split(|&byte| byte == b'"').enumerate() {
        push(if index == 0 { b"\"" } else { quote })?;
        push(piece)?;
        push(&piece[piece.iter().rposition(|&byte| byte != b'\\').map_or(0, |last| last + 1)..])?;
    }
    push(b"\"")
}

#[test]
fn each_shell_has_its_own_dangers() {
    let quoted = |rules: Quoting, text: &str| String::from_utf8(rules.quoted(text.as_bytes()));
    assert_eq!(quoted(Quoting::Posix, "it's $5").unwrap(), r"'it'\''s $5'");
    assert_eq!(quoted(Quoting::PowerShell, "it's ’$5").unwrap(), "'it''s ’’$5'");
    assert_eq!(quoted(Quoting::Arguments, r#"a\b\"c\"#).unwrap(), r#""a\b\\\"c\\""#);
    assert_eq!(quoted(Quoting::Cmd, r#"a&"^!\%P%"#).unwrap(), r#""a&""^!\\"%%cd:~,%"P"%%cd:~,%"""#);
    assert_eq!(quoted(Quoting::Cmd, "").unwrap(), r#""""#);
}
