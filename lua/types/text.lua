---@meta
-- Styled text and themes.

---@alias moonshell.Printable string|number|moonshell.Text

---An immutable styled text. It can be printed or returned, joins with `..` and compares with `==`.
---@class moonshell.Text
---@operator concat(moonshell.Printable): moonshell.Text
---@operator len: integer
local Text = {}

---@return string
function Text:plain() end

---The text with escape codes.
---@return string
function Text:ansi() end

---The columns that its widest line takes.
---@return integer
function Text:width() end

---As `string.sub`, in characters.
---@param first integer
---@param last? integer
---@return moonshell.Text
function Text:sub(first, last) end

---@param position integer
---@return string? spec
function Text:style_at(position) end

---A copy with `spec` drawn over each match of a Lua pattern.
---@param pattern string
---@param spec string
---@return moonshell.Text
function Text:style_matches(pattern, spec) end

---Reads markup such as `@{bold,fg:red %s}`, and then fills in the arguments as `string.format` does.
---@param markup moonshell.Printable
---@param ... any
---@return moonshell.Text
function shell.style(markup, ...) end

---@class moonshell.shell.text
shell.text = {}

---@class (exact) moonshell.AnsiOptions
---@field tabs? integer Expands tabs, to stops this far apart.

---@param text string A program's coloured output.
---@param options? moonshell.AnsiOptions
---@return moonshell.Text
function shell.text.from_ansi(text, options) end

---@param text string
---@return string
function shell.text.strip_ansi(text) end

---The text on one line, with its control characters spelled out.
---@param text moonshell.Printable
---@return moonshell.Text
function shell.text.visible(text) end

---@param separator moonshell.Printable
---@param items any[]
---@return moonshell.Text
function shell.text.join(separator, items) end

---@param code string
---@param syntax string "lua", "json", "sql" or the path of a nanorc file.
---@return moonshell.Text
function shell.text.highlight(code, syntax) end

---@class (exact) moonshell.MatcherOptions
---@field ignore_case? boolean

---A function that tells whether a text holds a match of a regular expression.
---@param regex string
---@param options? moonshell.MatcherOptions
---@return fun(text: any): boolean
function shell.text.matcher(regex, options) end

---The name that a mistyped word most likely stands for, if any is near.
---@param word string
---@param names string[]
---@return string?
function shell.text.nearest(word, names) end

---A value as it would be shown if a command returned it.
---@param value any
---@param columns? moonshell.Columns
---@param options? { expand?: boolean } With `expand`, a table that does not fit becomes a block for each record.
---@return moonshell.Text
function shell.text.show(value, columns, options) end

---The session's theme.
---@class moonshell.shell.theme
shell.theme = {}

---@return string
function shell.theme.name() end

---@param theme string "dark", "light" or a theme file.
function shell.theme.set(theme) end

---Reads the theme's file again.
function shell.theme.refresh() end
