---@meta
-- Programs, files, JSON, and what the shell keeps between runs.

---@class (exact) moonshell.ExecOptions
---@field input? string|moonshell.Input Its standard input: a text, or an iterator over lines and records.
---@field capture? boolean Returns the output instead of showing it.
---@field cwd? string Its working folder.
---@field env? table<string, string|number|false> Added to the environment; `false` removes a name.
---@field timeout? moonshell.Duration After this it is ended, with status 124.
---@field check? boolean Any failure, and any status but 0, ends the command.

---@class (exact) moonshell.ExecResult
---@field status integer
---@field stdout? string With `capture`.
---@field stderr? string With `capture`.

---Runs a program, with no OS shell between. The result is `nil` only if it cannot be run, or times out.
---@param argv moonshell.Words
---@param options? moonshell.ExecOptions
---@return moonshell.ExecResult?
---@return string? why
---@return integer? status
function shell.exec(argv, options) end

---@class (exact) moonshell.StreamOptions
---@field input? string|moonshell.Input Its standard input: a text, or an iterator over lines and records.
---@field cwd? string Its working folder.
---@field env? table<string, string|number|false> Added to the environment; `false` removes a name.
---@field timeout? moonshell.Duration After this it is ended, with status 124.
---@field check? boolean With `false`, its status is ignored.

---Iterates over a program's lines as they come. Its failure ends the command, and leaving the loop ends the program.
---@param argv moonshell.Words
---@param options? moonshell.StreamOptions
---@return fun(): string?
function shell.stream(argv, options) end

---The path of the program that this name would run.
---@param name string
---@return string?
function shell.which(name) end

---@class (exact) moonshell.EditOptions
---@field suffix? string The end of the file's name. Default: `".txt"`.

---The text after `$VISUAL` or `$EDITOR` has had it.
---@param text? string
---@param options? moonshell.EditOptions
---@return string?
---@return string? why
---@return integer? status
function shell.edit(text, options) end

---@class moonshell.shell.fs
shell.fs = {}

---@class (exact) moonshell.File
---@field name string
---@field path string
---@field type "file"|"directory"|"link"|"other"
---@field size integer In bytes.
---@field modified? integer As `os.time` counts.
---@field depth? integer From `walk`: 1 directly inside the folder.

---A folder's entries, by name.
---@param folder string
---@return moonshell.File[]?
---@return string? why
---@return integer? status
function shell.fs.list(folder) end

---Iterates over everything under a folder, parents first. Links are not followed.
---@param folder string
---@return fun(): moonshell.File?
function shell.fs.walk(folder) end

---Follows a link, unless that leads nowhere.
---@param path string
---@return moonshell.File?
---@return string? why
---@return integer? status
function shell.fs.stat(path) end

---Writes a new file, and makes its folders. It never overwrites.
---@param path string
---@param content string
---@return true?
---@return string? why
---@return integer? status
function shell.fs.create(path, content) end

---The folder for the app's own files, which is made if need be. Each test gets a fresh one.
---@return string
function shell.fs.state_folder() end

---@class moonshell.Watcher
local Watcher = {}

---Waits for a change or, at a terminal, for a key.
---@return string? key
function Watcher:wait() end

---Runs a line as if it were typed. The files that it writes count as no change.
---@param line string
---@return true?
---@return string? why
---@return integer? status
function Watcher:run(line) end

function Watcher:close() end

---Watches a file, or everything under a folder.
---@param path string
---@return moonshell.Watcher
function shell.watch(path) end

---@class moonshell.shell.json
---@field null lightuserdata JSON's `null`.
shell.json = {}

---With sorted keys, and on one line unless it is `pretty`.
---@param value any
---@param options? { pretty?: boolean } `pretty` indents by two spaces.
---@return string
function shell.json.encode(value, options) end

---Raises if the text is not JSON.
---@param text string
---@return any
function shell.json.decode(text) end

---Marks a table as an object, so that it is `{}` rather than `[]` when empty.
---@param fields? table
---@return table
function shell.json.object(fields) end

---Whether the running command's value will be shown as JSON, as with `--json`.
---@return boolean
function shell.json.wanted() end

---@class moonshell.shell.history
shell.history = {}

---@class (exact) moonshell.HistoryEntry
---@field index integer
---@field time integer In milliseconds since 1970, or 0 if unknown.
---@field line string

---@return moonshell.HistoryEntry[]
function shell.history.entries() end

---@param line string
function shell.history.add(line) end

---Adds a file's entries.
---@param file? string Default: the history's own.
function shell.history.read(file) end

---Replaces a file with the entries.
---@param file? string Default: the history's own.
function shell.history.write(file) end

---@param file? string Default: the history's own.
function shell.history.append(file) end

---Forgets every entry, and empties the history file.
function shell.history.purge() end

---@class moonshell.shell.aliases
shell.aliases = {}

---@return table<string, string> lines By name.
function shell.aliases.list() end

---@param name string
---@param line string
function shell.aliases.set(name, line) end

---@param name string
function shell.aliases.remove(name) end
