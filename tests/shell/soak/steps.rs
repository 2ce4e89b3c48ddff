//! The things that happen to the shell, chosen by a seed.

use std::io::Write;
use std::os::unix::net::UnixStream;

use crate::support::app::App;
use crate::support::terminal::Terminal;

pub const SOCKET: &str = "console.sock";

/// No Ctrl-D, which would end the session, and too few letters to spell `finish`.
const KEYS: &str = "a|é|日本|🙂|e\u{301}| |'|{|;|/|q|!!|\r|\r|\r|\t|\t|\x1b[Z|\x1b|\x7f|\x01|\x05|\x0b|\x0c|\x12|\x13|\x14|\x15|\x17|\
    \x18|\x18k|\x18j|\x18b|\x19|\x1f|\x03|\x03|\x16\x07|\x1b5|\x1bb|\x1b[A|\x1b[B|\x1b[C|\x1b[D|\x1b[3~|\x1b[6~|\x1b[<0;1;1M|\x1b[I";

const LINES: &str = "show a b,menu,pick,ask,pager,bar,raw,probe,flood,child,later,spin,slow a\t,help,history,jobs,reload,clear,\
    bar &,ask &,spin &,cancel,wait,flood | more,flood | head 2,menu; ask,theme light,nonsense";

pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn line(&mut self) -> &'static str {
        self.pick(&LINES.split(',').collect::<Vec<_>>())
    }
}

/// The app, with some prompt and editor. No built-in or recalled line can end the shell.
pub fn source(dice: &mut Dice) -> String {
    format!(
        "app {{ name = '{}', editor = {{ mode = '{}', completion = '{}' }}, history = {{ ignore = {{ '*finish*' }} }},
           builtins = {{ exit = false, shutdown = false, sh = false, lua = false, source = false, watch = false }} }}\n{}",
        dice.pick(&["T", "TT", "日本T"]),
        dice.pick(&["emacs", "emacs", "vi"]),
        dice.pick(&["list", "cycle"]),
        include_str!("app.lua"),
    )
}

/// By rename, or `reload` could load an empty file, with none of the commands that the test needs.
pub fn save(dice: &mut Dice, app: &App) {
    let saved =
        app.write("saved", source(dice) + dice.pick(&["", "", "error('broken')", "end", "command { nmae = 1 }"]));
    std::fs::rename(saved, app.path("app.lua")).unwrap();
}

pub fn use_terminal(dice: &mut Dice, terminal: &mut Terminal) {
    match dice.below(40) {
        0 | 1 => terminal.resize(3 + dice.below(30) as u16, 4 + dice.below(90) as u16),
        2 => terminal.signal(dice.pick(&[libc::SIGINT, libc::SIGCONT, libc::SIGTSTP])),
        3 => terminal.send(dice.pick(&[&b"\xff"[..], &[b'x'; 700]])),
        4 => terminal.send(format!("\x1b[200~{}\x1b[201~", "x\r\t\x08日".repeat(dice.pick(&[1, 1, 40])))),
        5..12 => terminal.send(format!("\x15{}\r", dice.line())),
        _ => terminal.send(dice.pick(&KEYS.split('|').collect::<Vec<_>>())),
    };
}

/// A client that sends a line, perhaps half of one more message, and never reads.
pub fn rude_client(dice: &mut Dice, app: &App) -> UnixStream {
    let mut client = UnixStream::connect(app.path(SOCKET)).unwrap();
    let run = serde_json::json!({ "jsonrpc": "2.0", "id": 1, "method": "run", "params": { "line": dice.line() } });
    write!(client, "{run}\n{}", dice.pick(&["", "{\"jsonrpc\"", "nonsense\n"])).unwrap();
    client
}
