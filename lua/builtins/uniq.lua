-- The filter `uniq`.
---@type fun(name: string): any
local import = ...
local columns, meter = import("columns"), import("meter")
local NULL = shell.json.null

local handlers = {}

local DEEPEST = 128

---A text that is the same for equal values, and only for those. JSON would not tell all bytes apart.
---@param value any
---@param depth integer
---@return string
local function fingerprint(value, depth)
  local kind = type(value)
  if value == NULL then return "null" end
  if kind == "number" or kind == "boolean" then return ("%q"):format(math.tointeger(value) or value) end
  if kind ~= "table" then return ("%q"):format(tostring(value)) end
  -- Only JSON tells an empty list from an empty record.
  if next(value) == nil then return shell.json.encode(value) end
  if depth == DEEPEST then shell.fail(("an item nests deeper than the limit of %d levels"):format(DEEPEST)) end
  local fields = {}
  for key, field in pairs(value) do fields[#fields + 1] = fingerprint(key, depth + 1) .. "=" .. fingerprint(field, depth + 1) end
  table.sort(fields)
  return "{" .. table.concat(fields, ",") .. "}"
end

---@type moonshell.Handler
handlers.uniq = function(args, opts, input)
  local get = args.column and columns.getter(args.column)
  local search, is_searching, check = columns.search { args.column }, true, meter()
  local by_value, by_fingerprint, tallies = {}, {}, {}
  for item in input do
    if is_searching then is_searching = search:see(item) end
    if not get or type(item) == "table" then
      local value = item
      if get then value = get(item) end
      if value == nil then value = NULL end
      local seen, key = by_value, value
      if type(value) == "table" or value ~= value then
        seen, key = by_fingerprint, fingerprint(value, 0)
      elseif type(value) == "userdata" and value ~= NULL then
        key = tostring(value)
      end
      if not seen[key] then
        seen[key] = not opts.count or { value = value, count = 0 }
        if opts.count then tallies[#tallies + 1] = seen[key] else shell.emit(item) end
        check()
      end
      if opts.count then seen[key].count = seen[key].count + 1 end
    end
  end
  search:conclude()
  if opts.count then
    local format = (columns.declared(args.column) or {}).format
    -- A function would expect the whole record.
    if type(format) == "function" then format = nil end
    shell.columns.set { { name = "value", format = format }, "count" }
  end
  return tallies
end

return handlers
