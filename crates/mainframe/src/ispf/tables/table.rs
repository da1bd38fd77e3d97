//! A table in memory.

use std::cmp::Ordering;
use std::collections::HashMap;

use rexx_error::Result;
use rexx_runtime::words::upper;
use rexx_value::{Str, StringType};

use super::sequence::{Handle, Sequence};
use crate::compare::{Relation, loose_order, order};
use crate::failure::{CommandResult, fail, invalid, unsupported};
use crate::files::rows;

/// The position before the first row, where no row is current. Rows are numbered from 1, and a
/// search that finds nothing gives this position.
pub(super) const TOP: usize = 0;
/// The identifier of a row that has not yet been added to a table.
pub(super) const UNASSIGNED_ID: usize = 0;
const NOT_NUMERIC: i32 = 16;

#[derive(Clone, Default)]
pub(super) struct Row {
    /// The row's identifier, which is assigned when it is added and never changes.
    pub id: usize,
    /// The keys, then the other columns.
    pub values: Vec<Vec<u8>>,
    /// The variables that only this row has.
    pub extensions: Vec<(String, Vec<u8>)>,
}

pub(super) struct SortField {
    pub column: usize,
    /// `N` for numbers, or `C` or `B` for characters, which sort alike.
    pub kind: char,
    pub is_descending: bool,
}

impl SortField {
    /// Fails if the field is numeric and the row has neither a number nor blanks there.
    fn check(&self, row: &Row) -> CommandResult {
        let value = &row.values[self.column];
        if self.kind != 'N' || value.trim_ascii().is_empty() || as_number(value).is_some() {
            return Ok(());
        }
        fail(NOT_NUMERIC, format!("\"{}\" is not a number", String::from_utf8_lossy(value)))
    }
}

#[derive(Clone, Default)]
pub(super) struct SearchArgument {
    pub conditions: Vec<(String, Relation, Vec<u8>)>,
    pub goes_back: bool,
}

/// An open ISPF table.
///
/// `rows` is in table order. If `order` is not empty, the rows are sorted by it.
#[derive(Default)]
pub(super) struct DialogTable {
    /// The keys, then the other columns.
    pub(super) columns: Vec<String>,
    pub(super) keys: usize,
    rows: Sequence<Row>,
    /// The number of the current row, or [`TOP`].
    pub(super) current: usize,
    /// Whether it is saved when it is closed.
    pub(super) is_permanent: bool,
    pub(super) is_shared: bool,
    pub(super) order: Vec<SortField>,
    pub(super) search: Option<SearchArgument>,
    /// Each row by its keys, if the table has any.
    known_keys: HashMap<Vec<Vec<u8>>, Handle>,
    last_id: usize,
}

impl DialogTable {
    pub(super) fn new(keys: Vec<String>, names: Vec<String>) -> DialogTable {
        DialogTable { keys: keys.len(), columns: [keys, names].concat(), ..DialogTable::default() }
    }

    pub(super) fn rows(&self) -> &Sequence<Row> {
        &self.rows
    }

    pub(super) fn current_row(&self) -> Option<&Row> {
        Some(&self.rows[self.rows.at(self.current.checked_sub(1)?)?])
    }

    /// Returns the number of the row with these keys, or [`TOP`] if there is none.
    pub(super) fn place_of(&self, keys: &[Vec<u8>]) -> usize {
        self.known_keys.get(keys).map_or(TOP, |&handle| self.rows.index_of(handle) + 1)
    }

    /// Adds a row and makes it current. It goes in its sorted place if the order is kept, and
    /// otherwise after the current row.
    pub(super) fn add(&mut self, mut row: Row, keeps_order: bool) -> Result<()> {
        if !keeps_order {
            self.order.clear();
        }
        if !self.order.is_empty() {
            self.current =
                self.rows.partition_point(|other| compare(&self.order, other, &row).is_le());
        }
        if row.id == UNASSIGNED_ID {
            self.last_id += 1;
            row.id = self.last_id;
        }
        self.known_keys.try_reserve(1).map_err(|_| rexx_error::Error::out_of_memory())?;
        let handle = self.rows.insert(self.current, row)?;
        if self.keys > 0 {
            self.known_keys.insert(self.rows[handle].values[..self.keys].to_vec(), handle);
        }
        self.current += 1;
        Ok(())
    }

    /// Removes the current row, which there must be, and makes the one before it current.
    pub(super) fn remove(&mut self) -> Row {
        self.current -= 1;
        let row = self.rows.remove(self.current);
        self.known_keys.remove(&row.values[..self.keys]);
        row
    }

    /// Replaces the current row, if there is one, by a row with the same keys.
    pub(super) fn replace(&mut self, row: Row, keeps_order: bool) -> Result<()> {
        let Some(handle) = self.rows.at(self.current.wrapping_sub(1)) else { return Ok(()) };
        let old = &mut self.rows[handle];
        let row = Row { id: old.id, ..row };
        if keeps_order && compare(&self.order, old, &row).is_ne() {
            self.remove();
            return self.add(row, true);
        }
        if !keeps_order {
            self.order.clear();
        }
        *old = row;
        Ok(())
    }

    pub(super) fn sort(&mut self, order: Vec<SortField>) -> CommandResult {
        self.rows.iter().try_for_each(|row| order.iter().try_for_each(|field| field.check(row)))?;
        self.rows.sort_by(|left, right| compare(&order, left, right));
        (self.order, self.current) = (order, TOP);
        Ok(())
    }

