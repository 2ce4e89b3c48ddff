-- The shell ends a statement at its first semicolon outside quotes. SQL also has them in comments and in triggers.

local CLOSERS = { ["'"] = "'", ['"'] = '"', ["`"] = "`", ["["] = "]", ["--"] = "\n", ["/*"] = "*/" }

---@param sql string
---@return string code In lower case, without its comments and with `?` for what is quoted.
---@return boolean ends_in_comment
local function code_of(sql)
  local code, at = {}, 1
  while true do
    local start = sql:find("['\"`[/-]", at)
    if not start then return (table.concat(code) .. sql:sub(at)):lower(), false end
    local pair = sql:sub(start, start + 1)
    local opener = CLOSERS[pair] and pair or pair:sub(1, 1)
    local closer, is_comment = CLOSERS[opener], #opener == 2
    local _, stop = sql:find(closer or opener, closer and start + #opener or start, true)
    code[#code + 1] = sql:sub(at, start - 1) .. (is_comment and " " or "?")
    if not stop then return table.concat(code):lower(), is_comment end
    at = stop + 1
  end
end

---Gives the statement that `part` completes, or nothing while a trigger lacks its END.
---@param part string
---@return string?
return function(part)
  local data = shell.session.data
  local statement = data.trigger and data.trigger .. ";\n" .. part or part
  local code, ends_in_comment = code_of(statement)
  local is_trigger = code:find("^%s*create%s+trigger%s") or code:find("^%s*create%s+temp%a*%s+trigger%s")
  if is_trigger and not code:find(";%s*end%s*$") then
    data.trigger = statement
    return nil
  end
  data.trigger = nil
  -- SQLite would run `delete from t /* old`, without the WHERE that was to follow.
  if ends_in_comment and code:find("%S") then shell.fail("the statement ends inside a comment, so it was not run", 2) end
  return statement
end
