//! Quoting arbitrary text so that a shell or a program reads it as one literal word.

/// An expansion that `cmd.exe` replaces with nothing: an empty substring of a variable that it
/// always has.
pub(crate) const NOTHING: &[u8] = b"cd:~,";

/// What comes before and after a byte's three octal digits, to write it in ASCII inside a POSIX
/// shell's single quotes.
pub(crate) const OCTAL_BYTE: [&str; 2] = [r#"'"$(printf '\"#, r#"')"'"#];

/// A set of quoting rules, according to what will parse the command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    /// The rules of a POSIX shell.
    Posix,
    /// The rules of `cmd.exe`, followed by those of the program that it starts.
    Cmd,
    /// The rules of PowerShell.
    PowerShell,
    /// The rules by which a Windows program splits its command line.
    Arguments,
}

impl Quoting {
    /// The bytes that cannot be quoted under these rules.
    pub fn impossible(self) -> &'static [u8] {
        if self == Quoting::Cmd { b"\0\r\n" } else { b"\0" }
    }

    /// Quotes `text` as one word, passing the result to `push` in pieces. The text must not contain
    /// any of the [`Quoting::impossible`] bytes.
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
            // `cmd.exe` expands `%` even inside quotes, so each one is followed by an empty
            // expansion that stops it from starting a variable's name. A batch file or a pipe
            // parses the word a second time. Then the quotes beside the sign keep it from matching
            // any variable, and a doubled quote, unlike `\"`, leaves the rest of the word quoted.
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

    /// Returns what to write after `before`, inside a quoted word, to keep a character or stray byte
    /// beyond ASCII apart from its neighbours. With `in_ascii` it is spelled in ASCII, if the rules
    /// have a way. For PowerShell, the word must then be put in parentheses.
    pub fn isolated(self, before: &[u8], character: &[u8], in_ascii: bool) -> Vec<u8> {
        let code_point = str::from_utf8(character).ok().and_then(|text| text.chars().next());
        match (self, code_point) {
            (Quoting::Posix, _) if in_ascii => {
                let [open, close] = OCTAL_BYTE;
                let octal = |byte: &u8| format!("{open}{byte:03o}{close}").into_bytes();
                character.iter().flat_map(octal).collect()
            }
            (Quoting::Posix, _) => [b"''", character].concat(),
            (Quoting::PowerShell, Some(code_point)) => {
                format!("'+[char]::ConvertFromUtf32({})+'", u32::from(code_point)).into_bytes()
            }
            // A quote or a backslash keeps it apart already, and would change what a quote means.
            (Quoting::Cmd | Quoting::Arguments, Some(_))
                if !matches!(before, [.., b'"' | b'\\']) =>
            {
                [b"\"", character, b"\""].concat()
            }
            _ => character.to_vec(),
        }
    }

    /// Returns `text` quoted as one word.
    pub fn quoted(self, text: &[u8]) -> Vec<u8> {
        let mut word = Vec::new();
        let Ok(()) = self.quote(text, |piece| {
            word.extend_from_slice(piece);
            Ok::<(), std::convert::Infallible>(())
        });
        word
    }
}

/// Quotes text for PowerShell. It treats four typographic quotes like `'`, so those are doubled
/// too.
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

/// Puts text in double quotes, writing `quote` for each one inside it. Backslashes are literal
/// except before a quote, so only those are doubled.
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
