//! The names that the first record gives to the fields.

use hashbrown::HashSet;

use rexx_runtime::prelude::*;

pub(super) struct Header {
    /// The index and the tail of each field that can be reached by name.
    pub names: Vec<(usize, Str)>,
    /// The header's line number, if only its first field is filled, which suggests that it is a
    /// title.
    pub lone_name_line: Option<u64>,
}

impl Header {
    pub fn of(fields: &[Str], line: u64) -> Result<Header> {
        let (mut names, mut taken) = (Vec::new(), HashSet::new());
        for (index, field) in fields.iter().enumerate() {
            let name = rexx_runtime::stem_list::tail_for_name(trimmed(field.bytes()))?;
            // A name that is 0 or the number of a field cannot be a tail, because that tail is
            // already in use.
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
