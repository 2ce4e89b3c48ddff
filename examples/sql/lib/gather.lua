-- The shell ends a statement at its first semicolon outside quotes and comments, but a trigger has some inside it.

local CLOSERS = { ["'"] = "'", ['"'] = '"', ["`"] = "`", ["["] = "]", ["--"] = "\n", ["/*"] = "*/" }

---@param sql string
---@return string code In lower case, without its comments and with `?` for what is quoted.
local function code_of(sql)
  local code, at = {}, 1
  while true do
    local start = sql:find("['\"`[/-]", at)
    if not start then return (table.concat(code) .. sql:sub(at)):lower() end
    local pair = sql:sub(start, start + 1)
    local opener = CLOSERS[pair] and pair or pair:sub(1, 1)
    local closer, is_comment = CLOSERS[opener], #opener == 2
    local _, stop = sql:find(closer or opener, closer and start + #opener or start, true)
    code[#code + 1] = sql:sub(at, start - 1) .. (is_comment and " " or "?")
    if not stop then return table.concat(code):lower() end
    at = stop + 1
  end
end

---Gives the statement that `part` completes, or nothing while a trigger lacks its END.
---@param part string
---@return string?
return function(part)
  local data = shell.session.data
  -- A part may end in a comment, and has lost the line end that closed it.
  local separator = data.trigger and data.trigger:find("%-%-[^\n]*$") and "\n;\n" or ";\n"
  local statement = data.trigger and data.trigger .. separator .. part or part
  local code = code_of(statement)
  local is_trigger = code:find("^%s*create%s+trigger%s") or code:find("^%s*create%s+temp%a*%s+trigger%s")
  data.trigger = is_trigger and not code:find(";%s*end%s*$") and statement or nil
  if not data.trigger then return statement end
end
