-- The filters that take records apart: `select`, `get`, `sum` and `expand`.
---@type fun(name: string): any
local import = ...
local columns = import("columns")
local type, NULL = type, shell.json.null

local handlers = {}

---Sets the chosen columns, as they were declared but shown.
---@param paths string[]
---@return table<table, table>? originals To be filled in if a format function may read the fields that are left out.
local function set_columns(paths)
  local chosen, is_chosen, originals = {}, {}, nil
  for _, path in ipairs(paths) do
    local column = columns.declared(path) or { name = path }
    local format = column.format
    column.hidden = nil
    if type(format) == "function" then
      local whole = originals or setmetatable({}, { __mode = "k" })
      originals = whole
      column.format = function(value, record) return format(value, whole[record] or record) end
    end
    if not is_chosen[path] then chosen[#chosen + 1], is_chosen[path] = column, true end
  end
  shell.columns.set(chosen)
  return originals
end

---@type moonshell.Handler
handlers.select = function(args, _, input)
  local paths, getters, emit = args.columns, {}, shell.emit
  for at, path in ipairs(paths) do getters[at] = columns.getter(path) end
  local search, is_searching = columns.search(paths), true
  ---@type table<table, table>?
  local originals
  -- The empty records at the start wait, so that a wrong name gives its error and no blank rows.
  local has_begun, waiting = false, 0
  local function begin()
    has_begun, originals = true, set_columns(paths)
    for _ = 1, waiting do emit(shell.json.object {}) end
  end
  for item in input do
    if is_searching then is_searching = search:see(item) end
    if type(item) == "table" then
      local record, is_empty = {}, true
      for at = 1, #paths do
        local value = getters[at](item)
        if value ~= nil then record[paths[at]], is_empty = value, false end
      end
      if is_empty and not has_begun then
        waiting = waiting + 1
      else
        if not has_begun then begin() end
        if originals then originals[record] = item end
        emit(is_empty and shell.json.object(record) or record)
      end
    end
  end
  search:conclude()
  if has_begun then return end
  begin()
  return {}
end

---@type moonshell.Handler
handlers.get = function(args, _, input)
  shell.columns.set {}
  local get, emit, kept = columns.getter(args.column), shell.emit, false
  local search, is_searching = columns.search { args.column }, true
  for item in input do
    if is_searching then is_searching = search:see(item) end
    if type(item) == "table" then
      local value = get(item)
      if value ~= nil then
        kept = true
        emit(value)
      end
    end
  end
  search:conclude()
  if not kept then return {} end
end

---A value that is no number as a term of a sum. What is absent or blank adds nothing.
---@param value any
---@param position integer
---@return number
local function term_of(value, position)
  if value == nil or value == NULL then return 0 end
  if type(value) == "table" then shell.fail(("item %d: a list or a record is not a number"):format(position), 2) end
  local text = tostring(value):match("^%s*(.*%S)")
  if not text then return 0 end
  local number, why = shell.parse("number", text)
  return number or shell.fail(("item %d: %s"):format(position, why), 2)
end

---@type moonshell.Handler
handlers.sum = function(args, _, input)
  local get = args.column and columns.getter(args.column)
  local search, is_searching = columns.search { args.column }, true
  ---@type number, integer
  local total, position = 0, 0
  for item in input do
    position = position + 1
    if is_searching then is_searching = search:see(item) end
    local value = nil
    if type(item) == "table" then
      if not get then return nil, "name the column to add up", 2 end
      value = get(item)
    elseif not get then
      value = item
    end
    if type(value) ~= "number" then value = term_of(value, position) end
    local sum = total + value
    -- Whole numbers wrap around.
    total = (value > 0 and sum < total or value < 0 and sum > total) and total + 0.0 + value or sum
  end
  search:conclude()
  return total
end

---@type moonshell.Handler
handlers.expand = function(_, _, input)
  local is_for_people, is_first = not shell.json.wanted(), true
  for item in input do
    if is_for_people and type(item) == "table" then
      if not is_first then print() end
      local block = shell.text.show(item, nil, { expand = true })
      print(block:plain():sub(-1) == "\n" and block:sub(1, -2) or block)
    else
      shell.emit(item)
    end
    is_first = false
  end
  return {}
end

return handlers