    /// Returns the number of the next row that a search finds, or [`TOP`] if there is none.
    pub(super) fn scan(&self, search: &SearchArgument) -> usize {
        let fits = |&handle: &Handle| {
            search.conditions.iter().all(|condition| self.satisfies(&self.rows[handle], condition))
        };
        let start = match (search.goes_back, self.current) {
            (false, current) => Some(current),
            (true, TOP) => self.rows.len().checked_sub(1),
            (true, current) => current.checked_sub(2),
        };
        let found = start.and_then(|start| self.rows.walk(start, search.goes_back).find(fits));
        found.map_or(TOP, |handle| self.rows.index_of(handle) + 1)
    }

    /// Returns whether a row meets one condition. Even numbers are compared as characters, and a
    /// value whose last nonblank is `*` is compared as a prefix.
    fn satisfies(&self, row: &Row, (name, relation, wanted): &(String, Relation, Vec<u8>)) -> bool {
        let column = self.columns.iter().position(|column| column == name);
        let extension =
            || row.extensions.iter().find(|(its, _)| its == name).map(|(_, value)| value);
        let value = column
            .map(|column| &row.values[column])
            .or_else(extension)
            .map_or(&[][..], Vec::as_slice);
        let (value, wanted) = match wanted.trim_ascii_end().strip_suffix(b"*") {
            Some(start) => (&value[..value.len().min(start.len())], start),
            None => (value, &wanted[..]),
        };
        relation.holds(order(value, wanted, Some(b" ")))
    }

    /// Describes each field of the sort order as TBSORT takes it.
    pub(super) fn sort_fields(&self) -> impl Iterator<Item = String> {
        self.order.iter().map(|field| {
            let way = if field.is_descending { 'D' } else { 'A' };
            format!("{},{},{way}", self.columns[field.column], field.kind)
        })
    }

    /// Fails if a row cannot be given a place in the sort order.
    pub(super) fn check_sortable(&self, row: &Row) -> CommandResult {
        self.order.iter().try_for_each(|field| field.check(row))
    }

    /// Returns the rows to save: the key names, the other column names, the sort order, and then
    /// the data.
    pub(super) fn stored(&self) -> impl Iterator<Item = rows::Row> {
        let names = |names: &[String]| names.iter().map(|name| name.clone().into()).collect();
        let row = |row: &Row| {
            let extensions = row
                .extensions
                .iter()
                .flat_map(|(name, value)| [name.clone().into(), value.clone()]);
            row.values.iter().cloned().chain(extensions).collect()
        };
        let (keys, others) = self.columns.split_at(self.keys);
        [names(keys), names(others), self.sort_fields().map(Vec::from).collect()]
            .into_iter()
            .chain(self.rows.iter().map(row))
    }

    /// Rebuilds a table from the rows of [`DialogTable::stored`], and returns it with its sort
    /// fields.
    pub(super) fn restored(stored: Vec<rows::Row>) -> Result<(DialogTable, Vec<String>)> {
        let mut stored = stored.into_iter();
        let mut names = || -> Vec<String> {
            stored
                .next()
                .unwrap_or_default()
                .iter()
                .filter(|name| !name.is_empty())
                .map(|name| upper(name))
                .collect()
        };
        let (mut table, order) = (DialogTable::new(names(), names()), names());
        for mut values in stored {
            let rest = values.split_off(values.len().min(table.columns.len()));
            values.resize(table.columns.len(), Vec::new());
            let extensions = rest
                .as_chunks()
                .0
                .iter()
                .map(|[name, value]| (upper(name), value.clone()))
                .collect();
            table.add(Row { id: UNASSIGNED_ID, values, extensions }, false)?;
        }
        table.current = TOP;
        Ok((table, order))
    }
}

fn as_number(value: &[u8]) -> Option<Str> {
    Str::new(value, StringType::Bytes)
        .ok()
        .filter(|string| string.as_value().check_number().is_ok())
}

/// Compares two values of a column. In a numeric column, non-numbers sort first.
fn compare_values(left: &[u8], right: &[u8], is_numeric: bool) -> Ordering {
    let number = |bytes: &[u8]| if is_numeric { as_number(bytes) } else { None };
    match (number(left), number(right)) {
        (Some(left), Some(right)) => loose_order(&left, &right),
        (None, None) => order(left, right, Some(b" ")),
        (left, right) => left.is_some().cmp(&right.is_some()),
    }
}

fn compare(fields: &[SortField], left: &Row, right: &Row) -> Ordering {
    let mut orders = fields.iter().map(|field| {
        let order = compare_values(
            &left.values[field.column],
            &right.values[field.column],
            field.kind == 'N',
        );
        if field.is_descending { order.reverse() } else { order }
    });
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

/// Parses sort fields, each written `name,B|C|N,A|D`. The last one may leave out its letters.
pub(super) fn fields(table: &DialogTable, words: Vec<&str>) -> CommandResult<Vec<SortField>> {
    let field = |words: &[&str]| {
        let Some(column) =
            table.columns.iter().position(|column| column.eq_ignore_ascii_case(words[0]))
        else {
            return invalid(format!("the table has no column {}", words[0]));
        };
        let letter =
            |index: usize, usual: &str| words.get(index).unwrap_or(&usual).to_ascii_uppercase();
        match (&letter(1, "C")[..], &letter(2, "A")[..]) {
            (kind @ ("B" | "C" | "N"), way @ ("A" | "D")) => {
                Ok(SortField { column, kind: kind.as_bytes()[0].into(), is_descending: way == "D" })
            }
            _ => unsupported(format!("the field {}", words.join(","))),
        }
    };
    words.chunks(3).map(field).collect()
}
