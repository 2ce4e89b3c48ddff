//! A seeded random mix of keys, pastes, resizes, signals and reloads, under a timer that keeps printing.

use super::*;

const NOISY: &str = r#"
shell.every(0.003, function() shell.log.info("tick") shell.status("at " .. os.clock()) end)
shell.bind("ctrl-x k", function(line) line.text, line.cursor = line.text .. "日", 1 end)
command { name = "menu", run = function() shell.checkbox("Q?", { { separator = "S" }, "一", "b" }) end }
command { name = "ask", run = function() shell.ask("Q?", { complete = { "aa", "ab" } }) shell.confirm("Q?") end }
command { name = "pager", run = function() shell.page(("row 日本\n"):rep(99)) end }
command { name = "bar", run = function() local _ = shell.progress("work", 2) shell.sleep(0.15) end }
command { name = "raw", run = function() shell.terminal.raw({ mouse = true }, function(next_event) next_event() end) end }
command { name = "finish", run = function() io.open("asked", "w"):close() hold() shell.exit(6) end }
"#;

const KEYS: &str = "a|é|日本|🙂|e\u{301}| |'|{|;|/|q|\r|\r|\t|\t|\x1b[Z|\x1b|\x7f|\x01|\x05|\x0b|\x0c|\x12|\x13|\x14|\x15|\x17|\x18|\x18k|\x19|\x1f|\x03|\
    \x16\x07|\x1b5|\x1bb|\x1b[A|\x1b[B|\x1b[C|\x1b[D|\x1b[3~|\x1b[200~x\r\t\x08y\x1b[201~|\x1b[<0;1;1M|\
    \x15menu\r|\x15ask\r|\x15pager\r|\x15bar\r|\x15raw\r|\x15show a b\r";

/// `MONKEY_RUNS` asks for a longer search.
#[test]
fn nothing_panics_or_hangs_and_the_terminal_is_restored() {
    let keys: Vec<_> = KEYS.split('|').collect();
    for seed in 1..=std::env::var("MONKEY_RUNS").map_or(4, |runs| runs.parse().unwrap()) {
        println!("seed {seed}");
        let mut state: u64 = seed;
        let mut below = |limit: usize| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (state >> 33) as usize % limit
        };
        let settings = |name: &str, mode: &str| {
            format!("builtins = false, prompt = {{ name = '{name}' }}, editor = {{ mode = '{mode}' }}")
        };
        let app = App::new(&source(&settings("T", "emacs"), NOISY));
        let mut terminal = Terminal::spawn(&moonshell(&app), 24, 80);
        terminal.shows(r"T\$");
        for _ in 0..300 {
            match below(40) {
                0 => drop(terminal.resize(3 + below(30) as u16, 4 + below(90) as u16)),
                1 => drop(terminal.signal([libc::SIGINT, libc::SIGCONT, libc::SIGTSTP][below(3)])),
                2 => {
                    drop(app.write(
                        "app.lua",
                        source(&settings(&"T".repeat(1 + below(3)), ["emacs", "vi"][below(2)]), NOISY),
                    ))
                }
                3 => drop(terminal.send([&b"\xff"[..], &[b'x'; 700]][below(2)])),
                _ => drop(terminal.send(keys[below(keys.len())])),
            }
            terminal.pump(2);
        }
        terminal.resize(24, 80).until("a working prompt", |terminal| {
            terminal.send(CTRL_C).pump(20);
            terminal.send("\x15finish\r").pump(20);
            app.path("asked").exists()
        });
        // A Ctrl-C may have cancelled that, but none follows now.
        go_on(&app);
        terminal.until("the end", |terminal| terminal.has_ended() || terminal.send("finish\r").has_ended());
        let written = String::from_utf8_lossy(&terminal.raw);
        assert_eq!(written.find("panicked").map(|at| written[at..].chars().take(300).collect::<String>()), None);
        assert_exits(&mut terminal, 6);
    }
}
