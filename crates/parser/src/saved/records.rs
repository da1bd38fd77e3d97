//! Mainframe records: 80 columns, of which the last eight may be a sequence number.

use std::ops::Range;

use rexx_error::Source;

use crate::lexer::{LexerOptions, TokenKind, TokenList};
use crate::reader::has_rexx_comment;

/// The number of columns in a record.
pub(super) const RECORD: usize = 80;
/// The number of columns before a record's sequence number.
pub(super) const RECORD_TEXT: usize = 72;

/// The character that EBCDIC's `15` byte is decoded as. It usually ends a line, but can be data in
/// a fixed-length record.
pub(super) const NEXT_LINE: char = '\u{85}';

/// A line number, counted from 1, and the sequence number that the line has.
pub(super) type Numbered = (usize, [u8; RECORD - RECORD_TEXT]);

/// Whether decoded EBCDIC is records of a fixed length, with no ends. A byte that elsewhere ends a
/// line may be data in one.
pub(super) fn are_fixed(characters: &[char]) -> bool {
    let is_line_end = |character: &char| matches!(*character, '\n' | NEXT_LINE);
    let (records, left_over) = characters.as_chunks::<RECORD>();
    let is_filled = |record: &&[char; RECORD]| {
        matches!(record, [.., ' ', ' '] | [.., '*', '/'])
            || record[RECORD - 5..].iter().all(char::is_ascii_digit)
    };
    left_over.is_empty()
        && !characters.last().is_some_and(is_line_end)
        && (!characters.iter().any(is_line_end)
            || 2 * records.iter().filter(is_filled).count() > records.len())
}

/// The columns that a line takes: its characters, or its bytes if it is not UTF-8.
pub(super) fn columns(line: &[u8]) -> usize {
    str::from_utf8(line).map_or(line.len(), |line| line.chars().count())
}

/// Finds the sequence numbers to drop. A file counts as numbered only if its first line has a
/// number, or most of its lines do.
pub(super) fn sequence_numbers(source: &Source) -> Vec<Numbered> {
    let line = |number: usize| &source.text()[source.line_range(number)];
    let lines = 1..=source.line_count();
    let mut numbers: Vec<Numbered> =
        lines.clone().filter_map(|number| Some((number, sequence_number(line(number))?))).collect();
    let Some(&(first, _)) = numbers.first() else { return numbers };
    let written = lines.filter(|&number| !line(number).trim_ascii().is_empty()).count();
    if numbers.len() < 2 || 2 * numbers.len() <= written {
        // With so few numbered lines, the first line must end in eight digits that are not the end
        // of a longer number.
        numbers.retain(|(_, number)| number.iter().all(u8::is_ascii_digit));
        let is_first_numbered = numbers.first().is_some_and(|&(line, _)| line == 1)
            && !line(first).iter().rev().nth(RECORD - RECORD_TEXT).is_some_and(u8::is_ascii_digit);
        if !is_first_numbered {
            return Vec::new();
        }
    }
    let strings = continued_strings(source);
    let is_data = |index: usize| {
        let (line, end) = (numbers[index].0, source.line_range(numbers[index].0).end);
        let string = strings.get(strings.partition_point(|string| string.end <= end));
        let next_is_numbered = numbers.get(index + 1).is_some_and(|&(next, _)| next == line + 1);
        string.is_some_and(|string| string.start < end) && !next_is_numbered
    };
    (0..numbers.len()).filter(|&index| !is_data(index)).map(|index| numbers[index]).collect()
}

/// The strings that go on over a line end. Digits in one are data, unless its next line shows that
/// the file is numbered throughout.
fn continued_strings(source: &Source) -> Vec<Range<usize>> {
    if !has_rexx_comment(source.text()) {
        return Vec::new();
    }
    let tokens = TokenList::of(
        source.text(),
        LexerOptions { string_barriers: Some(&[]), ..LexerOptions::default() },
    );
    let continued = tokens
        .list
        .iter()
        .filter(|token| matches!(token.kind, TokenKind::String(quoted) if quoted.has_line_end));
    continued.map(|token| token.span.range()).collect()
}

/// Returns the sequence number at the end of a full record. CMS may put up to three letters before
/// the digits.
fn sequence_number(line: &[u8]) -> Option<[u8; RECORD - RECORD_TEXT]> {
    let (text, number) = line.split_last_chunk()?;
    let number: [u8; RECORD - RECORD_TEXT] = *number;
    let is_number =
        number[3..].iter().all(u8::is_ascii_digit) && number.iter().all(u8::is_ascii_alphanumeric);
    (is_number && (text.len() == RECORD_TEXT || columns(text) == RECORD_TEXT)).then_some(number)
}

/// The text without these numbers. Its lines keep their ends.
pub(super) fn without(numbers: &[Numbered], source: &Source) -> Vec<u8> {
    let (mut text, mut copied) = (Vec::with_capacity(source.text().len()), 0);
    for (line, number) in numbers {
        let end = source.line_range(*line).end;
        text.extend_from_slice(&source.text()[copied..end - number.len()]);
        copied = end;
    }
    text.extend_from_slice(&source.text()[copied..]);
    text
}
