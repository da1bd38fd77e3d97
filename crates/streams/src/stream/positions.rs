//! Counting a stream's lines and characters, and moving its read and write positions.
//!
//! Positions count from 1. A position in bytes is computed from the file offset, and one in lines
//! or decoded characters is looked up in a [`PositionIndex`].

use rexx_value::StringType;

use super::{Side, Stream, StreamOrigin};
use crate::decoding::{DecodingReader, ReadPosition};
use crate::output::OutputSink;
use crate::position_index::PositionIndex;
use crate::reader::ByteReader;
use crate::{Standard, StreamFault, StreamResult, Unit};

impl Stream {
    /// Whether the stream is an ordinary file, or `None` if it is not open.
    pub fn is_persistent(&mut self) -> Option<bool> {
        if let StreamOrigin::Standard(standard) = self.origin {
            return Some(
                standard == Standard::Input
                    && self.input().is_ok_and(|input| input.reader.is_persistent),
            );
        }
        self.input.as_ref().map(|input| input.reader.is_persistent).or(self.writes_ordinary_file())
    }

    fn counts_bytes(&self, unit: Unit) -> bool {
        unit == Unit::Byte || unit == Unit::Character && self.access.format.is_none()
    }

    fn position_index(
        &mut self,
        unit: Unit,
        default: StringType,
    ) -> StreamResult<&mut PositionIndex> {
        let index = match (self.position_indexes[unit as usize].take(), &self.input) {
            (Some(index), _) => index,
            (None, Some(input)) => Box::new(PositionIndex::new(unit, input, default.is_unicode())?),
            (None, None) => {
                let reader = ByteReader::new(self.open_source()?, self.shared.clone())?;
                Box::new(PositionIndex::new(
                    unit,
                    &DecodingReader::new(reader, self.access),
                    default.is_unicode(),
                )?)
            }
        };
        Ok(self.position_indexes[unit as usize].insert(index))
    }

    /// Opens a side and returns the file's size. This fails unless the stream is an ordinary file.
    fn size(&mut self, side: Side) -> StreamResult<u64> {
        if side == Side::Read {
            let reader = &mut self.input()?.reader;
            return if reader.is_persistent {
                Ok(reader.size()?)
            } else {
                Err(StreamFault::Transient)
            };
        }
        self.flush()?;
        match (self.output()?.clone().sink(), &self.origin) {
            (OutputSink::File(file), StreamOrigin::File(_)) => {
                Ok(file.handle(&self.shared)?.size()?.unwrap_or(0))
            }
            _ => Err(StreamFault::Transient),
        }
    }

    /// Returns the number of units left to read, which is 0 only at the end of the stream. If
    /// `counted` is false or the stream is transient, any other number is reported as 1.
    #[inline]
    pub fn remaining(
        &mut self,
        unit: Unit,
        counted: bool,
        default: StringType,
    ) -> StreamResult<u64> {
        // This avoids `attempt` on an open stream, so as to keep the state that the last read set.
        if self.input.is_none() {
            self.touch(Side::Read)?;
        }
        let input = self.input()?;
        input.begin(unit == Unit::Line && default.is_unicode())?;
        let has_more = input.has_more()?;
        if !(has_more && counted && input.reader.is_persistent) {
            return Ok(has_more.into());
        }
        let left = self
            .total(Side::Read, unit, default)?
            .saturating_sub(self.position(Side::Read, unit, default)? - 1);
        Ok(left.max(1))
    }

    /// The number of units in the whole file.
    pub fn total(&mut self, side: Side, unit: Unit, default: StringType) -> StreamResult<u64> {
        let size = self.size(side)?;
        if self.counts_bytes(unit) { Ok(size) } else { self.position_index(unit, default)?.total() }
    }

    /// Where the next read or write will be.
    pub fn position(&mut self, side: Side, unit: Unit, default: StringType) -> StreamResult<u64> {
        let size = self.size(side)?;
        let offset = if side == Side::Read {
            self.input()?.reader.offset()
        } else {
            self.write_offset.unwrap_or(size)
        };
        Ok(1 + if self.counts_bytes(unit) {
            offset
        } else {
            self.position_index(unit, default)?.count_before(offset)?
        })
    }

    /// Moves to a position in the file or just after its end.
    pub fn set_position(
        &mut self,
        side: Side,
        unit: Unit,
        position: u64,
        default: StringType,
    ) -> StreamResult<()> {
        self.attempt(|stream| {
            let (size, before) =
                (stream.size(side)?, position.checked_sub(1).ok_or(StreamFault::OutOfBounds)?);
            let place = if stream.counts_bytes(unit) {
                let mut place =
                    stream.input.as_ref().map_or(ReadPosition::START, DecodingReader::place);
                place.offset = before;
                (before <= size).then_some(place)
            } else {
                stream.position_index(unit, default)?.place_after(before)?
            };
            let place = place.ok_or(StreamFault::OutOfBounds)?;
            if side == Side::Write {
                return stream.write_from(place.offset);
            }
            let input = stream.input()?;
            if before == 0 {
                // Going back to the start is how a program reads a file that has changed.
                input.reader.forget();
            }
            input.go_to(place);
            Ok(())
        })
    }

    fn write_from(&mut self, offset: u64) -> StreamResult<()> {
        if let OutputSink::File(file) = self.output()?.clone().sink() {
            file.write_at(Some(offset), &self.shared)?;
        }
        self.write_offset = Some(offset);
        Ok(())
    }

    /// Truncates the file at the write position. Regina does this after a line overwrites others,
    /// since what follows could start in the middle of a line.
    pub(super) fn end_file_here(&mut self) -> StreamResult<()> {
        self.flush()?;
        if let Some(offset) = self.write_offset.take()
            && let OutputSink::File(file) = self.output()?.clone().sink()
        {
            file.handle(&self.shared)?.cut_at(offset)?;
            file.write_at(None, &self.shared)?;
        }
        Ok(())
    }
}
