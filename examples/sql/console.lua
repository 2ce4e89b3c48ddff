-- The console of the database in main.rs. A line whose first word is no command is SQL, up to its semicolon.

app {
  name = "SQL",
  description = "A console for SQLite",
  fallback = "sql",
  banner = "End a statement with ; and go on with a filter if you like: select * from t; | head 3\n"
    .. "Tab completes names. Try tables, schema and help.",
  prompt = function()
    if shell.session.data.trigger then return shell.style("@{PROMPT trigger}> ") end
    return shell.style("@{PROMPT sql}%s> ", host.in_transaction() and "*" or "")
  end,
}

local gather = require("lib.gather")

local KEYWORDS = [[
  alter and as asc begin between by case commit create default delete desc distinct drop else end exists explain from group
  having in index insert integer into is join key left like limit not null offset on or order pragma primary references
  returning rollback select set table text then trigger union unique update using values view when where with
]]

local TABLES = "select name, type from sqlite_schema where type in ('table', 'view') and name not glob 'sqlite_*'"

---A record has each key once, so a name that comes again is numbered as SQLite numbers it: `id`, `id:1`.
---@param names string[]
---@return string[]
local function distinct(names)
  local keys, taken = {}, {}
  for at, name in ipairs(names) do
    local key, count = name, 0
    while taken[key] do
      count = count + 1
      key = name .. ":" .. count
    end
    keys[at], taken[key] = key, true
  end
  return keys
end

---Records, whose columns keep the query's order through every filter.
---@param answer { columns: string[], rows: any[][] }
---@return table[]
local function result(answer)
  local keys, records = distinct(answer.columns), {}
  for index, row in ipairs(answer.rows) do
    local record = {}
    for at, key in ipairs(keys) do record[key] = row[at] or shell.json.null end
    records[index] = record
  end
  if #records == 0 and shell.terminal.info().screen then print(shell.style("@{HINT no rows}")) end
  return shell.table(records, keys)
end

---@param name string
---@return string
local function identifier(name)
  return name:find("^[%a_\128-\255][%w_\128-\255]*$") and name or '"' .. name:gsub('"', '""') .. '"'
end

---@param text string
---@return string
local function literal(text) return "'" .. text:gsub("'", "''") .. "'" end

---@return string[]
local function table_names()
  local names = {}
  for at, row in ipairs(host.query(TABLES).rows) do names[at] = row[1] end
  return names
end

---Tables, columns and keywords. After `name.`, the columns of that table, or of any if the name is an alias.
---@param word string
---@param args moonshell.Args
---@return moonshell.Candidates
local function complete(word, args)
  -- In `u.na`, only the last name is being typed.
  local start = word:match("[%w_\128-\255]*$") or ""
  local head = word:sub(1, #word - #start)
  local qualifier = head:match("([%w_]+)%.$")
  local _, quotes = (args.statement or ""):gsub('"', "")
  local found, seen = {}, {}
  local function offer(name, description)
    if seen[name] or name:lower():sub(1, #start) ~= start:lower() then return end
    seen[name] = true
    local rest = quotes % 2 == 1 and name:gsub('"', '""') .. '"' or identifier(name)
    found[#found + 1] = { value = head .. rest, description = description }
  end
  local tables = table_names()
  for _, name in ipairs(tables) do
    if not qualifier then
      offer(name, "table")
    elseif name:lower() == qualifier:lower() then
      tables = { name }
    end
  end
  for _, name in ipairs(tables) do
    -- A view of a table that has been dropped has no columns to give.
    local ok, columns = pcall(host.query, "select name from pragma_table_info(" .. literal(name) .. ")")
    for _, row in ipairs(ok and columns.rows or {}) do offer(row[1], "column of " .. name) end
  end
  if not qualifier and start ~= "" and quotes % 2 == 0 then
    for keyword in KEYWORDS:gmatch("%a+") do offer(start:find("%l") and keyword or keyword:upper(), "keyword") end
  end
  return found
end

command {
  name = "sql",
  description = "Runs a statement. The word sql may be left out",
  params = { param { name = "statement", raw = true, terminator = ";", syntax = "sql", complete = complete } },
  examples = { "select name, age from people where age > 30;", "select * from people; | json > people.json" },
  run = function(args)
    local statement = gather(args.statement)
    host.set_unfinished(not statement)
    if not statement then return end
    local answer = host.query(statement)
    if #answer.columns > 0 then return result(answer) end
    if answer.changes > 0 and shell.session.interactive then
      print(shell.style("@{HINT %d %s changed}", answer.changes, answer.changes == 1 and "row" or "rows"))
    end
  end,
}

command {
  name = "tables",
  aliases = { ".tables" },
  description = "Lists the tables and views",
  run = function() return result(host.query(TABLES .. " order by name")) end,
}

command {
  name = "schema",
  aliases = { ".schema" },
  description = "Shows the statements that made the database, or one table",
  params = { param { name = "table", optional = true, complete = table_names } },
  run = function(args)
    local only = args.table and " and tbl_name = " .. literal(args.table) .. " collate nocase" or ""
    local rows = host.query("select sql from sqlite_schema where sql not null" .. only).rows
    if args.table and #rows == 0 then return nil, "no such table: " .. args.table end
    for _, row in ipairs(rows) do print(shell.text.highlight(row[1] .. ";", "sql")) end
  end,
}

command { name = "quit", aliases = { ".quit", ".exit" }, hidden = true, run = function() shell.exit() end }
