//! The `rexx` command.

// With the unwinder linked in there is no libgcc_s to load, which was a tenth of start-up.
// The block declares nothing, so it promises nothing.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
unsafe extern "C" {}

fn main() -> std::process::ExitCode {
    rexx_cli::main()
}
