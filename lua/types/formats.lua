---@meta
-- Reading a command's input in batches or as JSON; CSV, TOML and time.

---Waits for the next item of the running command's input, and gives it with those that follow soon. `nil` at the end.
---@param count integer The most items to give.
---@param time number|string How long to wait for more after the first: seconds, or a text such as "250ms".
---@return any[]?
function shell.batch(count, time) end

---Iterates over the running command's input, as a JSON document or JSON Lines. Each step gives a list of the next items;
---the first also gives the first item's keys, in their order. A mistake fails the command, after the items before it.
---@return fun(): any[]?, string[]?
function shell.json.reader() end

---@class moonshell.shell.csv
shell.csv = {}

---A row of RFC 4180 for each record, with no header. A text that a spreadsheet would take for a formula gets a `'`.
---@param records table[]
---@param keys any[] The key of each cell.
---@return string
function shell.csv.encode(records, keys) end

---@class moonshell.shell.toml
shell.toml = {}

---Raises if the text is not TOML. Dates and times come as strings.
---@param text string
---@return table
function shell.toml.decode(text) end

---A document, with sorted keys.
---@param value table
---@return string
function shell.toml.encode(value) end

---@class moonshell.shell.time
shell.time = {}

---@class (exact) moonshell.TimeOptions
---@field utc? boolean In UTC instead of the local time zone.

---Seconds since 1970, with a fraction.
---@return number
function shell.time.now() end

---Reads a moment as the type `time` does: RFC 3339, `2026-03-01 14:30`, `yesterday` or `2h ago`.
---@param text string
---@return integer? seconds
---@return string? why
---@return integer? status
function shell.time.parse(text) end

---@param time number Seconds since 1970.
---@param pattern? string As for strftime. Default: RFC 3339.
---@param options? moonshell.TimeOptions
---@return string
function shell.time.format(time, pattern, options) end
