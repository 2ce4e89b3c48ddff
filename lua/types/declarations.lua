---@meta
-- What an app declares: itself, its modules, and its commands with their parameters and options.

---The converted values: in order, and each under its name in lower case, with `_` for spaces and dashes.
---@alias moonshell.Args table<any, any>

---Each option under its first long name, or else its short one.
---@alias moonshell.Opts table<string, any>

---An iterator over what is piped into a command.
---@alias moonshell.Input fun(): any

---Returns a value to show, nothing, or `nil, "why", status`.
---@alias moonshell.Handler fun(args: moonshell.Args, opts: moonshell.Opts, input: moonshell.Input): any, any?, integer?

---Returns the value, or `nil, "why"`.
---@alias moonshell.Parser fun(text: string): any, string?

---Returns `true`, or `false, "why"`.
---@alias moonshell.Availability fun(): any, string?

---A text that takes the default's place, or a function that edits the default.
---@alias moonshell.Help moonshell.Printable|(fun(default: string): moonshell.Printable)

---@alias moonshell.Candidates (string|number|moonshell.Candidate)[]
---@alias moonshell.Completer fun(prefix: string, args: moonshell.Args, opts: moonshell.Opts): moonshell.Candidates?
---@alias moonshell.Type "string"|"integer"|"number"|"boolean"|"path"|"duration"|"size"|"time"|"pair"
---@alias moonshell.Reload "auto"|"warn"|"off"

---@class (exact) moonshell.Candidate
---@field value string|number
---@field description? string

---@class (exact) moonshell.App
---@field name? string Default: the file's or the folder's.
---@field version? string
---@field description? string
---@field fallback? string The command that gets a line whose first word names nothing.
---@field home? string The module to start in. Default: the first.
---@field options? moonshell.Option[] Inherited by every command of the app.
---@field banner? moonshell.Printable Shown when a prompt opens.
---@field farewell? moonshell.Printable Shown when a prompt closes.
---@field prompt? moonshell.Prompt|(fun(info: moonshell.PromptInfo): moonshell.Printable)
---@field editor? moonshell.Editor
---@field history? moonshell.History|boolean
---@field theme? string|table<string, string> "dark", "light", a theme file, or a spec for each token.
---@field styles? table<string, string> Names for use in markup, as in `@{.alert text}`.
---@field help? moonshell.Help Replaces or edits every help page.
---@field builtins? boolean|table<string, boolean> `false` keeps only help and exit; `{ sh = false }` drops one.
---@field reload? moonshell.Reload What a change to the app's files does.
---@field server? "shared"|"per-folder" Whether `attach APP` gives each working folder its own server.
---@field config? boolean|string A TOML file of options' values: the user's own, or a path from the app's folder.
---@field grace? number|string How long cleanup may take after a cancel. Default: 2 seconds.

---@class (exact) moonshell.Prompt
---@field name? string
---@field module_separator? string
---@field separator? string
---@field history_index? boolean Shows the number of history entries.

---@class (exact) moonshell.PromptInfo
---@field name string
---@field module? string
---@field index integer The number of history entries.
---@field status integer That of the last line.

---@class (exact) moonshell.Editor
---@field mode? "emacs"|"vi"
---@field completion? "list"|"cycle"|boolean
---@field hints? boolean
---@field highlight? boolean
---@field alerts? boolean Rings the bell for a key that can do nothing.

---@class (exact) moonshell.History
---@field file? string|false `false` keeps the history in memory.
---@field size? integer Entries held in memory.
---@field file_size? integer Entries left in the file when it is trimmed.
---@field timestamps? boolean
---@field incremental? boolean Saves each line before it runs.
---@field ignore? string[] Whole-line patterns, in which `*` is the only wildcard.
---@field ignore_space? boolean
---@field ignore_duplicates? boolean
---@field reduce_blanks? boolean
---@field expansion? boolean Whether `!!` and the like expand.

---@class (exact) moonshell.Module
---@field description? string
---@field aliases? string[]
---@field help? moonshell.Help
---@field options? moonshell.Option[] Inherited by the module's commands.
---@field available? moonshell.Availability
---@field fallback? string The command that gets a line whose first word names nothing.
---@field on_enter? fun(from?: string): any, string? May refuse with `false, "why"`.
---@field mcp? boolean With `false`, its commands are not offered to agents.
---@field on_leave? fun(to: string): any, string? May refuse with `false, "why"`.

