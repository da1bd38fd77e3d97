//! The escapes for raw bytes, which REGEXQUOTE writes so that no join can change them. They are
//! replaced by their bytes before a pattern or a replacement is read.

use rexx_runtime::prelude::*;

/// What comes before the hexadecimal digits of a byte. A `}` comes after them.
#[derive(Clone, Copy)]
pub(super) struct ByteEscape(&'static [u8; 3]);

impl ByteEscape {
    pub const IN_PATTERN: ByteEscape = ByteEscape(br"\C{");
    pub const IN_REPLACEMENT: ByteEscape = ByteEscape(b"${#");

    /// Writes the escape for each of these bytes.
    pub fn write(self, out: &mut Builder, bytes: &[u8]) -> Result<()> {
        bytes.iter().try_for_each(|byte| {
            out.push(self.0)?;
            out.push(format!("{byte:02X}}}").as_bytes())
        })
    }

    /// Returns the string with its escapes replaced by their bytes.
    pub fn expand(self, string: &Str) -> Result<Str> {
        let mut rest = string.bytes();
        if !rest.windows(self.0.len()).any(|window| window == self.0) {
            return Ok(string.clone());
        }
        let mut expanded = Builder::default();
        while let [first, ..] = *rest {
            if let Some((byte, after)) = self.read(rest) {
                expanded.push(&[byte])?;
                rest = after;
                continue;
            }
            // A doubled `\` or `$` stands for itself, and starts no escape.
            let is_doubled = first == self.0[0] && rest.get(1) == Some(&first);
            let (plain, after) = rest.split_at(1 + usize::from(is_doubled));
            expanded.push(plain)?;
            rest = after;
        }
        Str::unaltered(expanded.bytes(), string.string_type())
    }

    /// Reads the escape at the start of `text`. An ASCII byte has none, as it could be syntax.
    fn read(self, text: &[u8]) -> Option<(u8, &[u8])> {
        let (digits, after) = text.strip_prefix(self.0)?.split_at_checked(2)?;
        let byte = u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()?;
        (!byte.is_ascii()).then_some((byte, after.strip_prefix(b"}")?))
    }
}
