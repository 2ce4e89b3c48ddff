//! Generated from `lua/builtins/init.lua` by `RENEW=1 cargo test --lib the_table_of_builtins_is_current`.

use super::{COMMAND, CommandRow, ListBounds, OPTION, OptionRow, PARAM, ParamRow, Type};

pub(super) const FILE: &str = "moonshell:builtins/init.lua";

pub(super) static FUNCTIONS: &[(&str, &str)] = &[
    ("basics", "allowed"),
    ("basics", "cancel"),
    ("basics", "clear"),
    ("basics", "exit"),
    ("basics", "jobs"),
    ("basics", "reload"),
    ("basics", "shutdown"),
    ("basics", "source"),
    ("basics", "unalias"),
    ("basics", "wait"),
    ("columns", "complete"),
    ("each", "each"),
    ("filters", "count"),
    ("filters", "grep"),
    ("filters", "head"),
    ("filters", "json"),
    ("filters", "more"),
    ("filters", "skip"),
    ("filters", "sort"),
    ("filters", "tail"),
    ("formats", "csv"),
    ("formats", "from"),
    ("lua", "run"),
    ("records", "expand"),
    ("records", "get"),
    ("records", "select"),
    ("records", "sum"),
    ("session", "alias"),
    ("session", "aliases"),
    ("session", "help"),
    ("session", "history"),
    ("session", "inspect"),
    ("session", "last"),
    ("session", "log_level"),
    ("session", "names"),
    ("session", "theme"),
    ("system", "sh"),
    ("system", "watch"),
    ("uniq", "uniq"),
    ("where", "complete"),
    ("where", "where"),
];

