---@meta
-- The `shell` table: running commands, state, events, time and logs.

---@class moonshell.shell
---@field state table<any, any> Shared by all sessions, and kept over reloads.
---@field session moonshell.Session The caller's session.
shell = {}

---@class (exact) moonshell.Session
---@field id integer
---@field module? string
---@field interactive boolean Whether a person is at a prompt.
---@field data table<any, any> Private to this session.
---@field options table<string, any> The app's options, as a command would get them if none were typed.

---Seconds, or a text such as "250ms".
---@alias moonshell.Duration number|string

---@alias moonshell.Words (string|number|boolean)[]

---Data among the words of `shell.run`. It is one value: never an option or a command's name, nor split by a `separator`.
---With `option`, such as `"--to"`, it is that option's value.
---@alias moonshell.DataWord { value: string|number|boolean, option?: string }

---Runs a line, or one command as words that are never split, and gives its value without showing it.
---@param line string|(string|number|boolean|moonshell.DataWord)[]
---@return any value
---@return string? why
---@return integer? status
---@return any[]? emitted What the command emitted before it failed.
function shell.run(line) end

---Runs the lines of a file, up to the first that fails.
---@param file string
function shell.source(file) end

---Passes one item on at once: down a pipe, or else into the command's result.
---@param item any
function shell.emit(item) end

---Ends the command with a message.
---@param why? any
---@param status? integer Default: 1.
function shell.fail(why, status) end

---Ends the session.
---@param status? integer|boolean
function shell.exit(status) end

---@param name string A module.
---@return nil
---@return string? why
---@return integer? status
function shell.switch(name) end

---Loads the app again. If that fails, it raises and the old code stays.
function shell.reload() end

---Stops a server.
function shell.shutdown() end

---Whether the person at the prompt may use files, programs and Lua.
---@param what? string How the refusal names the thing that is refused.
---@return boolean
---@return string? why
function shell.allowed(what) end

---A line that parses to exactly these words.
---@param ... string|number
---@return string
function shell.quote(...) end

---Reads a text as a parameter of this type would.
---@param type moonshell.Type
---@param text string
---@return any value
---@return string? why
---@return integer? status
function shell.parse(type, text) end

---In a command with a `rest` parameter or `redirect = false`, its values as they were typed, quotes included.
---@param options? { quote?: boolean } `quote` also quotes the values that were given as words, and never typed.
---@return { [integer]: string, raw?: integer }? words `raw` is where the raw text of the command that `each` runs begins.
function shell.typed(options) end

---@class (exact) moonshell.Failure
---@field status integer
---@field message string
---@field traceback? string

---The session's most recent failure.
---@return moonshell.Failure?
function shell.last() end

---Finds a module, command or subcommand, as in `shell.find("math", "add")`.
---@param ... string
---@return moonshell.Handle?
---@return string? why
function shell.find(...) end

---@return string[] names
function shell.modules() end

---Everything that the app declares, as plain data.
---@return table<string, any>
function shell.describe() end

---@class (exact) moonshell.HelpOptions
---@field short? boolean One row for each command.

---The page that `help` shows for these names.
---@param names? string[]
---@param options? moonshell.HelpOptions
---@return moonshell.Text?
---@return string? why
---@return integer? status
function shell.help(names, options) end

---@alias moonshell.Event "start"|"exit"|"unload"|"reload"|"before"|"after"|"unknown"|"resize"|"signal"

---@class (exact) moonshell.Call
---@field name string
---@field module? string
---@field args moonshell.Args
---@field opts moonshell.Opts

---Calls `hook` at each such event.
---@param event moonshell.Event
---@param hook function
---@overload fun(event: "before", hook: fun(call: moonshell.Call): any, string?)
---@overload fun(event: "after", hook: fun(call: moonshell.Call, status: integer))
---@overload fun(event: "unknown", hook: fun(words: string[]): any, any?, integer?)
---@overload fun(event: "resize", hook: fun(columns: integer, rows: integer))
---@overload fun(event: "signal", hook: fun(name: string))
function shell.on(event, hook) end

---Waits, while other sessions and jobs run.
---@param time moonshell.Duration
function shell.sleep(time) end

---@class moonshell.Task
local Task = {}

function Task:cancel() end

---What the task's function returned, or `nil, why, status` if it failed or was cancelled.
---@return any ...
function Task:wait() end

---@class (exact) moonshell.ParallelOptions
---@field limit? integer How many calls may be under way at once. Default: 8.

---Calls a function for each item, side by side. The first failure cancels the rest, and ends the command.
---@generic T, R
---@param items T[]
---@param work fun(item: T, index: integer): R?, string?, integer?
---@param options? moonshell.ParallelOptions
---@return R[] results In the order of the items.
function shell.parallel(items, work, options) end

---What the function returns, or `nil, why, 124` if it had to be cancelled.
---@param time moonshell.Duration
---@param work function
---@param ... any Its arguments.
---@return any ...
function shell.timeout(time, work, ...) end

---Calls a function in the background.
---@param task function
---@param ... any Its arguments.
---@return moonshell.Task
function shell.spawn(task, ...) end

---@param delay moonshell.Duration
---@param task function
---@param ... any Its arguments.
---@return moonshell.Task
function shell.after(delay, task, ...) end

---@param period moonshell.Duration
---@param task function
---@param ... any Its arguments.
---@return moonshell.Task
function shell.every(period, task, ...) end

---@class moonshell.shell.jobs
shell.jobs = {}

---@class (exact) moonshell.Job
---@field id integer
---@field session integer
---@field state "job"|"running"|"stopping"
---@field seconds integer
---@field line string

---The jobs and running commands of all sessions.
---@return moonshell.Job[]
function shell.jobs.list() end

---@param id? integer Default: all of this session's jobs.
function shell.jobs.wait(id) end

---@param id? integer Default: all of this session's jobs.
function shell.jobs.cancel(id) end

---Messages for standard error. At a prompt they appear above the line that is being typed.
---@class moonshell.shell.log
shell.log = {}

---@param ... any
function shell.log.debug(...) end

---@param ... any
function shell.log.info(...) end

---@param ... any
function shell.log.warn(...) end

---@param ... any
function shell.log.error(...) end

---@alias moonshell.LogLevel "debug"|"info"|"warn"|"error"|"off"

---Gives, and first sets, the lowest level that the session shows.
---@param level? moonshell.LogLevel
---@return moonshell.LogLevel
function shell.log.level(level) end
