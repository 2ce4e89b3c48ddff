-- The handlers of the built-ins that read JSON and write CSV.
local handlers = {}

---@param keys string[]
local function set_columns(keys)
  local columns, seen = {}, { [""] = true }
  for _, key in ipairs(keys) do
    if not seen[key] then columns[#columns + 1] = key end
    seen[key] = true
  end
  shell.columns.set(columns)
end

---@type moonshell.Handler
handlers.from = function()
  local emit, count = shell.emit, 0
  for items, keys in shell.json.reader() do
    ---@cast keys string[]?
    if keys then set_columns(keys) end
    for i = 1, #items do emit(items[i]) end
    count = count + #items
  end
  if count == 0 then return {} end
end

-- The header is made from the records that come first: this many, or those of this many seconds.
local HEADER_RECORDS, HEADER_SECONDS = 10000, 1
local BATCH_RECORDS, BATCH_SECONDS = 500, 0.1
-- No cancel can interrupt one call of the encoder.
local CELLS_PER_CALL = 20000

---Puts each item that is no record into one, as its `value`.
---@param items any[]
local function make_records(items)
  for i, item in ipairs(items) do
    if type(item) ~= "table" or item[1] ~= nil then items[i] = { value = item } end
  end
end

---The declared columns, then the other keys by name.
---@param records table[]
---@return any[]
local function columns_of(records)
  local keys, columns, others, is_declared = {}, {}, {}, #records == 0
  for _, record in ipairs(records) do
    for key in pairs(record) do keys[key] = true end
  end
  for i, column in ipairs(shell.columns.input()) do
    is_declared = is_declared or keys[column.name]
    columns[i], keys[column.name] = column.name, nil
  end
  for key in pairs(keys) do others[#others + 1] = key end
  table.sort(others, function(a, b) return tostring(a) < tostring(b) end)
  -- Columns travel through a command that makes something else of its records, too.
  if not is_declared and #others > 0 then return others end
  return table.move(others, 1, #others, #columns + 1, columns)
end

---@param records table[]
---@param columns any[]
local function write_rows(records, columns)
  local is_json = shell.json.wanted()
  if not is_json and not shell.terminal.info().screen then
    local step = math.max(CELLS_PER_CALL // #columns, 1)
    for first = 1, #records, step do
      local part = table.move(records, first, math.min(first + step - 1, #records), 1, {})
      io.stdout:write(shell.csv.encode(part, columns))
    end
    return
  end
  for _, record in ipairs(records) do
    local row = shell.csv.encode({ record }, columns):sub(1, -3)
    if is_json then shell.emit(row) else print(shell.text.visible(row)) end
  end
end

---The position of the first record with a key that the header lacks, and that key.
---@param records table[]
---@param header table
---@return integer?, any
local function find_new_column(records, header)
  for i, record in ipairs(records) do
    for key, value in pairs(record) do
      if header[key] == nil and value ~= shell.json.null then return i, key end
    end
  end
end

local NEW_COLUMN = "record %d has a column '%s', but the header is written already; name the columns with select"

---@type moonshell.Handler
handlers.csv = function()
  local first = shell.batch(HEADER_RECORDS, HEADER_SECONDS) or {}
  make_records(first)
  local columns, header, written = columns_of(first), {}, 0
  for _, name in ipairs(columns) do header[name] = name end
  if #columns > 0 then write_rows({ header }, columns) end
  ---@type any[]?
  local records = first
  while records do
    make_records(records)
    local at, key = find_new_column(records, header)
    if #columns > 0 then write_rows(at and table.move(records, 1, at - 1, 1, {}) or records, columns) end
    if at then return nil, NEW_COLUMN:format(written + at, tostring(key)) end
    written, records = written + #records, shell.batch(BATCH_RECORDS, BATCH_SECONDS)
  end
  if #columns == 0 and shell.json.wanted() then return {} end
end

return handlers
