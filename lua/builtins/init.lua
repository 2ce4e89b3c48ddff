-- The built-in commands. They use only the public API, so an app can replace any of them with its own.
local native = ...

---A handler that lives in another file, which is compiled when it is first needed so that the shell starts quickly.
---@param file string
---@param name string
---@return function
local function from(file, name)
  return function(...) return native.own_chunk("builtins/" .. file)()[name](...) end
end

local function allowed() return shell.allowed() end
local names = from("session", "names")
local lines = param { name = "n", type = "integer", min = 0, default = 10 }
local job = param { name = "id", type = "integer", min = 1, optional = true, description = "Without one, this session's jobs" }
local line = param { name = "line", rest = true }

command {
  name = "help", description = "Shows the commands, or one module or command", run = from("session", "help"),
  params = { param { name = "names", list = true, complete = names } },
  options = { option { short = "s", long = "short", description = "One row for each command" } },
}
command {
  name = "exit", description = "Leaves the shell", run = function(args) shell.exit(args.status) end,
  params = { param { name = "status", type = "integer", min = 0, max = 255, default = 0 } },
}
command { name = "clear", description = "Clears the screen", run = function() shell.terminal.clear() end }
command { name = "reload", description = "Loads the app's files again", run = function() shell.reload() end }
command { name = "last", description = "Shows the last failure, with its traceback", run = from("session", "last") }
command {
  name = "inspect", description = "Shows where a command is defined, and how", run = from("session", "inspect"),
  params = { param { name = "name", list = { min = 1 }, complete = names } },
}
command {
  name = "history", description = "Lists the lines that were typed", run = from("session", "history"),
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
  name = "alias", description = "Gives a line a name, or lists those", run = from("session", "alias"),
  params = { "name?", line }, columns = { "name", "line" }, examples = { "alias hi 'greet --loud'" },
}
command {
  name = "unalias", description = "Removes an alias", run = function(args) shell.aliases.remove(args.name) end,
  params = { param { name = "name", complete = from("session", "aliases") } },
}
command {
  name = "theme", description = "Shows or switches the colours", run = from("session", "theme"),
  params = { param { name = "theme", optional = true, complete = { "dark", "light" }, description = "dark, light or a file" } },
  options = { option { long = "refresh", description = "Reads the theme's file again" } },
}
command {
  name = "log-level", description = "Shows or sets which log messages appear", run = from("session", "log_level"),
  params = { param { name = "level", optional = true, choices = { "debug", "info", "warn", "error", "off" } } },
}

command {
  name = "grep", description = "Keeps the items that match a regular expression", run = from("filters", "grep"),
  params = { "pattern" },
  options = {
    option { short = "i", long = "ignore-case", description = "Matches in any case" },
    option { short = "v", long = "invert", description = "Keeps the others instead" },
  },
}
command { name = "head", description = "Keeps the first items", params = { lines }, run = from("filters", "head") }
command { name = "tail", description = "Keeps the last items", params = { lines }, run = from("filters", "tail") }
command {
  name = "sort", description = "Sorts lines, or records by a column", run = from("filters", "sort"),
  params = { "column?" },
  options = {
    option { short = "r", long = "reverse", description = "Largest first" },
    option { short = "n", long = "numeric", description = "Sorts text by the number that it starts with" },
  },
}
command { name = "count", description = "Counts the items", run = from("filters", "count") }
command { name = "json", description = "Prints the items as one JSON array", run = from("filters", "json") }
command { name = "more", description = "Shows the items a screen at a time", run = from("filters", "more") }

command {
  name = "jobs", description = "Lists the jobs and running commands of all sessions",
  columns = { "id", "session", "state", "seconds", "line" }, run = function() return shell.jobs.list() end,
}
command { name = "wait", description = "Waits for a job", params = { job }, run = function(args) shell.jobs.wait(args.id) end }
command { name = "cancel", description = "Cancels a job", params = { job }, run = function(args) shell.jobs.cancel(args.id) end }
command {
  name = "shutdown", description = "Stops the server", available = allowed,
  -- The stop would cancel the rest of the caller's own input, which then would look as if it had failed.
  run = function() shell.shutdown() shell.exit(0) end,
}

command {
  name = "watch", description = "Runs a line now and after each change", available = allowed, run = from("system", "watch"),
  params = { param { name = "path", type = "path" }, param { name = "line", rest = true, list = { min = 1 } } },
  examples = { "watch src 'build && test'" },
}
command {
  name = "source", description = "Runs the lines of a file", available = allowed,
  params = { param { name = "file", type = "path" } }, run = function(args) shell.source(args.file) end,
}
command {
  name = "lua", description = "Runs Lua, or opens a Lua prompt", available = allowed, run = from("lua", "run"),
  params = { param { name = "code", rest = true } }, examples = { "lua shell.state", "lua 'for i = 1, 3 do print(i) end'" },
}
command {
  name = "sh", description = "Runs a program, with no OS shell between", available = allowed, run = from("system", "sh"),
  params = { "program", param { name = "arguments", rest = true } },
}
