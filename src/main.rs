//! The `rexx` command.

// With the unwinder linked in there is no libgcc_s to load, which was a tenth of start-up.
// The block declares nothing, so it promises nothing.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
unsafe extern "C" {}

// A native package that the command loads can call back into it.
#[cfg(all(feature = "saa", not(feature = "libregina")))]
rexx_saa::export_rexx_start!(rexx::registry);

fn main() -> std::process::ExitCode {
    rexx_cli::main(rexx_cli::Assembly {
        registry: rexx::registry(),
        manual: rexx_cli::Manual(include_str!("../docs/instructions.md")),
        #[cfg(feature = "saa")]
        prepare: rexx_saa::allow_packages,
        #[cfg(not(feature = "saa"))]
        prepare: |_| {},
    })
}
