//! The names that the first record gives to the fields.

use hashbrown::HashSet;

use rexx_runtime::prelude::*;

pub(super) struct Header {
    /// The index and the tail of each field that can be reached by name.
    pub names: Vec<(usize, Str)>,
    /// Its line, if it has only a first field, as a title would.
    pub lone_name_line: Option<u64>,
}

impl Header {
    pub fn of(fields: &[Str], line: u64) -> Result<Header> {
        let (mut names, mut taken) = (Vec::new(), HashSet::new());
        for (index, field) in fields.iter().enumerate() {
            let name = rexx_runtime::stem_list::tail_for_name(trimmed(field.bytes()))?;
            // The number of a field, or 0, already has a meaning.
            let is_item = |number: usize| {
                number <= fields.len() && number.to_string().as_bytes() == name.bytes()
            };
            let clashes = name.text().ok().and_then(|it| it.parse().ok()).is_some_and(is_item);
            if !name.is_empty()
                && !clashes
                && memory::list::insert(&mut taken, memory::copy(name.bytes())?)?
            {
                memory::list::push(&mut names, (index, name))?;
            }
        }
        let is_lone = fields.iter().skip(1).all(|field| trimmed(field.bytes()).is_empty());
        Ok(Header { names, lone_name_line: is_lone.then_some(line) })
    }
}

fn trimmed(name: &[u8]) -> &[u8] {
    str::from_utf8(name).map_or(name, |text| text.trim().as_bytes())
}
