---@meta
-- Reading a command's input in batches or as JSON, and writing CSV.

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
