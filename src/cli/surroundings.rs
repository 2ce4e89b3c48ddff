//! Warns a client of `attach APP` whose commands will not see its own folder or variables.

use std::io::Write;

use crate::front::remote::Surroundings;
use crate::text::visible;

pub(super) fn warn_of_differences(server: &Surroundings) {
    let mut differences = Vec::new();
    if !server.has_our_folder() {
        let folder = server.folder.as_deref().unwrap_or("a folder that has been deleted");
        differences.push(format!("runs in {folder}"));
    }
    let variables: Vec<_> = server.other_variables().map(|name| format!("${name}")).collect();
    if !variables.is_empty() {
        differences.push(format!("does not share your {}", variables.join(", ")));
    }
    if differences.is_empty() {
        return;
    }
    let setting =
        if server.per_folder { "" } else { r#", and app{ server = "per-folder" } gives each folder its own"# };
    let line = format!("warning: the server {}; 'shutdown' stops it{setting}", differences.join(" and "));
    _ = writeln!(std::io::stderr(), "{}", visible(&line));
}
