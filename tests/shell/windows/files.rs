//! Where state and settings are, and files that others have open.

use std::fs::File;
use std::process::Command;

use crate::support::app::App;
use crate::support::ran::Ran;

fn without_xdg(app: &App) -> Command {
    let mut command = app.command();
    command.env_remove("XDG_STATE_HOME").env_remove("XDG_CONFIG_HOME");
    command.env("LOCALAPPDATA", app.path("local")).env("APPDATA", app.path("roaming"));
    command
}

#[test]
fn state_is_under_local_app_data_unless_xdg_says() {
    let app = App::going("shell.fs.write(shell.fs.state_folder() .. '/note', 'kept')");
    Ran::of(without_xdg(&app).args(["app.lua", "go"]), b"").prints("");
    assert_eq!(app.read("local/moonshell/T/note"), "kept");
    Ran::of(without_xdg(&app).env("XDG_STATE_HOME", app.path("xdg")).args(["app.lua", "go"]), b"").prints("");
    assert_eq!(app.read("xdg/moonshell/T/note"), "kept");
}

#[test]
fn settings_are_under_app_data_unless_xdg_says() {
    let app = App::new(
        "app { name = 'T', config = true, options = { option { long = 'region', type = 'string' } } }
        command { name = 'go', run = function(_, opts) return opts.region end }",
    );
    app.write("roaming/T/config.toml", "region = 'north'");
    app.write("xdg/T/config.toml", "region = 'south'");
    Ran::of(without_xdg(&app).args(["app.lua", "go"]), b"").prints("north\n");
    Ran::of(without_xdg(&app).env("XDG_CONFIG_HOME", app.path("xdg")).args(["app.lua", "go"]), b"").prints("south\n");
}

#[test]
fn an_app_may_be_named_as_no_folder_can() {
    for name in ["nul", "db: prod?"] {
        let app =
            App::new(&format!("app {{ name = '{name}' }} command {{ name = 'go', run = shell.fs.state_folder }}"));
        assert!(std::path::Path::new(app.line("go").says("moonshell").stdout.trim_end()).is_dir());
    }
}

#[test]
fn a_file_that_cannot_be_replaced_stays_whole() {
    use std::os::windows::fs::OpenOptionsExt;

    const SHARE_READ_AND_WRITE: u32 = 3;
    let app = App::going("return shell.fs.write('data/note', 'new')");
    let held = File::options().read(true).share_mode(SHARE_READ_AND_WRITE).open(app.write("data/note", "old")).unwrap();
    app.line("go").fails(1, "data/note");
    assert_eq!((app.read("data/note").as_str(), app.path("data").read_dir().unwrap().count()), ("old", 1));
    drop(held);
    app.line("go").says("");
    assert_eq!(app.read("data/note"), "new");
}

#[test]
fn a_folder_is_removed_with_its_read_only_files() {
    let app = App::going("assert(shell.fs.remove('tree', { recursive = true }))");
    let file = app.write("tree/objects/pack", "");
    let mut permissions = file.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(file, permissions).unwrap();
    app.line("go").prints("");
    assert!(!app.path("tree").exists());
}

#[test]
fn the_standard_streams_carry_bytes_unchanged() {
    App::going("io.write(io.read('a'))").feed(&["app.lua", "go"], "a\r\nb\n\x1ac\n").prints("a\r\nb\n\x1ac\n");
}

#[test]
fn output_can_go_to_nul() {
    App::with("").line("echo a > NUL; echo b").prints("[b]\n");
}
