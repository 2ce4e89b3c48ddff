-- Points the standard streams of `io`, and `os.execute`, at the session that runs the command.
local native = ...
local open, lines, file_type = io.open, io.lines, io.type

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

---@param self table
---@return table
local function itself(self) return self end

---@param write? function
---@return table
local function stream(write)
  local file = { flush = itself, setvbuf = itself, close = itself, standard = true }
  function file.write(self, ...)
    if not write then return nil, "standard input cannot be written" end
    write(...)
    return self
  end
  function file.read(_, ...)
    local formats, values = table.pack(...), {}
    for i = 1, math.max(formats.n, 1) do
      values[i] = read(formats[i] or "l")
      if values[i] == nil then return table.unpack(values, 1, i) end
    end
    return table.unpack(values)
  end
  function file.lines(self, ...)
    local formats = table.pack(...)
    return function() return self:read(table.unpack(formats, 1, formats.n)) end
  end
  return file
end

local current = { r = stream(), w = stream(native.write_out) }
local replacements = { stdin = current.r, stdout = current.w, stderr = stream(native.write_err) }

---@param mode "r"|"w"
---@return fun(file?: any): any
local function chooser(mode)
  return function(file)
    current[mode] = type(file) == "string" and assert(replacements.open(file, mode)) or file or current[mode]
    return current[mode]
  end
end

replacements.input, replacements.output = chooser("r"), chooser("w")
function replacements.read(...) return current.r:read(...) end
function replacements.write(...) return current.w:write(...) end
function replacements.flush() return current.w:flush() end
function replacements.close(file) return (file or current.w):close() end
function replacements.type(file) return type(file) == "table" and file.standard and "file" or file_type(file) end
function replacements.lines(name, ...)
  if name == nil then return current.r:lines(...) end
  return lines(name, ...)
end
function replacements.open(name, mode)
  if type(name) == "string" and type(mode) == "string" and mode:find("[wa+]") then native.will_write(name) end
  return open(name, mode)
end
for name, replacement in pairs(replacements) do rawset(io, name, replacement) end

-- The standard one blocks every session, and no cancel can stop it.
rawset(os, "execute", function(line)
  if line == nil then return true end
  local status = assert(shell.exec { "/bin/sh", "-c", line }).status
  return status == 0 or nil, "exit", status
end)
