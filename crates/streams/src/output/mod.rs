//! Buffered output.
//!
//! `writer` decides when a stream's bytes are sent, `buffer` holds them meanwhile, and `flusher` is
//! the thread that sends them while the program is busy. Output is flushed before a read, a command
//! or a wait could depend on it, and otherwise within a second.

mod buffer;
mod flusher;
mod writer;

pub(crate) use buffer::OutputSink;
pub(crate) use flusher::Flusher;
pub(crate) use writer::StreamWriter;
