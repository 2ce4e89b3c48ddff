//! Stand-ins on Windows for the Unix programs that tests start: the test binary itself, under their names.

#[cfg(wine)]
mod console;
mod sh;
mod tools;

use std::io::Write;
use std::path::{Path, PathBuf, absolute};
use std::sync::OnceLock;
use std::{env, fs, io, process};

#[cfg(wine)]
pub use console::press_on_console_of;

/// Takes the arguments, and gives the exit status.
type Program = fn(&[String]) -> io::Result<i32>;

const PROGRAMS: &[(&str, Program)] = &[
    ("cat", tools::cat),
    ("echo", tools::echo),
    ("false", |_| Ok(1)),
    ("head", tools::head),
    ("kill", tools::kill),
    ("ls", tools::ls),
    ("od", tools::od),
    #[cfg(wine)]
    ("on-console", console::on_console),
    #[cfg(wine)]
    ("press", console::press),
    ("printenv", tools::printenv),
    ("printf", tools::printf),
    ("pwd", tools::pwd),
    ("rm", tools::rm),
    ("seq", tools::seq),
    ("sh", sh::sh),
    ("sleep", tools::sleep),
    ("sort", tools::sort),
    ("touch", tools::touch),
    ("tr", tools::tr),
    ("true", |_| Ok(0)),
    ("wc", tools::wc),
    ("yes", tools::yes),
];

/// The folder that holds them, for the `PATH`.
pub fn folder() -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| {
        let binary = env::current_exe().unwrap();
        let folder = absolute(env!("CARGO_TARGET_TMPDIR")).unwrap().join(binary.file_stem().unwrap());
        fs::create_dir_all(&folder).unwrap();
        let built = |path: &Path| path.metadata().and_then(|metadata| metadata.modified()).ok();
        for (name, _) in PROGRAMS {
            let link = folder.join(name).with_extension("exe");
            if built(&link) != built(&binary) {
                _ = fs::remove_file(&link);
                // Another test process may have made it meanwhile.
                let made = fs::hard_link(&binary, &link);
                assert!(made.is_ok() || built(&link) == built(&binary), "cannot make {link:?}: {made:?}");
            }
        }
        folder
    })
}

/// The C runtime calls what is in this section before `main`, where the test harness would read the arguments.
#[used]
#[unsafe(link_section = ".CRT$XCU")]
static BEFORE_MAIN: extern "C" fn() = run_if_named_as_a_program;

extern "C" fn run_if_named_as_a_program() {
    let binary = env::current_exe().unwrap();
    let Some((name, program)) = PROGRAMS.iter().find(|(name, _)| binary.file_stem().unwrap() == *name) else { return };
    let arguments: Vec<_> = env::args().skip(1).collect();
    let status = program(&arguments).and_then(|status| io::stdout().flush().map(|()| status));
    process::exit(status.unwrap_or_else(|error| {
        if error.kind() != io::ErrorKind::BrokenPipe {
            eprintln!("{name}: {error}");
        }
        1
    }))
}
