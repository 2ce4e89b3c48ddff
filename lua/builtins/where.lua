-- The filter `where`.
---@type fun(name: string): any
local import = ...
local columns, read_condition = import("columns"), import("condition")
local type, NULL, is_large_integer = type, shell.json.null, columns.is_large_integer

local handlers = {}

-- How many records wait while a column seems misspelt.
local MOST_HELD = 1000

local TYPE_OF_FORMAT = { size = "size", duration = "duration", time = "time", age = "time" }

---@type table<string, fun(cell: any, value: any): boolean>
local COMPARE = {
  ["="] = function(cell, value) return cell == value end,
  ["<"] = function(cell, value) return cell < value end,
  ["<="] = function(cell, value) return cell <= value end,
  [">"] = function(cell, value) return cell > value end,
  [">="] = function(cell, value) return cell >= value end,
}
COMPARE["=="] = COMPARE["="]

---@type table<string?, string?>
local OPPOSITE = { ["!="] = "=", ["!~"] = "~" }

---@alias moonshell.RecordTest fun(record: table): any

---A list or a record matches if any of its values does.
---@return moonshell.RecordTest
local function match_test(get, pattern)
  local matches = shell.text.matcher(pattern)
  local function holds(cell, depth)
    if type(cell) ~= "table" then return cell ~= nil and cell ~= NULL and matches(cell) end
    for _, value in pairs(cell) do
      if depth < 8 and holds(value, depth + 1) then return true end
    end
    return false
  end
  return function(record) return holds(get(record), 0) end
end

---The value for the cells that are numbers, or why there is none.
---@param comparison moonshell.Comparison
---@return number?, string?
local function number_of(comparison)
  local declared, text = columns.declared(comparison.column), comparison.value or ""
  if is_large_integer(text) then return tonumber(text) end
  local plain, why = shell.parse("number", text)
  local kind = declared and TYPE_OF_FORMAT[declared.format]
  if plain or not kind then return plain, why end
  local formatted, why_not = shell.parse(kind, text)
  return formatted, why_not
end

---Two values that are in the same order as a large integer and VALUE. As floats, neighbours would be equal.
---@param digits string
---@param text string
---@param number number
---@return any, any
local function in_order(digits, text, number)
  local rounded = tonumber(digits)
  if rounded ~= number + 0.0 or not text:find("^%-?[1-9]%d*$") then return rounded, number end
  ---@type any, any
  local ours, theirs = digits, text
  if #digits ~= #text then ours, theirs = #digits, #text end
  if number < 0 then return theirs, ours end
  return ours, theirs
end

---What cells of text are read as, if VALUE is one that makes no sense to compare letter by letter.
---@param comparison moonshell.Comparison
---@param operator string
---@return ("time"|"size")?
local function kind_of_texts(comparison, operator)
  local text = comparison.value or ""
  local is_relative = operator:find("[<>]") and (text:find("^%a+$") or text:find(" ago$"))
  if (comparison.is_joined or is_relative) and shell.parse("time", text) then return "time" end
  return comparison.is_joined and "size" or nil
end

---@param comparison moonshell.Comparison
---@param get fun(record: table): any
---@param operator string
---@return moonshell.RecordTest
---@return fun(): string? mistake After the input: why the value could be compared with no cell, if it could not.
local function order_test(comparison, get, operator)
  local compare, text = COMPARE[operator], comparison.value or ""
  local number, no_number = number_of(comparison)
  local boolean, no_boolean = shell.parse("boolean", text)
  local is_null = text == "null" and compare == COMPARE["="]
  local text_kind = kind_of_texts(comparison, operator)
  local amount, no_amount = shell.parse(text_kind or "number", text)
  local has_fitted, misfit = is_null, nil
  local function test(record)
    local cell = get(record)
    local kind = type(cell)
    if kind == "number" then
      if number then
        has_fitted = true
        return compare(cell, number)
      end
      misfit = no_number
    elseif cell == nil or cell == NULL then
      return is_null
    elseif kind == "boolean" then
      if boolean ~= nil then
        has_fitted = true
        return compare(cell and 1 or 0, boolean and 1 or 0)
      end
      misfit = no_boolean
    elseif text_kind and kind == "string" then
      local own, why = shell.parse(text_kind, cell)
      if own and amount then
        has_fitted = true
        return compare(own, amount)
      elseif not comparison.is_joined then
        has_fitted = true
        return compare(cell, text)
      end
      misfit = no_amount or why
    elseif number and kind == "string" and is_large_integer(cell) then
      has_fitted = true
      return compare(in_order(cell, text, number))
    elseif kind ~= "table" or (getmetatable(cell) or {}).__tostring then
      has_fitted = true
      return compare(tostring(cell), text)
    else
      misfit = "its cells are lists or records; compare a path into them, or use '~'"
    end
    return false
  end
  return test, function() return not has_fitted and misfit and ("%s: %s"):format(comparison.column, misfit) or nil end
