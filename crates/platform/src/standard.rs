//! The three streams that every process has.

/// A standard stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    /// Standard input.
    Input,
    /// Standard output.
    Output,
    /// Standard error.
    Error,
}

impl Standard {
    /// All three streams, in the order of their descriptor numbers.
    pub const ALL: [Standard; 3] = [Standard::Input, Standard::Output, Standard::Error];

    /// Returns the stream with this name, as Regina (`<stdin>`), ooRexx (`STDIN:`) or the system
    /// (`/dev/stdin`) spells it.
    pub fn named(name: &[u8]) -> Option<Standard> {
        let bare = match name {
            [b'<', bare @ .., b'>'] | [bare @ .., b':'] => bare,
            _ => name.strip_prefix(b"/dev/").unwrap_or(name),
        };
        let found = ["stdin", "stdout", "stderr"]
            .iter()
            .position(|known| bare.eq_ignore_ascii_case(known.as_bytes()));
        found.map(|index| Standard::ALL[index])
    }
}
