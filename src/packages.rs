//! The packages that this build has.

use std::sync::LazyLock;

use rexx_runtime::Registry;

/// The functions, command environments and hooks of every package in this build.
pub fn registry() -> &'static Registry {
    static REGISTRY: LazyLock<Registry> = LazyLock::new(|| {
        let mut registry = Registry::default();
        rexx_builtins::register(&mut registry);
        rexx_shell::register(&mut registry);
        rexx_intl::register(&mut registry);
        rexx_data::register(&mut registry);
        rexx_system::register(&mut registry);
        rexx_mainframe::register(&mut registry);
        rexx_pipe::register(&mut registry);
        registry
    });
    &REGISTRY
}
