//! What is Windows' own: the pipe's name, its rights, and a name that is taken.

use super::*;

#[test]
fn every_spelling_of_the_path_leads_to_one_pipe() {
    let app = app("");
    app.write("Café/x", "");
    let _server = start(&app, "server", app.command().args(["serve", "app.lua", "Café/é.sock"]));
    await_socket(&app, "Café/é.sock");
    let full = app.path(r"Café\é.sock");
    let (plain, pipe) = (full.display().to_string(), socket::pipe_name(&full));
    let spellings = [r"CAFÉ\É.SOCK", "./Café/../Café//é.sock", &plain, &plain[2..], &format!(r"\\?\{plain}"), &pipe];
    for (count, spelling) in (1..).zip(spellings) {
        app.run(&["attach", spelling, "bump"]).prints(&format!("{count}\n"));
        app.run(&["serve", "app.lua", spelling]).fails(1, "a server is already listening");
    }
    assert!(!full.exists());
    app.run(&["attach", "é.sock", "bump"]).fails(1, "no server is listening");
}

#[test]
fn the_name_of_a_pipe_is_taken_as_it_is() {
    let (app, name) = (app(""), format!(r"\\.\pipe\moonshell-test-{}", std::process::id()));
    let _server = start(&app, "server", app.command().args(["serve", "app.lua", &name]));
    await_socket(&app, &name);
    assert_eq!(Client::connect(name.as_ref()).run("bump")["value"], 1);
    app.run(&["attach", &name.replace('\\', "/"), "bump"]).prints("2\n");
    app.run(&["serve", "app.lua", r"\\.\pipe\"]).fails(1, "no pipe's name");
}

/// The owner, and what follows that.
fn parted(rights: &str) -> (&str, &str) {
    rights.trim_start_matches("O:").split_once("D:").unwrap()
}

#[test]
fn only_its_user_may_open_it_and_not_from_a_lower_level() {
    let rights = Server::new("").client().socket.rights();
    let (user, rest) = parted(&rights);
    let entries: Vec<_> = rest.split('(').skip(1).map(|entry| entry.split(')').next().unwrap()).collect();
    let (levels, admitted): (Vec<_>, Vec<_>) = entries.into_iter().partition(|entry| entry.starts_with("ML;;"));
    assert_eq!(admitted, [format!("A;;FA;;;{user}")], "{rights}");
    // Wine does not tell a pipe's integrity level.
    assert_eq!(levels.len(), if cfg!(wine) { 0 } else { 1 }, "{rights}");
}

#[test]
#[cfg_attr(wine, ignore = "wine does not tell a pipe's integrity level")]
fn a_client_says_nothing_to_a_server_with_fewer_rights() {
    let (app, rights) = (app(""), socket::own_rights());
    let (user, _) = parted(&rights);
    let accept = socket::listen_with(&app.path("s.sock"), &format!("O:{user}D:(A;;FA;;;{user})S:(ML;;NW;;;LW)"));
    app.run(&["attach", "s.sock", "bump"]).fails(1, "fewer rights");
    assert_eq!(std::io::read_to_string(accept()).unwrap(), "");
}

#[cfg_attr(not(wine), ignore = "only wine lets any process name another owner")]
#[test]
fn a_client_says_nothing_to_another_users_server() {
    let (app, rights) = (app(""), socket::own_rights());
    let accept = socket::listen_with(&app.path("s.sock"), &format!("O:S-1-5-21-1-2-3-4D:{}", parted(&rights).1));
    app.run(&["attach", "s.sock", "bump"]).fails(1, "belongs to another user (id S-1-5-21-1-2-3-4)");
    assert_eq!(std::io::read_to_string(accept()).unwrap(), "");
}

#[test]
fn another_programs_pipe_is_not_joined() {
    let app = app("");
    let _theirs = socket::listen_with(&app.path("s.sock"), "D:(A;;FA;;;WD)");
    app.run(&["serve", "app.lua", "s.sock"]).fails(1, "another program has a pipe of that name");
}

#[test]
fn a_client_of_a_dead_server_does_not_keep_the_name() {
    let server = Server::new("");
    let mut left_behind = server.client();
    left_behind.run("bump");
    let Server { process, app } = server;
    drop(process);
    app.run(&["attach", "s.sock", "bump"]).fails(1, "no server is listening");
    Server::of(app, &[]).attach(&["bump"]).prints("1\n");
    assert_eq!(left_behind.line(), "");
}

#[test]
fn a_load_that_hangs_ends_with_the_client_that_began_it() {
    let app = app("local file = io.open('loading', 'w') file:write('x') file:flush() while true do end");
    let client = start(&app, "client", app.command().args(["attach", "app.lua", "bump"]));
    eventually("it loads", || app.read("loading") == "x");
    drop(client);
    let mut alone = File::options();
    std::os::windows::fs::OpenOptionsExt::share_mode(alone.read(true), 0);
    eventually("the server has let go of its file", || alone.open(app.path("loading")).is_ok());
}
