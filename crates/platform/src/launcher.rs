//! The ways in which a command is started.

use crate::{Quoting, system};

/// How a command string becomes a process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Launcher {
    /// Through the system's shell: `/bin/sh`, or `cmd.exe`.
    Shell,
    /// Through a POSIX shell.
    Sh,
    /// Through bash.
    Bash,
    /// Through Windows PowerShell. On other systems this is equivalent to `Pwsh`.
    PowerShell,
    /// Through PowerShell 6 or later.
    Pwsh,
    /// With no shell.
    Direct,
}

/// The options that precede the command on PowerShell's command line.
pub(crate) const POWERSHELL_OPTIONS: [&str; 3] = ["-NoLogo", "-NoProfile", "-Command"];

impl Launcher {
    /// Returns the launcher for an ADDRESS environment, given its name in upper case.
    pub fn of_environment(name: &[u8]) -> Option<Launcher> {
        match name {
            b"SYSTEM" | b"" | b"CMD" | b"ENVIRONMENT" | b"OS2ENVIRONMENT" => Some(Launcher::Shell),
            b"SH" | b"UNIX" => Some(Launcher::Sh),
            b"BASH" => Some(Launcher::Bash),
            b"POWERSHELL" => Some(Launcher::PowerShell),
            b"PWSH" => Some(Launcher::Pwsh),
            b"COMMAND" | b"PATH" => Some(Launcher::Direct),
            _ => None,
        }
    }

    /// The quoting rules for commands that this launcher runs.
    pub fn quoting(self) -> Quoting {
        match self {
            Launcher::Shell => system::commands::SHELL_QUOTING,
            Launcher::Sh | Launcher::Bash => Quoting::Posix,
            Launcher::PowerShell | Launcher::Pwsh => Quoting::PowerShell,
            Launcher::Direct => system::commands::DIRECT_QUOTING,
        }
    }
}
