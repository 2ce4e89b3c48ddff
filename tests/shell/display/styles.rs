//! Styled text and themes, from Lua.

use crate::support::app::App;

#[test]
fn arguments_are_filled_in_after_the_markup_is_parsed() {
    App::going(
        "local red = shell.style('@{red %s}', '@{bold x}')
         print(red:plain(), red:style_at(1) == shell.style('@{fg:red y}'):style_at(1), shell.style '100%')
         local nested = shell.style('@{bold %-11s|%5.1f%%}', red, 2)
         print(nested, nested:style_at(1) == shell.style('@{bold,red y}'):style_at(1))
         print(pcall(shell.style, '%s %d', 1))",
    )
    .line("go")
    .prints("@{bold x}\ttrue\t100%\n@{bold x}  |  2.0%\ttrue\nfalse\tbad argument #3 to 'shell.style' (value expected, got nil)\n");
}

#[test]
fn an_argument_cannot_steer_the_terminal() {
    App::going(r"return shell.style('%s', '\27]0;x\7\t')").line("go").prints("^[]0;x^G\t\n");
}

#[test]
fn a_styled_text_is_a_value() {
    App::going(
        "local text = 1 .. shell.style '@{bold 日本}' .. 'go'
         print(#text, text:width(), text:sub(2, -3) == shell.style '@{bold 日本}', text:sub(4), text:sub(9) == shell.style '', text:style_at(9))
         print(text:style_matches('%l', 'red') == shell.style '1@{bold 日本}@{red go}', text:style_matches('x*', 'red') == text)
         print(shell.text.from_ansi(text:ansi()) == text, shell.text.join(', ', { 'a', 2, text }))
         print(pcall(function() text.x = 1 end) == false, pcall(function() return text .. {} end) == false)",
    )
    .line("go")
    .prints("5\t7\ttrue\tgo\ttrue\tnil\ntrue\ttrue\ntrue\ta, 2, 1日本go\ntrue\ttrue\n");
}

#[test]
fn the_theme_can_be_switched_and_reread() {
    let app = App::new(
        "app { theme = { NUMBER = 'red' }, styles = { mine = '.NUMBER' } }
         early = shell.style '@{.mine 0}'
         command { name = 'go', run = function() return shell.style '@{.mine 1}' .. shell.text.highlight('2', 'json') end }",
    );
    app.write("t", "NUMBER green\nnonsense here\n");
    app.write("blue", "NUMBER blue\n");
    let line = "lua early; go; theme t; go; sh cat blue > t; theme --refresh; go; theme";
    let ran = app.run(&["--color=always", "app.lua", "-c", line]);
    ran.fails(0, "t:2:").after("\x1b[31m0\x1b[0m\n\x1b[31m12\x1b[0m\n\x1b[32m12\x1b[0m\n\x1b[34m12\x1b[0m\nt\n");
}

#[test]
fn the_default_theme_is_there_before_the_app_is_declared() {
    App::new("print(shell.style('@{.COMMAND x}'):style_at(1))").line("").prints("bold,fg:green\n");
}

#[test]
fn without_a_terminal_the_display_falls_back() {
    App::going(
        "local bar <close> = shell.progress('work', 2) bar:inc() bar:set(2) shell.status 'x' shell.page 'paged'
         shell.terminal.bell() shell.terminal.clear()
         print(shell.terminal.size()) print(shell.terminal.cursor(), shell.terminal.info().colors)
         print(pcall(shell.terminal.raw, {}, print))",
    )
    .line("go")
    .prints("paged\n80\t24\nnil\t0\nfalse\tthis command needs a terminal\n");
}