---@class (exact) moonshell.Command
---@field name string Typed in lower case, without its spaces.
---@field aliases? string[]
---@field description? string
---@field params? (moonshell.Param|string)[] `"city"` is required, `"city?"` optional and `"cities..."` a list.
---@field options? moonshell.Option[]
---@field usage? moonshell.Help
---@field examples? string[]
---@field hidden? boolean Leaves it out of help and completion.
---@field deprecated? boolean|string `true` or advice. It warns when it runs, and is not completed.
---@field category? string The heading that help lists it under.
---@field effect? "reads"|"writes"|"destroys" Shown in help, and told to MCP clients.
---@field mcp? boolean With `false`, neither it nor its subcommands are offered to agents.
---@field one_of? string[] Options, of which exactly one must be given.
---@field redirect? boolean With `false`, `>` and `>>` are ordinary words for it.
---@field available? moonshell.Availability
---@field columns? moonshell.Columns How its records are shown.
---@field run? moonshell.Handler
---@field commands? moonshell.Command[] Subcommands, as plain tables.

---What parameters and options have in common.
---@class (exact) moonshell.Value
---@field description? string
---@field type? moonshell.Type Default: "string".
---@field choices? (string|number)[]
---@field parse? moonshell.Parser
---@field default? any A string is read as though it had been typed.
---@field min? number|string
---@field max? number|string
---@field env? string The environment variable to take a missing value from.
---@field complete? moonshell.Candidates|moonshell.Completer
---@field secret? boolean Keeps the value out of history, logs and errors.
---@field value_name? string Its placeholder in usage.
---@field separator? string Splits each word of a list or a repeatable option into several values.
---@field exists? "file"|"directory" What a path must name.

---@class (exact) moonshell.Param: moonshell.Value
---@field name string
---@field optional? boolean
---@field list? boolean|moonshell.ListBounds Makes the last parameter a list.
---@field raw? boolean Makes the last parameter one string: the rest of the command, as it was typed.
---@field terminator? string Lets raw text run over line ends, up to this.
---@field syntax? string Highlights raw text: "lua", "json", "sql" or a nanorc file.
---@field rest? boolean Makes the last parameter a list of all further words, dashes or not.

---@class (exact) moonshell.ListBounds
---@field min? integer
---@field max? integer

---A flag, unless it has a key that describes a value.
---@class (exact) moonshell.Option: moonshell.Value
---@field short? string One letter.
---@field long? string|string[]
---@field required? boolean
---@field repeatable? boolean A flag is then counted, and values make a list.
---@field conflicts? string|string[] Options that cannot be given with it.
---@field requires? string|string[] Options that must be given with it.
---@field hidden? boolean Leaves it out of help and completion.
---@field deprecated? boolean|string `true` or advice. It warns when it is given, and is not completed.

---A module or a command.
---@class moonshell.Handle
---@field name string
---@field module? string
---@field description string
local Handle = {}

---Replaces the usage, and drops what was appended. With no text the default is back.
---@param text? moonshell.Help
---@return moonshell.Handle
function Handle:reset_usage(text) end

---@param text moonshell.Printable
---@return moonshell.Handle
function Handle:append_usage(text) end

---Replaces the help page, and drops what was appended. With no text the default is back.
---@param text? moonshell.Help
---@return moonshell.Handle
function Handle:reset_help(text) end

---@param text moonshell.Printable
---@return moonshell.Handle
function Handle:append_help(text) end

---The declaration as plain data, with its `file` and `line`.
---@return table<string, any>
function Handle:declaration() end

---Describes the app. It may be called once, while loading.
---@param settings moonshell.App
function app(settings) end

-- A named type, since a plain function would be merged with Lua 5.1's own `module`.
---@alias moonshell.OpenModule fun(name: string, settings?: moonshell.Module): moonshell.Handle

---Opens a module, which the later commands of this file join.
---@type moonshell.OpenModule
module = function(name, settings) end

---Declares a command: in the module that this file opened last, or else for every module.
---@param declaration moonshell.Command
---@return moonshell.Handle
function command(declaration) end

---@param declaration moonshell.Param
---@return moonshell.Param # Opaque, for a list of `params`.
function param(declaration) end

---@param declaration moonshell.Option
---@return moonshell.Option # Opaque, for a list of `options`.
function option(declaration) end

---The program that embeds the shell can write definitions that add its functions to this class.
---@class (partial) moonshell.Host
---@field [string] any

---The functions of the Rust program that embeds the shell. The `moonshell` binary has none.
---@type moonshell.Host
host = {}
