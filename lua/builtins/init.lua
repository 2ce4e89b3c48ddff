-- The built-in commands. They use only the public API, so an app can replace any of them with its own.
--
-- A start does not run this file: it reads what a test has written down from it, in src/script/app/builtins/table.rs.
-- That test fails after a change here, and says how to renew the table.

---Names a function in another of these files, which is compiled when it is first needed.
---@type fun(file: string, name: string): function
local from = ...

local allowed = from("basics", "allowed")
local names = from("session", "names")
local columns = from("columns", "complete")
local lines = param { name = "n", type = "integer", min = 0, default = 10, description = "How many" }
local job = param { name = "id", type = "integer", min = 1, optional = true, description = "Without one, this session's jobs" }
local line = param { name = "line", rest = true, description = "What it stands for; without one, shows the alias" }

command {
  name = "help", category = "Shell", description = "Shows the commands, or one module or command",
  run = from("session", "help"),
  params = { param { name = "names", list = true, complete = names, description = "A module, a command, or both" } },
  options = { option { short = "s", long = "short", description = "One row for each command" } },
}
command {
  name = "exit", category = "Shell", description = "Leaves the shell", run = from("basics", "exit"),
  params = { param { name = "status", type = "integer", min = 0, max = 255, default = 0, description = "0 for success" } },
}
command {
  name = "clear", category = "Shell", description = "Clears the screen",
  run = from("basics", "clear"),
}
command {
  name = "reload", category = "Shell", description = "Loads the app's files again",
  run = from("basics", "reload"),
}
command {
  name = "last", category = "Shell", description = "Shows the last failure, with its traceback",
  run = from("session", "last"),
}
command {
  name = "inspect", category = "Shell", description = "Shows where a command is defined, and how",
  run = from("session", "inspect"),
  params = { param { name = "name", list = { min = 1 }, complete = names, description = "A module, a command, or both" } },
}
command {
  name = "history", category = "Session", description = "Lists the lines that were typed",
  run = from("session", "history"),
  params = { param { name = "count", type = "integer", min = 0, optional = true, description = "Only the newest" } },
  options = {
    option { short = "t", long = "times", description = "Shows when" },
    option { long = "clear", description = "Forgets them all, and empties the history file" },
    option { long = "read", type = "path", description = "Adds a file's lines" },
    option { long = "write", type = "path", description = "Replaces a file with them" },
    option { long = "append", type = "path", description = "Appends them to a file" },
  },
  columns = { "index", "time", "line" },
}
command {
  name = "alias", category = "Session", description = "Gives a line a name, or lists those",
  run = from("session", "alias"),
  params = { param { name = "name", optional = true, description = "Without one, lists them all" }, line },
  columns = { "name", "line" }, examples = { "alias hi 'greet --loud'" },
}
command {
  name = "unalias", category = "Session", description = "Removes an alias",
  run = from("basics", "unalias"),
  params = { param { name = "name", complete = from("session", "aliases"), description = "The alias" } },
}
command {
  name = "theme", category = "Session", description = "Shows or switches the colours", run = from("session", "theme"),
  params = { param { name = "theme", optional = true, complete = { "dark", "light" }, description = "dark, light or a file" } },
  options = { option { long = "refresh", description = "Reads the theme's file again" } },
}
command {
  name = "log-level", category = "Session", description = "Shows or sets which log messages appear",
  run = from("session", "log_level"),
  params = {
    param {
      name = "level", optional = true, choices = { "debug", "info", "warn", "error", "off" },
      description = "The lowest level to show",
    },
  },
}

