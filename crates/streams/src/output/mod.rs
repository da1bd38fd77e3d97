//! Buffered output, which is sent before anything could miss it, and within a second in any case.

mod buffer;
mod flusher;
mod writer;

pub(crate) use buffer::Sink;
pub(crate) use flusher::Flusher;
pub(crate) use writer::StreamWriter;