end

---@param comparison moonshell.Comparison
---@return moonshell.RecordTest
---@return (fun(): string?)? mistake
local function test_of(comparison)
  local get, opposite = columns.getter(comparison.column), OPPOSITE[comparison.operator]
  local operator = opposite or comparison.operator
  if not operator then
    return function(record)
      local cell = get(record)
      return cell and cell ~= NULL
    end
  end
  local test, mistake
  if operator == "~" then test = match_test(get, comparison.value) else test, mistake = order_test(comparison, get, operator) end
  if opposite then return function(record) return not test(record) end end
  return test, mistake
end

---Joins tests with `or` if `decisive` is true, and with `and` if it is false.
---@param tests moonshell.RecordTest[]
---@param decisive boolean
---@return moonshell.RecordTest
local function joined(tests, decisive)
  if #tests == 1 then return tests[1] end
  return function(record)
    for at = 1, #tests do
      local holds = tests[at](record) and true or false
      if holds == decisive then return decisive end
    end
    return not decisive
  end
end

---@param alternatives moonshell.Comparison[][]
---@return moonshell.RecordTest
---@return (fun(): string?)[] mistakes
local function compile(alternatives)
  local any, mistakes = {}, {}
  for position, comparisons in ipairs(alternatives) do
    local all = {}
    for at, comparison in ipairs(comparisons) do all[at], mistakes[#mistakes + 1] = test_of(comparison) end
    any[position] = joined(all, false)
  end
  return joined(any, true), mistakes
end

---@type moonshell.Handler
handlers.where = function(args, _, input)
  local alternatives, paths = read_condition(args.condition, shell.typed() or {}), {}
  for _, comparisons in ipairs(alternatives) do
    for _, comparison in ipairs(comparisons) do paths[#paths + 1] = comparison.column end
  end
  -- This refuses a wrong pattern at once. The formats are known only with the first record, so it is done again then.
  local holds, mistakes = compile(alternatives)
  local search, is_searching, emit, kept = columns.search(paths), true, shell.emit, false
  -- With a misspelt column, `!=` would keep every record, for a later command to act on before the mistake is known.
  ---@type table[]?
  local held
  local function release()
    for _, record in ipairs(held or {}) do emit(record) end
    held = nil
  end
  for item in input do
    local is_record = type(item) == "table"
    if is_searching then
      if is_record and search.records == 0 then holds, mistakes = compile(alternatives) end
      is_searching = search:see(item)
      if is_record and search.records == 1 and search:suspects_misspelling() then held = {} end
      if held and (#held == MOST_HELD or not search:has_undeclared()) then release() end
    end
    if is_record and holds(item) then
      kept = true
      if held then held[#held + 1] = item else emit(item) end
    end
  end
  search:conclude()
  release()
  for _, mistake in ipairs(mistakes) do
    if mistake() then return nil, mistake(), 2 end
  end
  if not kept then return {} end
end

---Offers the columns where a comparison begins.
handlers.complete = function(_, args)
  local last = (args.condition or {})[#(args.condition or {})]
  return (not last or last:lower() == "and" or last:lower() == "or") and columns.complete() or {}
end

return handlers
