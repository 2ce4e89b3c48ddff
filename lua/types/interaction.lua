---@meta
-- Questions, progress, keys and the terminal.

---@class (exact) moonshell.AskOptions
---@field default? any Taken for an empty answer, or for none.
---@field secret? boolean Reads without echo.
---@field complete? moonshell.Candidates|(fun(prefix: string): moonshell.Candidates?)
---@field parse? moonshell.Parser
---@field droppable? boolean Ctrl-C makes the answer `nil`, instead of cancelling the command.

---@param question moonshell.Printable
---@param options? moonshell.AskOptions
---@return any answer The text, or what `parse` made of it.
function shell.ask(question, options) end

---@class (exact) moonshell.ConfirmOptions
---@field default? boolean

---@param question moonshell.Printable
---@param options? moonshell.ConfirmOptions
---@return boolean
function shell.confirm(question, options) end

---@class (exact) moonshell.MenuItem
---@field label? moonshell.Printable
---@field value? any What picking it gives. Default: the label.
---@field checked? boolean Ticked, or under the cursor, to begin with.
---@field disabled? string|boolean Why it cannot be picked.
---@field separator? moonshell.Printable|true Makes it a heading.

---Asks for one of the items.
---@param question moonshell.Printable
---@param items (moonshell.Printable|moonshell.MenuItem)[]
---@return any
function shell.select(question, items) end

---Asks for any number of the items.
---@param question moonshell.Printable
---@param items (moonshell.Printable|moonshell.MenuItem)[]
---@return any[]
function shell.checkbox(question, items) end

---@class moonshell.Progress
local Progress = {}

---@param steps? number Default: 1.
function Progress:inc(steps) end

---@param position number
function Progress:set(position) end

---Erases the bar, as the end of the command does.
function Progress:finish() end

---@param label? moonshell.Printable
---@param total? number Without one it is a spinner.
---@return moonshell.Progress
function shell.progress(label, total) end

---Shows a text, in a pager if it is longer than the screen.
---A function is called for a list of further lines or records as they are wanted, until it returns `nil` or the reader leaves.
---@param text moonshell.Printable|fun(): any[]?
function shell.page(text) end

---Sets the line under the prompt, or with no text clears it.
---@param text? moonshell.Printable
function shell.status(text) end

---The line that is being typed. A key's handler may change it.
---@class (exact) moonshell.Line
---@field text string
---@field cursor integer The number of characters before it.
---@field accept boolean Set it to run the line.

---@param keys string As in "f5" or "ctrl-x ctrl-e".
---@param handler? fun(line: moonshell.Line) Without one, the binding is removed.
function shell.bind(keys, handler) end

---@class moonshell.shell.terminal
shell.terminal = {}

---80 by 24 where it is unknown.
---@return integer columns
---@return integer rows
function shell.terminal.size() end

---@class (exact) moonshell.TerminalInfo
---@field type string The value of `TERM`.
---@field colors integer 0, 16, 256 or 16777216.
---@field encoding string
---@field screen boolean whether printed text lands on a terminal that the command has to itself

---@return moonshell.TerminalInfo
function shell.terminal.info() end

---@param name string A terminfo capability, such as "colors".
---@return string|integer|boolean|nil
function shell.terminal.capability(name) end

---Counted from 1, or `nil` if the terminal does not say.
---@return integer? column
---@return integer? row
function shell.terminal.cursor() end

---`nil` if the terminal does not say.
---@return string? color As "#rrggbb".
---@return "dark"|"light"|nil shade
function shell.terminal.background() end

function shell.terminal.bell() end

function shell.terminal.clear() end

---@class (exact) moonshell.RawOptions
---@field mouse? boolean
---@field focus? boolean

---@class (exact) moonshell.RawEvent
---@field type "key"|"mouse"|"focus"|"paste"|"resize"
---@field key? string Of a key, as in "ctrl-a".
---@field x? integer Of the mouse, from 1.
---@field y? integer Of the mouse, from 1.
---@field button? "left"|"middle"|"right"|"wheel-up"|"wheel-down"|"none"
---@field action? "press"|"release"|"drag"|"move"|"scroll"
---@field focused? boolean
---@field text? string Of a paste.
---@field columns? integer After a resize.
---@field rows? integer After a resize.

---Gives `nil` when the time is up.
---@alias moonshell.NextEvent fun(timeout?: moonshell.Duration): moonshell.RawEvent?

---Calls `body` in raw mode, and gives its results. The terminal is restored however it ends.
---@param options moonshell.RawOptions
---@param body fun(next_event: moonshell.NextEvent): any
---@return any ...
---@overload fun(body: fun(next_event: moonshell.NextEvent): any): any
function shell.terminal.raw(options, body) end
