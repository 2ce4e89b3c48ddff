//! The build script. It only passes options to the linker of the `moonshell` binary.

use std::env;
use std::path::PathBuf;

/// The functions that a start, a key and a line run, as `benches/find-warm-code` finds them.
const WARM: &str = include_str!("warm-symbols.txt");

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=src/build");
    // C rocks link against Lua's API in the binary when they load.
    if variable("CARGO_CFG_TARGET_OS") == "linux" {
        println!("cargo::rustc-link-arg-bins=-Wl,--export-dynamic-symbol=lua*");
        keep_warm_code_together()?;
    } else if env::var_os("CARGO_CFG_UNIX").is_some() {
        println!("cargo::rustc-link-arg-bins=-rdynamic");
    }
    Ok(())
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

/// Linux maps a program 64 KiB at a time, so warm code that is scattered makes all of it resident. A stale list only
/// costs some memory again. A linker that the user has chosen may not read the script, so it is not given one.
fn keep_warm_code_together() -> std::io::Result<()> {
    let flags = variable("CARGO_ENCODED_RUSTFLAGS");
    let has_own_linker = flags.contains("fuse-ld") || flags.contains("link") || env::var_os("RUSTC_LINKER").is_some();
    if variable("PROFILE") != "release" || has_own_linker {
        return Ok(());
    }
    let sections: String = WARM.lines().map(|symbol| format!(".text.{symbol}* .text.unlikely.{symbol}*\n")).collect();
    let script = PathBuf::from(variable("OUT_DIR")).join("warm.ld");
    std::fs::write(&script, format!("SECTIONS {{ .text.warm : {{ *({sections}) }} }} INSERT BEFORE .text;\n"))?;
    println!("cargo::rustc-link-arg-bins=-T{}", script.display());
    Ok(())
}