pub(super) static COMMANDS: &[CommandRow] = &[
    CommandRow { name: "help", line: 17, category: "Shell", description: "Shows the commands, or one module or command", run: Some(29), params: &[
        ParamRow { name: "names", description: "A module, a command, or both", list: Some(ListBounds { min: 0, max: None }), complete: Some(34), ..PARAM },
    ], options: &[
        OptionRow { long: "short", short: Some('s'), description: "One row for each command", ..OPTION },
    ], ..COMMAND },
    CommandRow { name: "exit", line: 23, category: "Shell", description: "Leaves the shell", run: Some(3), params: &[
        ParamRow { name: "status", description: "0 for success", optional: true, kind: Type::Integer, default: Some(0), min: Some(0), max: Some(255), ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "clear", line: 27, category: "Shell", description: "Clears the screen", run: Some(2), ..COMMAND },
    CommandRow { name: "reload", line: 31, category: "Shell", description: "Loads the app's files again", run: Some(5), ..COMMAND },
    CommandRow { name: "last", line: 35, category: "Shell", description: "Shows the last failure, with its traceback", run: Some(32), ..COMMAND },
    CommandRow { name: "inspect", line: 39, category: "Shell", description: "Shows where a command is defined, and how", run: Some(31), params: &[
        ParamRow { name: "name", description: "A module, a command, or both", list: Some(ListBounds { min: 1, max: None }), complete: Some(34), ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "history", line: 44, category: "Session", description: "Lists the lines that were typed", run: Some(30), columns: &["index", "time", "line"], params: &[
        ParamRow { name: "count", description: "Only the newest", optional: true, kind: Type::Integer, min: Some(0), ..PARAM },
    ], options: &[
        OptionRow { long: "times", short: Some('t'), description: "Shows when", ..OPTION },
        OptionRow { long: "clear", description: "Forgets them all, and empties the history file", ..OPTION },
        OptionRow { long: "read", description: "Adds a file's lines", kind: Some(Type::Path), ..OPTION },
        OptionRow { long: "write", description: "Replaces a file with them", kind: Some(Type::Path), ..OPTION },
        OptionRow { long: "append", description: "Appends them to a file", kind: Some(Type::Path), ..OPTION },
    ], ..COMMAND },
    CommandRow { name: "alias", line: 57, category: "Session", description: "Gives a line a name, or lists those", run: Some(27), columns: &["name", "line"], examples: &["alias hi 'greet --loud'"], params: &[
        ParamRow { name: "name", description: "Without one, lists them all", optional: true, ..PARAM },
        ParamRow { name: "line", description: "What it stands for; without one, shows the alias", list: Some(ListBounds { min: 0, max: None }), rest: true, ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "unalias", line: 63, category: "Session", description: "Removes an alias", run: Some(8), params: &[
        ParamRow { name: "name", description: "The alias", complete: Some(28), ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "theme", line: 68, category: "Session", description: "Shows or switches the colours", run: Some(35), params: &[
        ParamRow { name: "theme", description: "dark, light or a file", optional: true, suggestions: &["dark", "light"], ..PARAM },
    ], options: &[
        OptionRow { long: "refresh", description: "Reads the theme's file again", ..OPTION },
    ], ..COMMAND },
    CommandRow { name: "log-level", line: 73, category: "Session", description: "Shows or sets which log messages appear", run: Some(33), params: &[
        ParamRow { name: "level", description: "The lowest level to show", optional: true, choices: &["debug", "info", "warn", "error", "off"], ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "grep", line: 84, category: "Filters", description: "Keeps the items that match a regular expression", run: Some(13), params: &[
        ParamRow { name: "pattern", description: "Looked for in a line, or in each value of a record", ..PARAM },
    ], options: &[
        OptionRow { long: "ignore-case", short: Some('i'), description: "Matches in any case", ..OPTION },
        OptionRow { long: "invert", short: Some('v'), description: "Keeps the others instead", ..OPTION },
    ], ..COMMAND },
    CommandRow { name: "head", line: 93, category: "Filters", description: "Keeps the first items", run: Some(14), params: &[
        ParamRow { name: "n", description: "How many", optional: true, kind: Type::Integer, default: Some(10), min: Some(0), ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "tail", line: 97, category: "Filters", description: "Keeps the last items", run: Some(19), params: &[
        ParamRow { name: "n", description: "How many", optional: true, kind: Type::Integer, default: Some(10), min: Some(0), ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "sort", line: 101, category: "Filters", description: "Sorts lines, or records by a column", run: Some(18), params: &[
        ParamRow { name: "column", description: "What to sort records by", optional: true, complete: Some(10), ..PARAM },
    ], options: &[
        OptionRow { long: "reverse", short: Some('r'), description: "Largest first", ..OPTION },
        OptionRow { long: "numeric", short: Some('n'), description: "Sorts text by the number that it starts with", ..OPTION },
    ], ..COMMAND },
    CommandRow { name: "where", line: 110, category: "Filters", description: "Keeps the records that meet a condition", run: Some(40), no_redirect: true, examples: &["jobs | where seconds > 60 and line ~ backup"], params: &[
        ParamRow { name: "condition", description: "COLUMN OP VALUE, or a COLUMN alone; several with 'and' and 'or'. OP is = != < <= > >= ~ or !~", list: Some(ListBounds { min: 1, max: None }), complete: Some(39), ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "select", line: 121, category: "Filters", description: "Keeps some columns", run: Some(25), params: &[
        ParamRow { name: "columns", description: "In the order to show them", list: Some(ListBounds { min: 1, max: None }), complete: Some(10), ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "get", line: 125, category: "Filters", description: "Gives the bare values of a column", run: Some(24), params: &[
        ParamRow { name: "column", description: "A name, or a path such as address.city", complete: Some(10), ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "skip", line: 129, category: "Filters", description: "Drops the first items", run: Some(17), params: &[
        ParamRow { name: "n", description: "How many", kind: Type::Integer, min: Some(0), ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "uniq", line: 133, category: "Filters", description: "Keeps the first of equal items", run: Some(38), params: &[
        ParamRow { name: "column", description: "What to compare records by", optional: true, complete: Some(10), ..PARAM },
    ], options: &[
        OptionRow { long: "count", short: Some('c'), description: "Gives each value, and how often it came", ..OPTION },
    ], ..COMMAND },
    CommandRow { name: "sum", line: 138, category: "Filters", description: "Adds up numbers, or a column", run: Some(26), params: &[
        ParamRow { name: "column", description: "What to add up in records", optional: true, complete: Some(10), ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "each", line: 142, category: "Filters", description: "Runs a command for each item", run: Some(11), examples: &["jobs | where seconds > 60 | each cancel {id}"], params: &[
        ParamRow { name: "command", description: "What to run, up to its first failure", complete: Some(34), ..PARAM },
        ParamRow { name: "words", description: "{column} stands for a field; without one, the item comes last", list: Some(ListBounds { min: 0, max: None }), rest: true, ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "expand", line: 150, category: "Filters", description: "Shows each record as a block of keys and values", run: Some(23), ..COMMAND },
    CommandRow { name: "count", line: 154, category: "Filters", description: "Counts the items", run: Some(12), ..COMMAND },
    CommandRow { name: "json", line: 155, category: "Filters", description: "Prints the items as one JSON array", run: Some(15), ..COMMAND },
    CommandRow { name: "csv", line: 159, category: "Filters", description: "Prints the records as CSV, with a header", run: Some(20), ..COMMAND },
    CommandRow { name: "from", line: 163, category: "Filters", description: "Reads a JSON document or JSON Lines as records", run: Some(21), examples: &["sh cat users.json | from json"], params: &[
        ParamRow { name: "format", description: "What the input is", choices: &["json"], ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "more", line: 169, category: "Filters", description: "Shows the items a screen at a time", run: Some(16), ..COMMAND },
    CommandRow { name: "jobs", line: 174, category: "Jobs", description: "Lists the jobs and running commands of all sessions", run: Some(4), columns: &["id", "session", "state", "seconds", "line"], ..COMMAND },
    CommandRow { name: "wait", line: 178, category: "Jobs", description: "Waits for a job", run: Some(9), params: &[
        ParamRow { name: "id", description: "Without one, this session's jobs", optional: true, kind: Type::Integer, min: Some(1), ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "cancel", line: 182, category: "Jobs", description: "Cancels a job", run: Some(1), params: &[
        ParamRow { name: "id", description: "Without one, this session's jobs", optional: true, kind: Type::Integer, min: Some(1), ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "shutdown", line: 186, category: "Jobs", description: "Stops the server", run: Some(6), available: Some(0), ..COMMAND },
    CommandRow { name: "watch", line: 191, category: "System", description: "Runs a line now and after each change", run: Some(37), available: Some(0), examples: &["watch src 'build && test'"], params: &[
        ParamRow { name: "path", description: "The file or folder to watch", kind: Type::Path, ..PARAM },
        ParamRow { name: "line", description: "What to run", list: Some(ListBounds { min: 1, max: None }), rest: true, ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "source", line: 200, category: "System", description: "Runs the lines of a file", run: Some(7), available: Some(0), params: &[
        ParamRow { name: "file", description: "Its first line that fails ends the run", kind: Type::Path, ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "lua", line: 205, category: "System", description: "Runs Lua, or opens a Lua prompt", run: Some(22), available: Some(0), examples: &["lua shell.state", "lua 'for i = 1, 3 do print(i) end'"], params: &[
        ParamRow { name: "code", description: "An expression or statements; without any, the prompt", list: Some(ListBounds { min: 0, max: None }), rest: true, ..PARAM },
    ], ..COMMAND },
    CommandRow { name: "sh", line: 211, category: "System", description: "Runs a program, with no OS shell between", run: Some(36), available: Some(0), params: &[
        ParamRow { name: "program", description: "A name on the PATH, or a file", ..PARAM },
        ParamRow { name: "arguments", description: "Passed on as they are", list: Some(ListBounds { min: 0, max: None }), rest: true, ..PARAM },
    ], ..COMMAND },
];
