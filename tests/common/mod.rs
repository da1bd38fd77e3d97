//! Running the real binary in a directory of its own.
#![allow(dead_code, reason = "each test file uses its own part")]

pub mod children;
pub mod examples;
pub mod tree;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

/// The binary; or, in a build for another processor, a script that runs it under an emulator.
pub const REXX: &str = match option_env!("REXX_EMULATED") {
    Some(script) => script,
    None => env!("CARGO_BIN_EXE_rexx"),
};

/// How the system says that a file is missing.
pub const NO_SUCH_FILE: &str =
    if cfg!(windows) { "File not found" } else { "No such file or directory" };

/// Bytes as text, with the system's line ends made line feeds.
pub fn text(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes);
    if cfg!(windows) { text.replace("\r\n", "\n") } else { text.into_owned() }
}

/// A path in the repository.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// What a run left behind.
#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl Run {
    pub fn of(output: std::process::Output) -> Run {
        Run {
            status: output.status.code(),
            output: text(&output.stdout),
            errors: text(&output.stderr),
        }
    }

    /// Waits for a child that has been started.
    pub fn of_child(child: Child) -> Run {
        Run::of(children::output_of(child))
    }

    /// Runs a command to its end.
    pub fn of_command(command: &mut Command) -> Run {
        Run::of_child(command.spawn().unwrap())
    }

    /// The output of a run that must have succeeded.
    #[track_caller]
    pub fn success(&self) -> &str {
        assert_eq!(self.status, Some(0), "{}", self.errors);
        &self.output
    }

    /// Asserts that the run ended with this error, whose report has this text.
    #[track_caller]
    pub fn fails_with(&self, number: i32, text: &str) {
        assert_eq!(self.status, Some(256 - number), "{self:?}");
        assert!(
            self.errors.contains(&format!("Error {number}")) && self.errors.contains(text),
            "{}",
            self.errors
        );
    }
}

/// An empty directory to run in.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Sandbox {
        Sandbox(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Sandbox {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        text(&std::fs::read(self.path(name)).unwrap())
    }

    /// A command that runs here, with this build first on its PATH.
    pub fn command(&self, program: &str) -> Command {
        let (ours, others) = (Path::new(REXX).parent().unwrap(), std::env::var("PATH").unwrap());
        let path = std::iter::once(ours.into()).chain(std::env::split_paths(&others));
        let path = std::env::join_paths(path).unwrap();
        let mut command = children::command(program);
        command
            .current_dir(self.0.path())
            .env("PATH", path)
            .env("TZ", "UTC0")
            .env("XDG_STATE_HOME", self.path("state"));
        ["RXTRACE", "REXX_PATH", "REGINA_MACROS", "NO_COLOR", "REXX_SPECIALIZE"]
            .iter()
            .for_each(|name| _ = command.env_remove(name));
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn rexx(&self, arguments: &[&str]) -> Run {
        Run::of_command(self.command(REXX).args(arguments))
    }

    pub fn rexx_with_variables(&self, variables: &[(&str, &str)], arguments: &[&str]) -> Run {
        Run::of_command(self.command(REXX).envs(variables.iter().copied()).args(arguments))
    }

    pub fn rexx_with_input(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(REXX).args(arguments).stdin(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_ref()).unwrap();
        Run::of_child(child)
    }

    pub fn shell(&self, script: &str) -> Run {
        Run::of_command(self.command("sh").args(["-c", script]))
    }
}

/// Runs a program as `program.rex` in an empty directory.
pub fn run(program: impl AsRef<[u8]>) -> Run {
    Sandbox::new().write("program.rex", program).rexx(&["program.rex"])
}
