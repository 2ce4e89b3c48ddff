//! A pipe that has passed many items, and flat records, take shorter ways that must give the same results.

use crate::support::app::App;

const NUMBERS: &str = "
  written = 0
  command { name = 'numbers', run = function() for n = 1, 5000 do written = n shell.emit(n) end end }";

#[test]
fn values_and_lines_keep_their_order_and_their_identity() {
    let app = App::with(
        "local sent = {}
        for n = 1, 5000 do sent[n] = ({ { n = n }, 'text', n, n + 0.5, true, print, 'line' })[n % 7 + 1] end
        command { name = 'send', run = function()
          for _, item in ipairs(sent) do
            if item == 'line' then io.write(item) else shell.emit(item) end
          end
        end }
        command { name = 'check', run = function(_, _, input)
          local count = 0
          for item in coroutine.wrap(function() for item in input do coroutine.yield(item) end end) do
            count = count + 1
            assert(rawequal(item, sent[count]) and math.type(item) == math.type(sent[count]), count)
          end
          return count
        end }",
    );
    app.line("send | check").prints("5000\n");
}

#[test]
fn the_writer_stays_close_to_the_reader_and_stops_with_it() {
    let app = App::with(&format!(
        "{NUMBERS}
        command {{ name = 'follow', run = function(_, _, input)
          for n in input do assert(written - n <= 256, n) end
        end }}
        command {{ name = 'stopped', run = function() return written < 2300 end }}"
    ));
    app.line("numbers | follow").prints("");
    app.line("numbers | head 2000 | count; stopped").prints("2000\ntrue\n");
}

#[test]
fn an_input_reads_its_own_pipe_whoever_calls_it() {
    let app = App::with(&format!(
        "{NUMBERS}
        command {{ name = 'words', run = function() for _ = 1, 1000 do shell.emit('word') end end }}
        command {{ name = 'outer', run = function(_, _, input)
          numbers = input
          return shell.run('words | inner')
        end }}
        command {{ name = 'inner', run = function(_, _, input)
          local sum = 0
          for _ in input do sum = sum + numbers() end
          return sum
        end }}"
    ));
    app.line("numbers | outer").prints("500500\n");
}

#[test]
fn a_late_mistake_names_its_place() {
    let app = App::going("for n = 1, 1000 do shell.emit(n) end shell.emit(nil)");
    app.line("go | count").fails(1, "app.lua:5: bad argument #1 to 'shell.emit'");
}

#[test]
fn a_flat_record_gives_the_json_that_any_other_does() {
    let record = r#"{ z = 1, ['é"'] = 'a\n', b = false, f = 2.0, [''] = math.mininteger }"#;
    let json = r#"{"":-9223372036854775808,"b":false,"f":2.0,"z":1,"é\"":"a\n"}"#;
    App::going(&format!("shell.emit({record}) shell.emit(setmetatable({record}, {{}})) shell.emit {{ a = '\\xff' }}"))
        .line("go --json")
        .prints(&format!("[{json},{json},{{\"a\":\"\u{fffd}\"}}]\n"));
    let app = App::going("shell.emit { a = 1 } shell.emit { a = math.huge }");
    app.line("go --json").fails(1, "JSON cannot hold the number inf").after("[{\"a\":1}]\n");
    let app = App::going("local r, s = {}, ('x'):rep(1 << 20) for n = 1, 300 do r['k' .. n] = s end shell.emit(r)");
    app.line("go --json").fails(1, "larger than the limit of 256 MiB");
}
