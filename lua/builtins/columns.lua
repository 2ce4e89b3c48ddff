-- What the filters share: reading a column or a path from a record, and noticing one that no record has.
local columns = {}

local NULL = shell.json.null

-- How much of the input is searched for a name to suggest.
local SAMPLED_RECORDS, SAMPLED_NAMES, SAMPLED_DEPTH = 50, 2000, 4

---A key is looked for as it is before it is taken apart, and a number is also a position in a list.
---@param record table
---@param path string
---@return any
local function follow(record, path)
  local value = record[path]
  if value ~= nil then return value end
  for key in pairs(record) do
    local head = tostring(key)
    if head == path then return record[key] end
    if type(record[key]) == "table" and path:sub(1, #head + 1) == head .. "." then
      value = follow(record[key], path:sub(#head + 2))
      if value ~= nil then return value end
    end
  end
end

---Gives a function that reads a column, or a path such as `address.city`, from a record.
---@param path string
---@return fun(record: table): any
function columns.getter(path)
  local keys = {}
  for key in (path .. "."):gmatch("(.-)%.") do keys[#keys + 1] = key:find("^%d+$") and math.tointeger(key) or key end
  if keys[1] == path then return function(record) return record[path] end end
  return function(record)
    local value = record[path]
    if value ~= nil then return value end
    value = record
    for at = 1, #keys do
      value = value[keys[at]]
      if value == nil or at < #keys and type(value) ~= "table" then return follow(record, path) end
    end
    return value
  end
end

---Whether a text is the digits of an integer that is too large for Lua, as JSON and hosts give one.
---@param text string
---@return boolean
function columns.is_large_integer(text)
  return #text >= 19 and text:find("^%-?[1-9]%d*$") ~= nil and math.type(tonumber(text)) ~= "integer"
end

---How the feeding command declares a column. It is known once the first record has been read.
---@param name? string
---@return moonshell.Column?
function columns.declared(name)
  for _, column in ipairs(shell.columns.input()) do
    if column.name == name then return column end
  end
end

---@return moonshell.Candidate[]
function columns.complete()
  local candidates = {}
  for at, column in ipairs(shell.columns.input()) do candidates[at] = { value = column.name, description = column.label } end
  return candidates
end

---Looks out for some columns in the items of a pipe.
---@class moonshell.ColumnSearch
---@field missing string[] Those that no record has had so far.
---@field getters table<string, fun(record: table): any>
---@field names string[] Paths that the first records do have.
---@field records integer
---@field has_lines? boolean
local Search = {}
Search.__index = Search

---@param paths string[]
---@return moonshell.ColumnSearch
function columns.search(paths)
  local getters = {}
  for _, path in ipairs(paths) do getters[path] = columns.getter(path) end
  return setmetatable({ missing = table.move(paths, 1, #paths, 1, {}), getters = getters, names = {}, records = 0 }, Search)
end

local function add_names(names, record, prefix, depth)
  for key, value in pairs(record) do
    if #names == SAMPLED_NAMES then return end
    if type(key) == "string" then
      names[#names + 1] = prefix .. key
      if type(value) == "table" and depth < SAMPLED_DEPTH then add_names(names, value, prefix .. key .. ".", depth + 1) end
    end
  end
end

---The null fields of a host's record are only in its JSON.
local function with_nulls(record)
  if not getmetatable(record) then return record end
  local is_data, copy = pcall(function() return shell.json.decode(shell.json.encode(record)) end)
  return is_data and type(copy) == "table" and copy or record
end

---@param item any
---@return boolean is_searching Once it is not, no further item needs to be shown to it.
function Search:see(item)
  local missing = self.missing
  if type(item) ~= "table" then
    self.has_lines = true
    return #missing > 0
  end
  self.records = self.records + 1
  local is_sampled = self.records <= SAMPLED_RECORDS
  for at = #missing, 1, -1 do
    local get = self.getters[missing[at]]
    if get(item) ~= nil or is_sampled and get(with_nulls(item)) == NULL then table.remove(missing, at) end
  end
  if is_sampled and #missing > 0 then add_names(self.names, item, "", 1) end
  return #missing > 0
end

---Ends the command, since the input lacks this column.
---@param path string
---@param complaint? string What is wrong, if it is not that no record has it.
function Search:fail(path, complaint)
  if self.records == 0 then shell.fail(("there is no column '%s': the input is lines, not records"):format(path), 2) end
  local nearest
  for _, column in ipairs(shell.columns.input()) do
    if column.label and column.label:lower() == path:lower() then nearest = column.name end
    self.names[#self.names + 1] = column.name
  end
  table.sort(self.names)
  nearest = nearest or shell.text.nearest(path, self.names)
  local hint = nearest and nearest ~= path and ("; did you mean '%s'?"):format(nearest) or ""
  shell.fail(("%s '%s'%s"):format(complaint or "no record has a column", path, hint), 2)
end

---Whether `conclude` would fail now, given that there are records.
---@return boolean
function Search:has_undeclared()
  for _, path in ipairs(self.missing) do
    if not columns.declared(path) then return true end
  end
  return false
end

---Whether a column that is missing is spelt nearly like one that the records have.
---@return boolean
function Search:suspects_misspelling()
  for _, path in ipairs(self.missing) do
    if not columns.declared(path) and shell.text.nearest(path, self.names) then return true end
  end
  return false
end

---Fails if the input has ended without one of the columns. One that is declared may well be empty.
function Search:conclude()
  if self.records == 0 and not self.has_lines then return end
  for _, path in ipairs(self.missing) do
    if not columns.declared(path) then self:fail(path) end
  end
end

return columns
