//! Starting and ending child processes.

use std::io;
use std::os::windows::io::{AsHandle, AsRawHandle, HandleOrNull, OwnedHandle, RawHandle};
use std::os::windows::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus};
use std::ptr::{null, null_mut};

use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, GenerateConsoleCtrlEvent};
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOBOBJECT_BASIC_ACCOUNTING_INFORMATION,
    JobObjectBasicAccountingInformation, QueryInformationJobObject, TerminateJobObject,
};
use windows_sys::Win32::System::Threading::{
    CREATE_NEW_PROCESS_GROUP, CREATE_SUSPENDED, TerminateProcess,
};

use super::{NAMES, checked, name};
use crate::launcher::POWERSHELL_OPTIONS;
use crate::{Directory, Handle, Launcher, Quoting, Signal, system_directory};

pub const SHELL_QUOTING: Quoting = Quoting::Cmd;
pub const DIRECT_QUOTING: Quoting = Quoting::Arguments;

/// The exit status of a program ended by a closed pipe, as a Unix shell shows it.
pub const CLOSED_PIPE_STATUS: i32 = 141;

/// The return code that a shell gives for a command that it cannot find.
pub const NOT_FOUND: i32 = 9009;

/// The return code that a shell gives for a command that it cannot run.
pub const NOT_RUNNABLE: i32 = 9020;

#[link(name = "ntdll")]
unsafe extern "system" {
    /// Resumes a suspended process. `ResumeThread` would need a thread handle, which the standard
    /// library does not expose.
    fn NtResumeProcess(process: RawHandle) -> i32;
}

