//! Command environments: the shell, redirection, and the mainframe's commands.
//!
//! The evaluator hands a command to [`perform`], and is seen from here only as a [`RunningProgram`].
//! What must last from one command to the next is in [`Hosts`].

mod cms;
mod compare;
mod console;
mod dispatch;
mod execio;
mod execs;
mod failure;
mod files;
mod identity;
mod ispf;
mod operands;
mod outtrap;
mod pipe;
mod redirection;
mod session;
mod shell;
mod stack;
mod support;
mod tso;
mod variables;
mod words;

use rexx_runtime::RunningProgram;

pub use dispatch::perform;
pub use execs::exec_file;
pub use identity::{logged_on, source_as_told, start_in};
pub use outtrap::{Trapping, show_messages, trap_output, trapped_in};
pub use session::{mvsvar, sysvar};
pub use support::{COMPUTED, absent_function, lacks};
pub use tso::{UnixCommand, bpxwdyn, bpxwunix, listdsi, sysdsn};

/// What the environments of one interpreter remember between commands.
#[derive(Default)]
pub struct Hosts {
    // Files are closed before the temporary ones are deleted, in the order of these fields.
    open_files: files::OpenFiles,
    allocations: files::Allocations,
    layouts: files::layouts::Layouts,
    console: console::Console,
    execs: execs::Execs,
    libraries: tso::Libraries,
    dialog: ispf::Dialog,
    globals: cms::Globals,
    loaded: cms::Loaded,
    /// The stage written in Rexx that is running.
    stage: Option<Box<pipe::Running>>,
    /// Each such stage that exists holds a clone.
    stage_tokens: std::rc::Rc<()>,
    /// The files that `<` stages have open.
    being_read: Vec<std::rc::Weak<[std::path::PathBuf]>>,
    /// How many commands are running.
    depth: usize,
    /// What PROFILE PREFIX has set.
    prefix: Option<String>,
}

impl Hosts {
    /// Lets the Rexx routine in `file` answer the commands of an environment.
    pub fn stand_in(&mut self, environment: &[u8], file: &[u8]) {
        self.execs.stand_ins.insert(environment.to_ascii_uppercase(), file.to_vec());
    }
}

/// Closes the data sets that are open, and leaves them allocated. Says what could not be written.
pub fn close_files(program: &mut dyn RunningProgram) -> Vec<String> {
    program.state().part::<crate::Hosts>().open_files.close_all()
}

/// Ends the session: closes the open data sets, and frees them all. Says what could not be done.
pub fn finish(program: &mut dyn RunningProgram) -> Vec<String> {
    let mut losses = close_files(program);
    losses.extend(program.state().part::<crate::Hosts>().allocations.free_all());
    losses
}
