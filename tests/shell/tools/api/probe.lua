-- Writes a line to the file `notes` for each name that it finds: its type, and the name or a refusal that lists some.
-- luacheck: globals note note_refusal

local function write(owner, text) assert(io.open("notes", "a")):write(owner, " ", text, "\n"):close() end

function note(owner, fields)
  for name in pairs(fields) do
    if not name:find("^__") then write(owner, name) end
  end
end

function note_refusal(owner, ...) write(owner, (select(2, pcall(...)))) end

-- An object's methods and fields are in its `__index`, or in the tables that this function holds.
local function note_object(owner, object)
  local index = debug.getmetatable(object).__index
  if type(index) == "table" then return note(owner, index) end
  for i = 1, debug.getinfo(index, "u").nups do
    local _, held = debug.getupvalue(index, i)
    if type(held) == "table" then note(owner, held) end
  end
end

local function note_library(path, library)
  note(path, library)
  for name, member in pairs(library) do
    if type(member) == "table" then note_library(path .. "." .. name, member) end
  end
end

-- A field that is worked out on demand, or only ever read, cannot be listed.
local function note_if(owner, name, works) if works then write(owner, name) end end

app {
  prompt = function(info)
    note("PromptInfo", info)
    note_if("PromptInfo", "index", info.index)
    return "> "
  end,
}

module("m")
shell.on("before", function(call) note("Call", call) end)
shell.bind("ctrl-g", function(line) line.cursor = assert(line.cursor) note("Line", line) print("bound") end)
command { name = "raise", run = function() error("raised") end }

local function refusals()
  local wrong = { zzzz = 1 }
  note_refusal("AskOptions", shell.ask, "", wrong)
  note_refusal("ConfirmOptions", shell.confirm, "", wrong)
  note_refusal("MenuItem", shell.select, "", { wrong })
  note_refusal("ExecOptions", shell.exec, { "true" }, wrong)
  note_refusal("StreamOptions", shell.stream, { "true" }, wrong)
  note_refusal("EditOptions", shell.edit, "", wrong)
  note_refusal("ParallelOptions", shell.parallel, {}, print, wrong)
  note_refusal("HelpOptions", shell.help, {}, wrong)
  note_refusal("RawOptions", shell.terminal.raw, wrong, print)
  note_refusal("AnsiOptions", shell.text.from_ansi, "", wrong)
  note_refusal("MatcherOptions", shell.text.matcher, "", wrong)
  note_refusal("WriteOptions", shell.fs.write, "absent", "", wrong)
  note_refusal("RemoveOptions", shell.fs.remove, "absent", wrong)
  note_refusal("TimeOptions", shell.time.format, 0, nil, wrong)
  note_refusal("HttpOptions", shell.http.get, "", wrong)
  note_refusal("Event", shell.on, "zzzz", print)
  note_refusal("LogLevel", shell.log.level, "zzzz")
  for _, key in ipairs { "value", "description" } do
    note_if("Candidate", key, not pcall(param, { name = "p", complete = { { value = "v", [key] = {} } } }))
  end
end

local function records()
  note("Session", shell.session)
  note_if("Session", "options", shell.session.options)
  note("ExecResult", shell.exec({ "true" }, { capture = true }))
  note("File", shell.fs.walk(".")())
  note("HistoryEntry", shell.history.entries()[1])
  note("TerminalInfo", shell.terminal.info())
  shell.run("raise &")
  note("Job", shell.jobs.list()[1])
  pcall(shell.jobs.wait)
  note("Failure", shell.last())
  shell.terminal.raw({ mouse = true, focus = true }, function(next_event)
    print("listening")
    for _ = 1, 5 do note("RawEvent", next_event()) end
  end)
end

command {
  name = "probe",
  run = function()
    note_library("shell", shell)
    note_if("shell", "session", shell.session)
    note_object("Handle", shell.find("probe"))
    note_object("Text", shell.style(""))
    note_object("Task", shell.spawn(type, 1))
    note_object("Progress", shell.progress())
    note_object("Watcher", shell.watch("."))
    refusals()
    records()
    print("probed")
  end,
}
