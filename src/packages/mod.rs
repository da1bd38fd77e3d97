//! The packages that this build has. Each optional one is a Cargo feature of the same name.

#[cfg(not(all(
    feature = "data",
    feature = "intl",
    feature = "system",
    feature = "mainframe",
    feature = "pipe"
)))]
mod left_out;

use std::sync::LazyLock;

use rexx_runtime::Registry;

/// Adds a package's functions, environments and hooks to a registry.
type Register = fn(&mut Registry);

/// For an optional package, its `register` function. If its feature is off, this is instead one
/// that claims the package's functions, commands and environments, to say which feature has them.
macro_rules! optional {
    ($feature:literal, $register:path, commands: $commands:expr, environments: $environments:expr) => {{
        #[cfg(feature = $feature)]
        const REGISTER: Register = $register;
        #[cfg(not(feature = $feature))]
        const REGISTER: Register = |registry| {
            static PACKAGE: left_out::LeftOut = left_out::LeftOut {
                feature: $feature,
                functions: include_str!(concat!($feature, ".txt")),
                commands: &$commands,
                environments: &$environments,
            };
            PACKAGE.register(registry);
        };
        REGISTER
    }};
}

/// The packages, in the order in which they register.
const PACKAGES: [Register; 7] = [
    rexx_builtins::register,
    rexx_shell::register,
    optional!("intl", rexx_intl::register, commands: [], environments: []),
    optional!("data", rexx_data::register, commands: [], environments: []),
    optional!("system", rexx_system::register, commands: [], environments: []),
    optional!(
        "mainframe",
        rexx_mainframe::register,
        commands: ["EXECIO"],
        environments: ["CMS", "ISPEXEC", "MVS", "TSO"]
    ),
    optional!("pipe", rexx_pipe::register, commands: ["PIPE"], environments: ["PIPE"]),
];

/// The functions, command environments and hooks of every package in this build.
pub fn registry() -> &'static Registry {
    static REGISTRY: LazyLock<Registry> = LazyLock::new(|| {
        let mut registry = Registry::default();
        PACKAGES.iter().for_each(|register| register(&mut registry));
        registry
    });
    &REGISTRY
}
