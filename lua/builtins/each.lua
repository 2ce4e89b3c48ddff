-- The filter `each`.
---@type fun(name: string): any
local import = ...
local columns, template = import("columns"), import("template")
local NULL, PLACEHOLDER = shell.json.null, template.PLACEHOLDER

local handlers = {}

---@param value any
---@return string
local function as_word(value)
  local is_finite_float = math.type(value) == "float" and value - value == 0
  local is_data = type(value) == "table" and not (getmetatable(value) or {}).__tostring
  return (is_data or is_finite_float or value == NULL) and shell.json.encode(value) or tostring(value)
end

---@param value any
---@return boolean
local function is_list(value)
  if type(value) ~= "table" then return false end
  local keys = 0
  for _ in pairs(value) do keys = keys + 1 end
  return keys == #value and (keys > 0 or not getmetatable(value))
end

---Takes the format from each column that an earlier command gave another, since one table has the rows of both.
---@param own moonshell.Column[]
---@param formats table<string, any> What each column has had so far; `false` for none, or for several.
local function drop_disputed_formats(own, formats)
  for _, column in ipairs(own) do
    local name = column.name
    if formats[name] == nil then formats[name] = column.format or false end
    if formats[name] ~= column.format then formats[name], column.format = false, nil end
  end
end

---Makes what a command gave part of the result.
---@param result any
---@param formats table<string, any>
local function pass_on(result, formats)
  if result == nil then return end
  local own = type(result) == "table" and shell.columns.of(result)
  if own and #own > 0 then
    drop_disputed_formats(own, formats)
    shell.columns.set(own)
  end
  if not is_list(result) then return shell.emit(result) end
  for _, item in ipairs(result) do shell.emit(item) end
end

---@type moonshell.Handler
handlers.each = function(args, _, input)
  local given, typed, paths = table.move(args.words, 1, #args.words, 2, { args.command }), shell.typed() or {}, {}
  local raw_text = typed.raw and table.concat(given, " ", typed.raw)
  local name = typed.raw == 1 and args.command:match("^%S*") or args.command
  if name:find(PLACEHOLDER) then return nil, "the command's name cannot come from the data", 2 end
  for _, word in ipairs(given) do
    for path in word:gmatch(PLACEHOLDER) do paths[#paths + 1] = path end
  end
  if raw_text and #paths == 0 then
    return nil, "an item cannot be added to raw text; write {column} where its field belongs", 2
  end
  shell.columns.set {}
  local position, formats = 0, {}
  local search = columns.search(paths)
  for item in input do
    position = position + 1
    local function field(path)
      local value = nil
      if type(item) == "table" then value = search.getters[path](item) end
      if value ~= nil and value ~= NULL then return as_word(value) end
      -- An empty word in its place could be worse than none: `remove old/{name}`.
      local failed = columns.search { path }
      failed:see(item)
      failed:fail(path, ("item %d has no value for"):format(position))
    end
    local words = {}
    for at = 1, typed.raw and typed.raw - 1 or #given do words[at] = template.fill_word(given[at], typed[at] or "", field) end
    if raw_text then words[#words + 1] = template.fill_raw_text(raw_text, field, position) end
    if #paths == 0 then words[#words + 1] = { value = as_word(item) } end
    local result, why, status, emitted = shell.run(words)
    if status then
      pass_on(emitted, formats)
      return nil, why, status
    end
    pass_on(result, formats)
  end
  return {}
end

return handlers
