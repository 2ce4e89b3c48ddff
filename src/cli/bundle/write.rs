//! The subcommand: checks an app, gathers its files and writes the program.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, Command};

use super::contents::Contents;
use super::runtime::{Format, Runtime};
use crate::Shell;
use crate::cli::report::{print, usage_error};
use crate::cli::tools::check;
use crate::cli::tools::common::{app_argument, builder_without_user_settings, value};
use crate::os::{bytes, executable};
use crate::script::{Fault, Load, status};
use crate::store::{Archive, AtomicFile, failed_to};
use crate::text::visible;

pub(in crate::cli) fn definition() -> Command {
    let valued = |name: &'static str, value, help: &'static str| Arg::new(name).long(name).value_name(value).help(help);
    let about = "Checks an app, and writes one program that needs neither moonshell nor the app's folder.";
    Command::new("bundle").about(about).args([
        app_argument(),
        valued("output", "FILE", "The program to write").short('o').required(true),
        valued("include", "PATH", "Also holds this file or folder of the app; repeatable").action(ArgAction::Append),
        valued("runtime", "BINARY", "The moonshell to build on, such as another platform's [default: this one]"),
    ])
}

pub(in crate::cli) fn run(matches: &ArgMatches) -> Result<i32, Fault> {
    let (app, output) = (value(matches, "APP"), value(matches, "output"));
    let runtime_path = match matches.get_one::<String>("runtime") {
        Some(given) => bytes::path(given),
        None => executable::own_paths().find(|path| path.exists()).unwrap_or_default(),
    };
    let wrong_runtime = |why: String| Fault::from(format!("the runtime {} {why}", runtime_path.display()));
    let (runtime, path) = (Runtime::read(&runtime_path).map_err(wrong_runtime)?, bytes::path(output));
    if path.is_dir() {
        return Err(usage_error(format!("{output} is a folder; -o names the program to write")));
    }
    if path.canonicalize().is_ok_and(|path| runtime_path.canonicalize().is_ok_and(|runtime| runtime == path)) {
        return Err(usage_error(format!("{output} is the runtime itself; choose another file with -o")));
    }

    let Some((shell, load)) = check::passes(builder_without_user_settings(app), app)? else {
        return Ok(status::NOT_LOADED);
    };
    let included = matches.get_many::<String>("include").into_iter().flatten().map(|path| bytes::path(path));
    let mut contents = gather(&shell, &load, &bytes::path(app), included, &path)?;
    if let Some(version) = runtime.mark.other_version() {
        contents.warn(format!("the runtime is moonshell {version}, and the app was checked with another version"));
    }
    if runtime.format == Format::Pe && !output.to_lowercase().ends_with(".exe") {
        contents.warn(format!("Windows runs {output} only if its name ends in .exe"));
    }

    let (archive, extent) = Archive::encode(&contents.files, contents.main.as_deref());
    let program = runtime.with(&archive, extent).map_err(wrong_runtime)?;
    save(&path, &program).map_err(|error| failed_to("write", &path, error).to_string())?;
    for warning in &contents.warnings {
        _ = writeln!(io::stderr(), "warning: {}", visible(warning));
    }
    print(&listing(&contents, output, program.len()))
}

fn gather(
    shell: &Shell,
    load: &Load,
    app: &Path,
    mut included: impl Iterator<Item = PathBuf>,
    output: &Path,
) -> Result<Contents, String> {
    let runtime = &shell.engine.runtime;
    let folders = runtime.options.sources.folders().into_iter().map(|(_, full)| full).collect();
    let mut contents = Contents::of(app, folders, output)?;
    included.try_for_each(|path| contents.include(&path))?;
    contents.take_what_was_read(load)?;
    contents.take_modules(runtime)?;
    for spelling in load.registry().options.iter().flat_map(|option| option.spellings()) {
        if matches!(spelling.as_str(), "--completions" | "--mcp") {
            contents.warn(format!("before a command, {spelling} is the bundle's own option and not the app's"));
        }
    }
    Ok(contents)
}

fn save(path: &Path, program: &[u8]) -> io::Result<()> {
    let mut file = AtomicFile::create(path, false)?;
    file.write_all(program)?;
    file.allow_running()?;
    file.commit()
}

fn listing(contents: &Contents, output: &str, length: usize) -> String {
    let rows = contents.files.iter().map(|(name, content)| format!("{:>10}  {}\n", content.len(), visible(name)));
    let files = match contents.files.len() {
        1 => "1 file".to_owned(),
        count => format!("{count} files"),
    };
    format!(
        "{}wrote {}: {files}, {:.1} MB with the runtime\n",
        rows.collect::<String>(),
        visible(output),
        length as f64 / 1e6
    )
}
