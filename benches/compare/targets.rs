//! The targets that have no peer: Lua's speed, reloading, bundles, attaching, idleness, and memory over a long life.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::UnixStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::contender::{app, moonshell, one_shot};
use crate::measure::{figure, median, medians, milliseconds, resident_megabytes, run_time, scratch, write};
use crate::pty::Pty;

/// Arithmetic, calls, tables and strings; then the two things that the shell replaces with its own.
const WORKLOADS: [(&str, &str); 3] = [
    (
        "plain",
        "local function fib(n) return n < 2 and n or fib(n - 1) + fib(n - 2) end fib(33)
         local sum, words = 0, {} for i = 1, 2e7 do sum = sum + i % 7 * 0.5 end
         for i = 1, 3e5 do words[i] = ('%x'):format(i * 7919 % 10007) end table.sort(words)",
    ),
    ("`pcall`", "local function f(i) return i end for i = 1, 1e7 do pcall(f, i) end"),
    ("coroutines", "for _ in coroutine.wrap(function() for i = 1, 5e6 do coroutine.yield(i) end end) do end"),
];

fn row(work: &str, measured: &str, target: &str) {
    println!("| {work} | {measured} | {target} |");
}

fn ratio(work: &str, mut pair: [Command; 2], rounds: usize, target: &str) {
    let times = medians(&mut pair, rounds, |command| run_time(command, None));
    row(
        work,
        &format!("{} ms against {} ms: {:.2} ×", figure(times[0]), figure(times[1]), times[0] / times[1]),
        target,
    );
}

fn lua_speed() {
    for (name, code) in WORKLOADS {
        let (mut ours, mut plain) = (moonshell(), Command::new("lua5.4"));
        ours.arg(write("work.lua", &format!("command {{ name = 'work', run = function() {code} end }}"))).arg("work");
        plain.args(["-e", code]);
        ratio(&format!("CPU-bound Lua against `lua5.4`: {name}"), [ours, plain], 9, "≤ 1.15 ×");
    }
}

fn bundled() {
    let (folder, file) = (scratch("bundled"), scratch("bundle"));
    std::fs::create_dir_all(&folder).unwrap();
    write("bundled/init.lua", &app(20, None));
    write("bundled/resource.txt", &"x".repeat(50_000_000));
    run_time(moonshell().arg("bundle").arg(&folder).arg("-o").arg(&file), None);
    let (mut bundle, mut from_disk) = (Command::new(file), moonshell());
    bundle.env("XDG_STATE_HOME", scratch("state")).args(["add", "1", "2"]);
    from_disk.arg(folder).args(["add", "1", "2"]);
    ratio("A bundle against its app on disk, with a 50 MB resource", [bundle, from_disk], 301, "≤ 1.1 ×");
}

fn context_switches(process: u32) -> u64 {
    let threads = std::fs::read_dir(format!("/proc/{process}/task")).unwrap();
    let statuses: String =
        threads.map(|thread| std::fs::read_to_string(thread.unwrap().path().join("status")).unwrap()).collect();
    statuses.lines().filter_map(|line| line.split_once("ctxt_switches:")?.1.trim().parse::<u64>().ok()).sum()
}

fn at_the_prompt() {
    let mut command = moonshell();
    command.arg(write("live.lua", &app(100, None)));
    let mut pty = Pty::start(command);
    let mut save = |number| {
        pty.settle(100);
        milliseconds(|| {
            write("live.lua", &format!("{} -- {number}", app(100, None)));
            pty.until("reloaded");
        })
    };
    row("Save to live, 100 commands", &format!("{} ms", figure(median((0..21).map(&mut save).collect()))), "≤ 100 ms");
    // The thread that timed the last reload sleeps on to the end of its 5 s limit.
    pty.settle(6000);
    let before = context_switches(pty.child.id());
    pty.settle(5000);
    row("Wake-ups in 5 idle seconds", &(context_switches(pty.child.id()) - before).to_string(), "0");
}

/// The memory of `process` after a tenth of `times` repeats, and after all of them.
fn memory_over(work: &str, process: u32, times: usize, mut repeat: impl FnMut(usize)) {
    let [early, late] = [times / 10, times - times / 10].map(|count| {
        repeat(count);
        figure(resident_megabytes(process))
    });
    row(&format!("Memory over {work}"), &format!("{early} MB after a tenth, {late} MB at the end"), "flat");
}

fn piped_memory(work: &str, line: &str, times: usize) {
    let mut command = moonshell();
    command.arg(write("piped.lua", &app(100, None))).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let (mut stdin, mut results) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    memory_over(work, child.id(), times, |count| {
        std::thread::scope(|scope| {
            scope.spawn(|| stdin.write_all((line.repeat(count) + "add 0 0\n").as_bytes()).unwrap());
            results.find(|result| result.as_ref().unwrap() == "0");
        });
    });
    drop(stdin);
    child.wait().unwrap();
}

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

fn serving() {
    let folder = tempfile::tempdir().unwrap();
    let socket = folder.path().join("socket");
    let server =
        Server(moonshell().arg("serve").arg(write("served.lua", &app(20, None))).arg(&socket).spawn().unwrap());
    while UnixStream::connect(&socket).is_err() {
        std::thread::sleep(Duration::from_millis(5));
    }
    let (mut attach, mut version) = (moonshell(), moonshell());
    attach.arg("attach").arg(&socket).args(["add", "1", "2"]);
    version.arg("--version");
    ratio("One-shot `attach` against `--version`", [attach, version], 301, "≤ 2 ×");
    memory_over("10,000 connections", server.0.id(), 10_000, |count| {
        for _ in 0..count {
            let mut client = UnixStream::connect(&socket).unwrap();
            writeln!(client, r#"{{"jsonrpc":"2.0","id":1,"method":"run","params":{{"line":"add 1 2"}}}}"#).unwrap();
            BufReader::new(client).lines().find(|line| line.as_ref().unwrap().contains("\"result\"")).unwrap().unwrap();
        }
    });
}

pub fn run() {
    _ = std::fs::remove_dir_all(scratch("state"));
    println!("| Work | Measured | Target |\n|---|---|---|");
    ratio("One command, one-shot, against `lua5.4 -e x=1`", one_shot(), 301, "≤ 2 ×");
    lua_speed();
    bundled();
    at_the_prompt();
    piped_memory("10,000 reloads", "reload\n", 10_000);
    piped_memory("a million lines", "add 1 2\n", 1_000_000);
    serving();
}
