-- The handlers of the built-ins that work on a pipe's lines and records.
-- One that passes nothing on returns an empty list, so that `--json` and `shell.run` still get a list.
---@type fun(name: string): any
local import = ...
local meter = import("meter")

local handlers = {}

---@param input moonshell.Input
---@return any[]
local function collect(input)
  local items, check = {}, meter()
  for item in input do
    items[#items + 1] = item
    check()
  end
  return items
end

---@type moonshell.Handler
handlers.grep = function(args, opts, input)
  local matches = shell.text.matcher(args.pattern, { ignore_case = opts.ignore_case })
  ---A record matches if any of its values does.
  local function holds(item, depth)
    if type(item) ~= "table" then return matches(item) end
    for _, value in pairs(item) do
      if depth < 8 and holds(value, depth + 1) then return true end
    end
    return false
  end
  local kept = false
  for item in input do
    if holds(item, 0) ~= opts.invert then
      kept = true
      shell.emit(item)
    end
  end
  if not kept then return {} end
end

---@type moonshell.Handler
handlers.head = function(args, _, input)
  local count = 0
  while count < args.n do
    local item = input()
    if item == nil then break end
    count = count + 1
    shell.emit(item)
  end
  if count == 0 then return {} end
end

---@type moonshell.Handler
handlers.skip = function(args, _, input)
  local seen = 0
  for item in input do
    seen = seen + 1
    if seen > args.n then shell.emit(item) end
  end
  if seen <= args.n then return {} end
end

---@type moonshell.Handler
handlers.tail = function(args, _, input)
  if args.n == 0 then return {} end
  local ring, seen, check = {}, 0, meter()
  for item in input do
    ring[seen % args.n + 1], seen = item, seen + 1
    check()
  end
  for i = math.max(seen - args.n, 0), seen - 1 do shell.emit(ring[i % args.n + 1]) end
  if seen == 0 then return {} end
end

---The number that a text starts with, in any form that the type `number` reads.
---@param text string
---@return number?
local function leading_number(text)
  local hex = text:match("^%s*([-+]?0[xX]%x[%x_]*)")
  if hex then return tonumber((hex:gsub("_", ""))) end
  local digits, rest = text:gsub("(%d)_%f[%d]", "%1"):match("^%s*([-+]?%d*%.?%d*)(.*)")
  return tonumber(digits .. ((rest or ""):match("^[eE][-+]?%d+") or ""))
end

---What a value that is no number sorts by: a number, a string, or `false` if it is absent.
---@param value any
---@param numeric boolean
---@return number|string|false
local function sort_key(value, numeric)
  if value == nil or value == shell.json.null then return false end
  local text = tostring(value)
  return numeric and leading_number(text) or text
end

---The order for these texts, if all are integers that were too large for Lua.
---@param texts string[]
---@return (fun(a: string, b: string): boolean)?
local function order_of_digits(texts)
  local is_large_integer = import("columns").is_large_integer
  for _, text in ipairs(texts) do
    if not is_large_integer(text) or text:find("^%-") then return nil end
  end
  return function(a, b) return #a < #b or #a == #b and a < b end
end

---Sorts only the distinct keys, which needs no comparison in Lua, and keeps the items of each in their order.
---@type moonshell.Handler
handlers.sort = function(args, opts, input)
  local items, columns = collect(input), import("columns")
  if #items == 0 then return {} end
  local get = args.column and columns.getter(args.column)
  local numbers, texts, first, following = {}, {}, {}, {}
  -- Filled in order, a table stays an array.
  for at = 1, #items do following[at] = false end
  for at = #items, 1, -1 do
    local key = items[at]
    if type(key) == "table" then
      if not get then return nil, "name the column to sort the records by", 2 end
      key = get(key)
    elseif get then
      key = nil
    end
    if type(key) ~= "number" then key = sort_key(key, opts.numeric) elseif key ~= key then key = false end
    local later = first[key] --[[@as integer?]]
    if later then
      following[at] = later
    elseif key then
      ---@type any[]
      local keys = type(key) == "number" and numbers or texts
      keys[#keys + 1] = key
    end
    first[key] = at
  end
  if get and #numbers + #texts == 0 then
    local search = columns.search { args.column }
    for _, item in ipairs(items) do search:see(item) end
    search:fail(args.column)
  end
  table.sort(numbers)
  table.sort(texts, get and order_of_digits(texts) or nil)
  for _, keys in ipairs { numbers, texts, { false } } do
    for position = 1, #keys do
      local at = first[keys[opts.reverse and #keys + 1 - position or position]]
      while at do
        shell.emit(items[at])
        at = following[at]
      end
    end
  end
end

---@type moonshell.Handler
handlers.count = function(_, _, input)
  local count = 0
  for _ in input do count = count + 1 end
  return count
end

---@type moonshell.Handler
handlers.json = function(_, _, input)
  if shell.json.wanted() then
    for item in input do shell.emit(item) end
    return {}
  end
  local before = "["
  -- The array is closed even if the writer fails.
  local _ <close> = setmetatable({}, { __close = function() if before == "," then print("]") end end })
  for item in input do
    local encoded, separator = shell.json.encode(item), before
    before = ","
    io.stdout:write(separator, encoded)
  end
  if before == "[" then print("[]") end
end

---@type moonshell.Handler
handlers.more = function(_, _, input)
  if not shell.terminal.info().screen then
    for item in input do shell.emit(item) end
    return {}
  end
  shell.page(function() return shell.batch(1000, 0.05) end)
end

return handlers
