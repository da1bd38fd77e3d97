//! What takes the place of a package that was left out of the build.

use rexx_error::{Result, printable};
use rexx_runtime::commands::UNKNOWN_COMMAND;
use rexx_runtime::words::split_verb;
use rexx_runtime::{Environment, PackageHooks, Registry, RunningProgram, UniversalCommands};

/// The names that a package has, so that a program which uses one is told which feature it needs.
pub(super) struct LeftOut {
    pub feature: &'static str,
    /// The names of its functions, one on each line. A test keeps each list current.
    pub functions: &'static str,
    /// Its commands that work in every environment, which would otherwise go to the shell.
    pub commands: &'static [&'static str],
    pub environments: &'static [&'static str],
}

impl LeftOut {
    pub fn register(&'static self, registry: &mut Registry) {
        registry.add_universal_commands(self);
        registry.add_hooks(self);
    }

    fn explain(&self, name: &[u8]) -> String {
        let (name, feature) = (printable(name), self.feature);
        format!("{name} needs the Cargo feature \"{feature}\", which this build of rexx lacks")
    }
}

impl PackageHooks for LeftOut {
    fn explain_missing_function(&self, name: &[u8]) -> Option<String> {
        let mut functions = self.functions.lines();
        functions
            .any(|known| known.as_bytes().eq_ignore_ascii_case(name))
            .then(|| self.explain(name))
    }

    fn explain_missing_environment(&self, name: &[u8]) -> Option<String> {
        self.environments.iter().any(|known| known.as_bytes() == name).then(|| self.explain(name))
    }
}

impl UniversalCommands for LeftOut {
    fn has(&self, verb: &str) -> bool {
        self.commands.contains(&verb)
    }

    fn run(
        &self,
        program: &mut dyn RunningProgram,
        _: &Environment,
        command: &[u8],
    ) -> Result<i32> {
        program.complain(&self.explain(split_verb(command).0.as_bytes()));
        Ok(UNKNOWN_COMMAND)
    }

    fn unsupported(&self, _: &Registry, verb: &str, _operands: &[u8]) -> Option<Vec<String>> {
        self.has(verb).then(|| vec![format!("without the feature \"{}\", {verb}", self.feature)])
    }
}