/// Builds the [`Command`] that runs `text`, in `directory` if one is given. `expand` converts a
/// program's name to its path.
pub fn command(
    launcher: Launcher,
    text: &[u8],
    directory: Option<&Directory>,
    expand: impl Fn(&[u8]) -> PathBuf,
) -> io::Result<Command> {
    let place = directory.map_or_else(std::env::current_dir, |directory| Ok(directory.name()))?;
    let with_options = |program: PathBuf, options: &[&str]| {
        let mut command = Command::new(program);
        command.args(options).raw_arg(name(&Quoting::Arguments.quoted(text)));
        command
    };
    let mut command = match launcher {
        // `cmd.exe` would silently drop everything after a line end. Given a UNC path as its
        // directory, it would run the command in the Windows directory.
        Launcher::Shell if text.trim_ascii_end().contains(&b'\n') => {
            return Err(io::Error::other("cmd.exe takes only one line"));
        }
        Launcher::Shell if place.as_os_str().as_encoded_bytes().starts_with(br"\\") => {
            return Err(io::Error::other("cmd.exe needs a current directory that is on a drive"));
        }
        Launcher::Shell => {
            // These options skip the AutoRun command, make `!` literal, and strip only the outer
            // quotes.
            let line = [br#"/d /e:on /v:off /s /c ""#, text, b"\""].concat();
            let mut command = Command::new(system_directory().join("cmd.exe"));
            command.raw_arg(name(&line));
            command
        }
        Launcher::Sh => with_options("sh".into(), &["-c", "--"]),
        Launcher::Bash => with_options("bash".into(), &["-c", "--"]),
        Launcher::PowerShell => with_options("powershell".into(), &POWERSHELL_OPTIONS),
        Launcher::Pwsh => with_options("pwsh".into(), &POWERSHELL_OPTIONS),
        Launcher::Direct => {
            let (program, arguments) = split_program(text)?;
            let is_path = NAMES.name_start(&program) > 0;
            let mut command =
                Command::new(if is_path { place.join(expand(&program)) } else { expand(&program) });
            command.raw_arg(name(arguments));
            command
        }
    };
    command.current_dir(place);
    Ok(command)
}

/// Splits a command into the program's name and the rest, which a Windows program parses itself.
fn split_program(text: &[u8]) -> io::Result<(Vec<u8>, &[u8])> {
    let (text, mut is_quoted) = (text.trim_ascii_start(), false);
    let end = text.iter().position(|&byte| {
        is_quoted ^= byte == b'"';
        byte.is_ascii_whitespace() && !is_quoted
    });
    let (program, arguments) = text.split_at(end.unwrap_or(text.len()));
    let program: Vec<u8> = program.iter().copied().filter(|&byte| byte != b'"').collect();
    let lower = String::from_utf8_lossy(&program).to_ascii_lowercase();
    // Windows would run a batch file through `cmd.exe`, for which the arguments are not quoted.
    let is_batch =
        [".bat", ".cmd"].iter().any(|end| lower.trim_end_matches(['.', ' ']).ends_with(end));
    match () {
        () if is_quoted => Err(io::Error::other("Unmatched quote")),
        () if program.is_empty() => Err(io::ErrorKind::NotFound.into()),
        () if is_batch => Err(io::Error::other("A batch file needs ADDRESS SYSTEM")),
        () => Ok((program, arguments.trim_ascii_start())),
    }
}

/// Returns a handle that becomes readable when the child ends.
pub fn end_of(child: &Child) -> Option<Handle> {
    child.as_handle().try_clone_to_owned().ok().map(Handle::of_process)
}

/// Ends a child, but not its children.
pub fn signal_child(child: &Child, signal: Signal) {
    // SAFETY: the call takes no pointer. It fails if the child has ended already.
    unsafe { TerminateProcess(child.as_raw_handle(), signal.exit_code()) };
}

/// The exit code, which is negative for a process that has crashed or been ended.
pub fn return_code(status: ExitStatus) -> i32 {
    status.code().unwrap_or(-1)
}

/// A process group: a child process and all its descendants.
#[derive(Debug)]
pub struct ProcessGroup {
    /// The first process.
    pub leader: Child,
    job: OwnedHandle,
}

impl ProcessGroup {
    /// Starts a command in a new group, which Ctrl-C does not reach.
    pub fn start(command: &mut Command) -> io::Result<ProcessGroup> {
        // SAFETY: the call gives a handle that nothing else owns, or null.
        let job = unsafe { HandleOrNull::from_raw_handle(CreateJobObjectW(null(), null())) };
        let job = OwnedHandle::try_from(job).map_err(|_| io::Error::last_os_error())?;
        // The process starts suspended, so that it joins the job before it can start another.
        let mut leader =
            command.creation_flags(CREATE_NEW_PROCESS_GROUP | CREATE_SUSPENDED).spawn()?;
        let process = leader.as_raw_handle();
        // SAFETY: neither call takes a pointer.
        let started = unsafe {
            checked(AssignProcessToJobObject(job.as_raw_handle(), process))
                .and_then(|()| checked((NtResumeProcess(process) >= 0).into()))
        };
        started.inspect_err(|_| _ = leader.kill())?;
        Ok(ProcessGroup { leader, job })
    }

    /// Signals all its processes, and returns whether that could be done.
    pub fn signal(&self, signal: Signal) -> bool {
        // SAFETY: neither call takes a pointer.
        unsafe {
            signal == Signal::INTERRUPT
                && GenerateConsoleCtrlEvent(CTRL_BREAK_EVENT, self.leader.id()) != 0
                || TerminateJobObject(self.job.as_raw_handle(), signal.exit_code()) != 0
        }
    }

    /// Whether any process in the group is still running.
    pub fn runs(&self) -> bool {
        let mut account = JOBOBJECT_BASIC_ACCOUNTING_INFORMATION::default();
        let (job, size) = (self.job.as_raw_handle(), size_of_val(&account) as u32);
        let (kind, room) = (JobObjectBasicAccountingInformation, (&raw mut account).cast());
        // SAFETY: `account` is of the type that `kind` asks for.
        unsafe { QueryInformationJobObject(job, kind, room, size, null_mut()) };
        account.ActiveProcesses > 0
    }
}
