-- The handlers of the built-ins that work on a pipe's lines and records.
-- One that passes nothing on returns an empty list, so that `--json` and `shell.run` still get a list.
local handlers = {}

local LIMIT_KIB = 256 * 1024

---Gives a function to call after each item that a filter keeps, which fails once they pass the limit.
---@return fun()
local function meter()
  local before = collectgarbage("count")
  return function()
    if collectgarbage("count") - before <= LIMIT_KIB then return end
    collectgarbage()
    -- A little less must be enough now, or every further item would set off another collection.
    if collectgarbage("count") - before > LIMIT_KIB * 7 / 8 then
      shell.fail("the input is larger than the limit of 256 MiB that a filter may hold")
    end
  end
end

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

---What an item sorts by: a number, a string, or `false` for an item that lacks the column.
---@param item any
---@param column? string
---@param numeric boolean
---@return number|string|false
local function sort_key(item, column, numeric)
  if type(item) == "table" then
    if not column then shell.fail("name the column to sort the records by", 2) end
    item = item[column]
    if item == nil or item == shell.json.null then return false end
  elseif column then
    return false
  end
  if type(item) == "number" then return item == item and item end
  local text = tostring(item)
  return numeric and leading_number(text) or text
end

local RANKS = { number = 1, string = 2, boolean = 3 }

---@type moonshell.Handler
handlers.sort = function(args, opts, input)
  local items, keys, order, has_column, has_records = collect(input), {}, {}, false, false
  for i, item in ipairs(items) do
    keys[i], order[i] = sort_key(item, args.column, opts.numeric), i
    has_column, has_records = has_column or keys[i] ~= false, has_records or type(item) == "table"
  end
  if #items == 0 then return {} end
  if args.column and not has_column then
    local why = has_records and "no record has a column '%s'" or "there is no column '%s': the input is lines, not records"
    return nil, why:format(args.column), 2
  end
  -- Equal keys keep their order, which `table.sort` alone does not promise.
  table.sort(order, function(i, j)
    local a, b = keys[i], keys[j]
    if a == b then return i < j end
    if type(a) ~= type(b) then return RANKS[type(a)] < RANKS[type(b)] end
    return (a < b) ~= opts.reverse
  end)
  for _, i in ipairs(order) do shell.emit(items[i]) end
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
  local items = collect(input)
  if type(items[1]) == "table" then return shell.page(shell.text.show(items)) end
  for i, item in ipairs(items) do
    -- A line may be a program's coloured output.
    if type(item) == "string" and item:find("\27", 1, true) then items[i] = shell.text.from_ansi(item) end
  end
  shell.page(shell.text.join("\n", items))
end

return handlers
