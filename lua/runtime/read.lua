-- `io.read` and its formats, on the lines that a session gives.
local native = ...

---The rest of a line that a session has read only in part.
---@type table<table, string?>
local unread = setmetatable({}, { __mode = "k" })

---@return string? line with its line end
local function take()
  local line = unread[shell.session]
  unread[shell.session] = nil
  if line then return line end
  line = native.read_line()
  return line and (type(line) == "table" and shell.json.encode(line) or tostring(line)) .. "\n"
end

---@param format string|integer
---@return string|number|nil
local function read(format)
  local kind = type(format) == "string" and format:match("^%*?(.)")
  local text = take()
  if kind == "l" then return text and text:sub(1, -2) end
  if kind == "L" then return text end
  local rest
  if kind == "a" then
    local parts = { text }
    for line in take do parts[#parts + 1] = line end
    return table.concat(parts)
  elseif kind == "n" then
    while text and not text:find("%S") do text = take() end
    text, rest = (text or ""):match("^%s*(%S*)(.*)$")
  elseif type(format) ~= "number" then
    error("bad argument to 'read' (invalid format)", 0)
  elseif text then
    for line in function() return #text < format and take() or nil end do text = text .. line end
    text, rest = text:sub(1, format), text:sub(format + 1)
  end
  if rest ~= "" then unread[shell.session] = rest end
  if kind == "n" then return tonumber(text) end
  return text
end

---@param ... string|integer
---@return string|number|nil ...
return function(...)
  local formats, values = table.pack(...), {}
  for i = 1, math.max(formats.n, 1) do
    values[i] = read(formats[i] or "l")
    if values[i] == nil then return table.unpack(values, 1, i) end
  end
  return table.unpack(values)
end
