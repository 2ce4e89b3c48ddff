//! The build script. It passes options to the linker of the `moonshell` binary, and tells tests if wine runs them.

use std::env;
use std::path::PathBuf;
use std::process::Command;

/// The functions that a prompt runs, then those of a one-shot run, a pipe and an exit. `benches/find-warm-code` lists them.
const WARM: &str = include_str!("warm-symbols.txt");

/// The linker's patterns for what every start uses and that list cannot name.
const WARM_C: &str = "*crt*.o(.text) *libc_nonshared.a:*(.text) *(.text.main) *mlua_sys*.rlib:*(.text*)";
const WARM_CONSTANTS: &str = "*(.rodata..Lanon* .rodata.str* .rodata.cst*) *mlua_sys*.rlib:*(.rodata*) \
    *(.rodata.*DECIMAL_PAIRS* .rodata.*unicode_width*)";

/// The functions of Lua 5.4's C API. Windows' linkers export nothing by a pattern.
const LUA_API: &str = include_str!("lua-api.txt");

/// With this much the engine stays on the main thread's own stack, of which only what is used takes memory.
const WINDOWS_STACK: usize = 16 << 20;

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=src/build");
    // Only tests may depend on it: those that wine cannot carry are ignored, each with its reason.
    println!("cargo::rustc-check-cfg=cfg(wine)");
    if variable("CARGO_CFG_TARGET_OS") == "windows" && !cfg!(windows) {
        println!("cargo::rustc-cfg=wine");
        if variable("PROFILE") == "debug" && variable("CARGO_CFG_TARGET_ENV") == "gnu" {
            // Wine maps a program that is laid out in whole pages. Any other it copies at each start.
            println!("cargo::rustc-link-arg=-Wl,--file-alignment=4096");
        }
    }
    // C rocks link against Lua's API in the binary when they load.
    if variable("CARGO_CFG_TARGET_OS") == "linux" {
        println!("cargo::rustc-link-arg-bins=-Wl,--export-dynamic-symbol=lua*");
        if is_tunable() {
            keep_warm_code_together()?;
            pack_relocations();
            link_unwinder();
        }
    } else if env::var_os("CARGO_CFG_UNIX").is_some() {
        println!("cargo::rustc-link-arg-bins=-rdynamic");
    } else if env::var_os("CARGO_CFG_WINDOWS").is_some() {
        link_for_windows()?;
    }
    Ok(())
}

fn link_for_windows() -> std::io::Result<()> {
    let exported = LUA_API.lines().filter(|_| env::var_os("CARGO_FEATURE_VENDORED").is_some());
    if variable("CARGO_CFG_TARGET_ENV") == "msvc" {
        println!("cargo::rustc-link-arg-bins=/STACK:{WINDOWS_STACK}");
        exported.for_each(|name| println!("cargo::rustc-link-arg-bins=/EXPORT:{name}"));
        return Ok(());
    }
    println!("cargo::rustc-link-arg-bins=-Wl,--stack,{WINDOWS_STACK}");
    let exports: String = exported.map(|name| format!("{name}\n")).collect();
    if !exports.is_empty() {
        let definition = PathBuf::from(variable("OUT_DIR")).join("lua.def");
        std::fs::write(&definition, format!("EXPORTS\n{exports}"))?;
        println!("cargo::rustc-link-arg-bins={}", definition.display());
    }
    Ok(())
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

/// A linker that the user has chosen may not know the options that save memory, so it is not given them.
fn is_tunable() -> bool {
    let flags = variable("CARGO_ENCODED_RUSTFLAGS");
    let has_own_linker = flags.contains("fuse-ld") || flags.contains("link") || env::var_os("RUSTC_LINKER").is_some();
    variable("PROFILE") == "release" && !has_own_linker
}

/// Linux maps a program 64 KiB at a time, so warm code that is scattered makes all of it resident. A stale list only
/// costs some memory again.
fn keep_warm_code_together() -> std::io::Result<()> {
    let code = |symbol: &str| format!("*(.text.{symbol}* .text.unlikely.{symbol}*)\n");
    let listed: String = WARM.lines().map(code).collect();
    // Another compiler or other libraries give other hashes, and then all that has the same name must do.
    let namesakes: String = WARM.lines().filter_map(|symbol| Some(code(&symbol[..symbol.rfind("17h")? + 3]))).collect();
    let tables_of =
        |symbol| format!("*(.rodata.{symbol}* .rodata.unlikely.{symbol}* .rodata..Lswitch.table.{symbol}*)\n");
    let tables: String = WARM.lines().map(tables_of).collect();
    // LLD puts the stubs for calls into libraries after all other code. On some processors they are data.
    let stubs = if variable("CARGO_CFG_TARGET_ARCH") == "x86_64" { ".plt : { *(.plt) *(.iplt) }" } else { "" };
    let text = format!("{stubs} .text.warm : {{ {WARM_C}\n{listed}{namesakes} }}");
    let data = format!(".rodata.warm : {{ {WARM_CONSTANTS}\n{tables} }}");
    let script = PathBuf::from(variable("OUT_DIR")).join("warm.ld");
    let insert = |sections, before| format!("SECTIONS {{ {sections} }} INSERT BEFORE {before};\n");
    // With LLD, that puts the constants next to what the loader has read already.
    std::fs::write(&script, insert(text, ".text") + &insert(data, ".gcc_except_table"))?;
    println!("cargo::rustc-link-arg-bins=-T{}", script.display());
    Ok(())
}

/// Loading the unwinder as a shared library is a twentieth of a start. With the compiler's static one, it is left out.
fn link_unwinder() {
    let answer = Command::new("cc").arg("-print-file-name=libgcc_eh.a").output().map(|output| output.stdout);
    let archive = PathBuf::from(String::from_utf8_lossy(&answer.unwrap_or_default()).trim());
    let is_static = variable("CARGO_CFG_TARGET_FEATURE").contains("crt-static");
    if is_native_glibc() && !is_static && archive.is_absolute() {
        println!("cargo::rustc-link-arg-bins=-Wl,--push-state,--whole-archive,-l:libgcc_eh.a,--pop-state");
    }
}

/// Shrinks a table that each start reads whole. Only glibc 2.36 and later can load the packed form.
fn pack_relocations() {
    if is_native_glibc() && glibc_version().is_some_and(|version| version >= (2, 36)) {
        println!("cargo::rustc-link-arg-bins=-Wl,-z,pack-relative-relocs");
    }
}

fn is_native_glibc() -> bool {
    variable("HOST") == variable("TARGET") && variable("CARGO_CFG_TARGET_ENV") == "gnu"
}

fn glibc_version() -> Option<(u32, u32)> {
    let answer = String::from_utf8(Command::new("getconf").arg("GNU_LIBC_VERSION").output().ok()?.stdout).ok()?;
    let mut numbers = answer.trim().strip_prefix("glibc ")?.split('.').map(|number| number.parse().ok());
    numbers.next()?.zip(numbers.next()?)
}
