//! A Rexx program's input and output: files, pipes, the queue, the environment, child processes.

mod atomic_write;
mod command;
mod decoding;
mod fault;
mod file_lock;
mod file_pool;
mod jobs;
mod lost_output;
pub mod network;
mod options;
mod output;
mod position_index;
mod process;
mod queue;
mod reader;
mod routines;
mod semaphore;
mod shared;
mod stream;
mod table;

pub use atomic_write::{
    AtomicWrite, IfExists, WriteOptions, draft_beside, is_special_file, replace_file,
};
pub use command::{Child, Event, Pipes};
pub use decoding::{OnBadData, TextFormat, Unit};
pub use fault::{StreamFault, StreamResult, reason};
pub use file_lock::FileLock;
pub use jobs::JobHandle;
pub use options::StreamOptions;
pub use process::{HostEnvironment, LONGEST_NAME, Process};
pub use queue::{Queue, Queues};
pub use rexx_platform::{self as os, Launcher, Standard};
pub use routines::RoutineSearch;
pub use semaphore::{EventChange, Semaphore, SemaphoreKind};
pub use stream::{Access, Side, Stream, StreamState};
pub use table::{Diversion, Streams};
