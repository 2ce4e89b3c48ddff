---@meta
-- What the files in tests/ have, under `moonshell test`.

---@class moonshell.Test
---@field folder string An empty folder, which is removed after the test.
local Test = {}

---@class (exact) moonshell.RunOptions
---@field answers? (string|number|boolean|string[])[] One for each question, in order. A list is for a `checkbox`.
---@field input? string|any[] A text or items, as if piped in.
---@field env? table<string, string|number|false> Added to the environment for this line. `false` removes a name.
---@field cwd? string The working folder for this line.

---@class (exact) moonshell.Outcome
---@field status integer
---@field output string Standard output, with the shown value.
---@field errors string Standard error.
---@field value any What the last command returned.

---Runs a line, or one command as words that are never split.
---@param line string|moonshell.Words
---@param options? moonshell.RunOptions
---@return moonshell.Outcome
function Test.run(line, options) end

---The words that Tab offers at the end of a line.
---@param line string
---@return string[]
function Test.complete(line) end

---Fails unless the two are the same. Tables are compared by what they hold.
---@param actual any
---@param expected any
function Test.equal(actual, expected) end

---Fails unless `part` is in `text`. It is no pattern.
---@param text moonshell.Printable
---@param part moonshell.Printable
function Test.contains(text, part) end

---@alias moonshell.FakedExec { status: integer?, stdout: string?, stderr: string? }

---Answers in place of every program, for this test. `options.input` is a text.
---@param answer fun(argv: string[], options: moonshell.ExecOptions): moonshell.FakedExec?, string?, integer?
function Test.fake_exec(answer) end

---Answers every request of this test in place of a server. `nil, "why"` is no answer.
---@param answer fun(request: moonshell.HttpRequest): moonshell.HttpAnswer?, string?, integer?
function Test.fake_http(answer) end

---Declares a test, which gets a fresh load of the app. It fails if it raises.
---@param name string
---@param body fun(t: moonshell.Test): any
function test(name, body) end
