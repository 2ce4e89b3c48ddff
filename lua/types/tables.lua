---@meta

---@alias moonshell.Format "size"|"duration"|"time"|"age"

---How the values under one key are shown to people.
---@class (exact) moonshell.Column
---@field name string The key.
---@field label? string Its heading. Default: the name.
---@field format? moonshell.Format|fun(value: any, record: table): any
---@field align? "left"|"right" Default: numbers on the right.
---@field hidden? boolean Leaves it out of what people see.

---@alias moonshell.Columns (string|moonshell.Column)[]

---Marks a list of records with its columns.
---@generic T: table
---@param records T
---@param columns moonshell.Columns
---@return T records
function shell.table(records, columns) end

shell.columns = {}

---The columns of the records that are piped in, which are known once the first has been read.
---In a completer, those that the feeding command declares.
---@return moonshell.Column[]
function shell.columns.input() end

---The columns that a value of `shell.table` or `shell.run` is marked with.
---@param records table
---@return moonshell.Column[]
function shell.columns.of(records) end

---Sets the columns of what the running command emits and returns.
---@param columns moonshell.Columns
function shell.columns.set(columns) end
