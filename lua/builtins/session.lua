-- The handlers of the built-ins that show or change the session.
local handlers = {}

---Completes the next of the names that `help` and `inspect` take.
---@param _ string
---@param args moonshell.Args
---@return moonshell.Candidate[]
function handlers.names(_, args)
  local candidates = {}
  local function add(declarations)
    for _, declared in ipairs(declarations or {}) do
      if not declared.deprecated then
        candidates[#candidates + 1] = { value = declared.name, description = declared.description }
      end
    end
  end
  if #args > 0 then
    local handle = shell.find(table.unpack(args))
    add(handle and handle:declaration().commands)
    return candidates
  end
  local app = shell.describe()
  for _, declared in ipairs(app.modules) do
    if declared.name == shell.session.module then add(declared.commands) end
  end
  add(app.commands)
  add(app.modules)
  add(app.builtins)
  return candidates
end

---@type moonshell.Handler
handlers.help = function(args, opts)
  local page, why, status = shell.help(args.names, { short = opts.short })
  if not page then return nil, why, status end
  if shell.session.interactive then shell.page(page) else io.stdout:write(page --[[@as string]]) end
end

---@type moonshell.Handler
handlers.last = function()
  local last = shell.last()
  if not last then return "Nothing has failed." end
  print(shell.style("@{.ERROR status %d:} %s", last.status, shell.text.visible(last.message:match("[^\n]*") or "")))
  for line in (last.message:match("\n(.*)") or ""):gmatch("[^\n]+") do print(shell.text.visible(line)) end
  for frame in (last.traceback or ""):gmatch("[^\n]+") do print(shell.text.visible(frame)) end
end

---A value as it would be written in a declaration.
---@param value any
---@return string
local function literal(value)
  if type(value) ~= "table" then return shell.json.encode(value) end
  local parts = {}
  for key, item in pairs(value) do
    parts[#parts + 1] = math.type(key) and literal(item) or ("%s = %s"):format(key, literal(item))
  end
  if #value == 0 then
    table.sort(parts, function(a, b) return (a:find("^name") and "" or a) < (b:find("^name") and "" or b) end)
  end
  return "{ " .. table.concat(parts, ", ") .. " }"
end

---The keys of a declaration that `inspect` writes on one row each: the usual ones, then the others by name.
---@param declared table
---@return string[]
local function plain_keys(declared)
  local keys = { "name", "module", "aliases", "description", "hidden", "examples", "columns" }
  ---@type table<string, boolean?>
  local listed = {
    params = true, options = true, commands = true, file = true, line = true, redirect = true, mcp = true,
  }
  local others = {}
  for _, key in ipairs(keys) do listed[key] = true end
  for key in pairs(declared) do
    if not listed[key] then others[#others + 1] = key end
  end
  table.sort(others)
  return table.move(others, 1, #others, #keys + 1, keys)
end

---@type moonshell.Handler
handlers.inspect = function(args)
  local handle, why = shell.find(table.unpack(args.name))
  if not handle then return nil, why, 127 end
  local declared = handle:declaration()
  local rows = { declared.params and "command {" or "module {" }
  for _, key in ipairs(plain_keys(declared)) do
    local value = declared[key]
    if value and value ~= "" and (type(value) ~= "table" or #value > 0) then
      rows[#rows + 1] = ("  %s = %s,"):format(key, literal(value))
    end
  end
  for _, key in ipairs { "redirect", "mcp" } do
    if declared[key] == false then rows[#rows + 1] = ("  %s = false,"):format(key) end
  end
  for _, list in ipairs { "params", "options", "commands" } do
    local items = declared[list] or {}
    if #items > 0 then rows[#rows + 1] = ("  %s = {"):format(list) end
    for _, item in ipairs(items) do
      local written = list == "commands" and literal(item.name) or list:sub(1, -2) .. " " .. literal(item)
      rows[#rows + 1] = ("    %s,"):format(written)
    end
    if #items > 0 then rows[#rows + 1] = "  }," end
  end
  print(shell.style("@{.PATH %s}", shell.text.visible(declared.file .. ":" .. declared.line)))
  print(shell.text.highlight(table.concat(rows, "\n") .. "\n}", "lua"))
end

---@type moonshell.Handler
handlers.history = function(args, opts)
  if opts.read or opts.write or opts.append then
    local allowed, why = shell.allowed("naming a file")
    if not allowed then return nil, why, 126 end
  end
  if opts.read and not opts.clear then shell.history.read(opts.read) end
  if opts.write then shell.history.write(opts.write) end
  if opts.append then shell.history.append(opts.append) end
  if opts.clear then shell.history.purge() end
  if opts.read and opts.clear then shell.history.read(opts.read) end
  if opts.clear or opts.read or opts.write or opts.append then return end
  local entries, rows = shell.history.entries(), {}
  for i = math.max(#entries - (args.count or #entries), 0) + 1, #entries do
    local entry = entries[i] --[[@as moonshell.HistoryEntry]]
    local time = opts.times and entry.time > 0 and os.date("%Y-%m-%d %H:%M:%S", entry.time // 1000) or nil
    rows[#rows + 1] = { index = entry.index, time = time, line = entry.line }
  end
  return rows
end

---@return moonshell.Candidate[]
function handlers.aliases()
  local candidates = {}
  for name, line in pairs(shell.aliases.list()) do candidates[#candidates + 1] = { value = name, description = line } end
  table.sort(candidates, function(a, b) return a.value < b.value end)
  return candidates
end

---@type moonshell.Handler
handlers.alias = function(args)
  if #args.line > 0 then
    -- One word is a whole line; several are the words of one command.
    local line = #args.line == 1 and args.line[1] or table.concat(shell.typed { quote = true } or {}, " ", 2)
    return shell.aliases.set(args.name, line)
  end
  local rows = {}
  for _, alias in ipairs(handlers.aliases()) do
    if not args.name or alias.value == args.name:lower() then
      rows[#rows + 1] = { name = alias.value, line = alias.description }
    end
  end
  if args.name and #rows == 0 then return nil, ("there is no alias '%s'"):format(args.name) end
  return rows
end

---@type moonshell.Handler
handlers.theme = function(args, opts)
  if args.theme then
    local allowed, why = shell.allowed("naming a file")
    local name = args.theme:lower()
    if not allowed and name ~= "dark" and name ~= "light" then return nil, why, 126 end
    return shell.theme.set(args.theme)
  end
  if opts.refresh then return shell.theme.refresh() end
  return shell.theme.name()
end

---@type moonshell.Handler
handlers.log_level = function(args)
  local level = shell.log.level(args.level)
  if not args.level then return level end
end

return handlers
