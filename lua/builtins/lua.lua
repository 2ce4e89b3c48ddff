-- The `lua` built-in: one piece of code, or a prompt for many. Both see the app's globals.
local handlers = {}

---Compiles an expression or else statements, as Lua's own prompt does.
---@param code string
---@return function? chunk
---@return string? why
local function compile(code)
  local expression = load("return " .. code, "=lua", "t")
  if expression then return expression end
  return load(code, "=lua", "t")
end

---Several results are one line, and a single one is shown as any command's.
---@param ... any
---@return any
local function results(...)
  if select("#", ...) <= 1 then return (...) end
  local values = table.pack(...)
  for i = 1, values.n do values[i] = tostring(values[i]) end
  return table.concat(values, "\t")
end

---Reads rows until they are complete, or Ctrl-C drops them all.
---@return function|false|nil chunk `false` to leave
---@return string? why
local function read()
  local rows = {}
  while true do
    local answered, row = pcall(shell.ask, #rows > 0 and "lua>>" or "lua>", { droppable = true })
    if not answered or (row == "exit" and #rows == 0) then return false end
    if not row then return nil end
    rows[#rows + 1] = row
    local chunk, why = compile(table.concat(rows, "\n"))
    if chunk or not (why or ""):find("<eof>$") then return chunk, why end
  end
end

local function prompt()
  if shell.session.interactive then print(shell.style("@{.HINT %s; exit or Ctrl-D leaves}", _VERSION)) end
  while true do
    local chunk, why = read()
    if chunk == false then return end
    if chunk then
      local succeeded, problem = pcall(function()
        local value = results(chunk())
        if value ~= nil then io.stdout:write(shell.text.show(value) --[[@as string]]) end
      end)
      why = not succeeded and tostring(problem) or nil
    end
    if why then shell.log.error(why) end
  end
end

---@type moonshell.Handler
handlers.run = function(args)
  if #args.code == 0 then return prompt() end
  -- `lua print("hi")` means its quotes, while `lua 'print(1)'` and `lua { print(1) }` only hold the code together.
  local words, typed = table.concat(args.code, " "), table.concat(shell.typed() or {}, " ")
  local readings = #args.code == 1 and typed:find("^['\"]") and { words } or { typed, words }
  readings[#readings + 1] = words:match("^{(.*)}$")
  local first_problem
  for _, code in ipairs(readings) do
    local chunk, why = compile(code)
    if chunk then return results(chunk()) end
    first_problem = first_problem or why
  end
  return nil, first_problem
end

return handlers