command {
  name = "grep", category = "Filters", description = "Keeps the items that match a regular expression",
  run = from("filters", "grep"),
  params = { param { name = "pattern", description = "Looked for in a line, or in each value of a record" } },
  options = {
    option { short = "i", long = "ignore-case", description = "Matches in any case" },
    option { short = "v", long = "invert", description = "Keeps the others instead" },
  },
}
command {
  name = "head", category = "Filters", description = "Keeps the first items",
  params = { lines }, run = from("filters", "head"),
}
command {
  name = "tail", category = "Filters", description = "Keeps the last items",
  params = { lines }, run = from("filters", "tail"),
}
command {
  name = "sort", category = "Filters", description = "Sorts lines, or records by a column",
  run = from("filters", "sort"),
  params = { param { name = "column", optional = true, complete = columns, description = "What to sort records by" } },
  options = {
    option { short = "r", long = "reverse", description = "Largest first" },
    option { short = "n", long = "numeric", description = "Sorts text by the number that it starts with" },
  },
}
command {
  name = "where", category = "Filters", description = "Keeps the records that meet a condition",
  run = from("where", "where"), redirect = false,
  params = {
    param {
      name = "condition", list = { min = 1 }, complete = from("where", "complete"),
      description = "COLUMN OP VALUE, or a COLUMN alone; several with 'and' and 'or'. OP is = != < <= > >= ~ or !~",
    },
  },
  examples = { "jobs | where seconds > 60 and line ~ backup" },
}
command {
  name = "select", category = "Filters", description = "Keeps some columns", run = from("records", "select"),
  params = { param { name = "columns", list = { min = 1 }, complete = columns, description = "In the order to show them" } },
}
command {
  name = "get", category = "Filters", description = "Gives the bare values of a column", run = from("records", "get"),
  params = { param { name = "column", complete = columns, description = "A name, or a path such as address.city" } },
}
command {
  name = "skip", category = "Filters", description = "Drops the first items", run = from("filters", "skip"),
  params = { param { name = "n", type = "integer", min = 0, description = "How many" } },
}
command {
  name = "uniq", category = "Filters", description = "Keeps the first of equal items", run = from("uniq", "uniq"),
  params = { param { name = "column", optional = true, complete = columns, description = "What to compare records by" } },
  options = { option { short = "c", long = "count", description = "Gives each value, and how often it came" } },
}
command {
  name = "sum", category = "Filters", description = "Adds up numbers, or a column", run = from("records", "sum"),
  params = { param { name = "column", optional = true, complete = columns, description = "What to add up in records" } },
}
command {
  name = "each", category = "Filters", description = "Runs a command for each item", run = from("each", "each"),
  params = {
    param { name = "command", complete = names, description = "What to run, up to its first failure" },
    param { name = "words", rest = true, description = "{column} stands for a field; without one, the item comes last" },
  },
  examples = { "jobs | where seconds > 60 | each cancel {id}" },
}
command {
  name = "expand", category = "Filters", description = "Shows each record as a block of keys and values",
  run = from("records", "expand"),
}
command { name = "count", category = "Filters", description = "Counts the items", run = from("filters", "count") }
command {
  name = "json", category = "Filters", description = "Prints the items as one JSON array",
  run = from("filters", "json"),
}
command {
  name = "csv", category = "Filters", description = "Prints the records as CSV, with a header",
  run = from("formats", "csv"),
}
command {
  name = "from", category = "Filters", description = "Reads a JSON document or JSON Lines as records",
  run = from("formats", "from"),
  params = { param { name = "format", choices = { "json" }, description = "What the input is" } },
  examples = { "sh cat users.json | from json" },
}
command {
  name = "more", category = "Filters", description = "Shows the items a screen at a time",
  run = from("filters", "more"),
}

command {
  name = "jobs", category = "Jobs", description = "Lists the jobs and running commands of all sessions",
  columns = { "id", "session", "state", "seconds", "line" }, run = from("basics", "jobs"),
}
command {
  name = "wait", category = "Jobs", description = "Waits for a job",
  params = { job }, run = from("basics", "wait"),
}
command {
  name = "cancel", category = "Jobs", description = "Cancels a job",
  params = { job }, run = from("basics", "cancel"),
}
command {
  name = "shutdown", category = "Jobs", description = "Stops the server", available = allowed,
  run = from("basics", "shutdown"),
}

command {
  name = "watch", category = "System", description = "Runs a line now and after each change",
  available = allowed, run = from("system", "watch"),
  params = {
    param { name = "path", type = "path", description = "The file or folder to watch" },
    param { name = "line", rest = true, list = { min = 1 }, description = "What to run" },
  },
  examples = { "watch src 'build && test'" },
}
command {
  name = "source", category = "System", description = "Runs the lines of a file", available = allowed,
  params = { param { name = "file", type = "path", description = "Its first line that fails ends the run" } },
  run = from("basics", "source"),
}
command {
  name = "lua", category = "System", description = "Runs Lua, or opens a Lua prompt",
  available = allowed, run = from("lua", "run"),
  params = { param { name = "code", rest = true, description = "An expression or statements; without any, the prompt" } },
  examples = { "lua shell.state", "lua 'for i = 1, 3 do print(i) end'" },
}
command {
  name = "sh", category = "System", description = "Runs a program, with no OS shell between",
  available = allowed, run = from("system", "sh"),
  params = {
    param { name = "program", description = "A name on the PATH, or a file" },
    param { name = "arguments", rest = true, description = "Passed on as they are" },
  },
}
