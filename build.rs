//! How `rexx` is linked: chiefly, so that the native packages which it loads can call back into it.

use std::path::Path;
use std::{env, fs, io};

/// The bytes of the main stack on Windows, which otherwise has one or two mebibytes.
const WINDOWS_STACK: usize = 16 << 20;

/// The calls of the SAA interface.
fn calls() -> impl Iterator<Item = &'static str> {
    let words = include_str!("packaging/libregina.map").split_whitespace();
    words.filter_map(|word| word.strip_suffix(';')).filter(|name| name.starts_with("Re"))
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let link = |argument: &str| println!("cargo::rustc-link-arg-bins={argument}");
    let setting = |name: &str| env::var(name).unwrap_or_default();
    let has_c_interface = env::var_os("CARGO_FEATURE_SAA").is_some();
    match setting("CARGO_CFG_TARGET_OS").as_str() {
        "linux" if has_c_interface => {
            // A package asks the loader for Regina's library. With that name, the executable is it.
            link("-Wl,-soname,libregina.so.3");
            calls().for_each(|call| link(&format!("-Wl,--export-dynamic-symbol={call}")));
        }
        // A package imports from regina.dll, which forwards each call to the executable.
        "windows" => {
            let is_msvc = setting("CARGO_CFG_TARGET_ENV") == "msvc";
            if has_c_interface {
                let exports = Path::new(&setting("OUT_DIR")).join("exports.def");
                fs::write(
                    &exports,
                    format!("EXPORTS\n{}\n", calls().collect::<Vec<_>>().join("\n")),
                )?;
                link(&format!("{}{}", if is_msvc { "/DEF:" } else { "" }, exports.display()));
            }
            link(&format!("{}{WINDOWS_STACK}", if is_msvc { "/STACK:" } else { "-Wl,--stack," }));
        }
        _ => {}
    }
    Ok(())
}
