//! Finds the file that a name in EXECIO stands for.

use rexx_runtime::RunningProgram;
use rexx_runtime::words::upper;
use rexx_streams::Process;

use super::request::{ExecioOperation, ExecioRequest, FileOperand};
use crate::failure::CommandResult;
use crate::files::{
    Allocations, Catalog, FileLocation, OpenFileKey, OpenFiles, RecordFile, RecordLayout, layouts,
};

/// The variables that a login, a shell, POSIX or a usual program sets. None names a DD.
const AMBIENT: &str = "_ BROWSER CDPATH CHARSET COLORTERM COLUMNS COMSPEC DATEMSK DEAD DISPLAY \
    EDITOR ENV EXINIT FCEDIT GROUP HISTFILE HISTSIZE HOME HOST HOSTNAME IFS INFOPATH INPUTRC LANG \
    LANGUAGE LESS LESSCLOSE LESSOPEN LINENO LINES LISTER LOGNAME LPDEST MAIL MAILCHECK MAILPATH \
    MAILRC MANPAGER MANPATH MBOX MORE NAME NLSPATH OLDPWD OPTARG OPTIND OS PAGER PATH PPID PRINTER \
    PROMPT PS1 PS2 PS3 PS4 PWD RANDOM SECONDS SHELL SHLVL TEMP TERM TERMCAP TERMINFO TMP TMPDIR \
    TMUX TTY TZ UID USER USERNAME USERPROFILE VISUAL WINDIR XAUTHORITY ZDOTDIR";
const AMBIENT_STARTS: &str =
    "BASH DBUS_ GPG_ LC_ LD_ LS_ PROMPT_ REGINA_ REXX SSH_ SUDO_ SYSTEMD_ TERM_ WAYLAND_ XDG_";

fn is_ambient(variable: &[u8]) -> bool {
    let variable = upper(variable);
    AMBIENT.split(' ').any(|known| known == variable)
        || AMBIENT_STARTS.split(' ').any(|start| variable.starts_with(start))
}

/// Returns the path for a name that is not allocated, and whether a `DD_` variable gave it.
fn path_for(process: &Process, name: &[u8]) -> (Vec<u8>, bool) {
    let upper = name.to_ascii_uppercase();
    let value = |variable: &[u8]| process.variable(variable).filter(|path| !path.is_empty());
    let as_dd = |name: &[u8]| value(&[b"DD_", name].concat());
    let as_variable = || match is_ambient(name) {
        true => None,
        false => value(name).or_else(|| value(&upper).filter(|_| !process.path(name).exists())),
    };
    match as_dd(name).or_else(|| as_dd(&upper)) {
        Some(path) => (path, true),
        None => (as_variable().unwrap_or_else(|| name.to_vec()), false),
    }
}

/// Returns a file's key among the open files, its description, and its name for messages.
pub(super) fn resolve(
    program: &mut dyn RunningProgram,
    request: &ExecioRequest,
    file: &FileOperand,
) -> CommandResult<(OpenFileKey, RecordFile, String)> {
    match file {
        FileOperand::Cms(id) => {
            let catalog = Catalog::new(program.streams());
            if request.operation != ExecioOperation::Write {
                id.existing(&catalog)?;
            }
            let path = id.path(&catalog)?;
            if request.layout.length.is_some() {
                layouts::set_for_run(program, &path, request.layout.clone());
            }
            let layout = layouts::of(program, &path)?.if_fixed();
            let target = RecordFile { layout, appends: true, ..RecordFile::file(path.clone()) };
            Ok((OpenFileKey::Path(path), target, id.to_string()))
        }
        FileOperand::Named(name) => {
            let dd = upper(name);
            if let Some(target) = program.state().part::<Allocations>().given(&dd)? {
                return Ok((OpenFileKey::Allocated(dd.clone()), target, dd));
            }
            // Finding the full path asks the system, so it waits until it could matter.
            let may_be_open = request.operation == ExecioOperation::Update
                || request.operation == ExecioOperation::Write && request.line.is_some()
                || program.state().part::<OpenFiles>().has_paths();
            let process = &program.streams().process;
            let (name, is_dd) = path_for(process, name);
            let key =
                OpenFileKey::Path(if may_be_open { process.qualified(&name) } else { "".into() });
            let shown = rexx_error::printable(&name);
            let layout =
                if is_dd { layouts::of_variable(program, &name)? } else { RecordLayout::default() };
            Ok((key, RecordFile { layout, ..RecordFile::at(FileLocation::Stream(name)) }, shown))
        }
    }
}
