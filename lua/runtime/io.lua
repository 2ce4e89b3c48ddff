-- Points the standard streams of `io` at the session that runs the command.
local native = ...
local open, lines, file_type = io.open, io.lines, io.type

---Compiled when it is first needed, so that the shell starts quickly.
---@type function?
local read

---@param self table
---@return table
local function itself(self) return self end

---@param name string
---@param write? function
---@return table
local function stream(name, write)
  local file = { flush = itself, setvbuf = itself, close = itself, standard = true }
  function file.write(self, ...)
    if not write then return nil, "standard input cannot be written" end
    write(...)
    return self
  end
  function file.read(_, ...)
    read = read or native.own_chunk("runtime/read")(native)
    return read(...)
  end
  function file.lines(self, ...)
    local formats = table.pack(...)
    return function() return self:read(table.unpack(formats, 1, formats.n)) end
  end
  return setmetatable({}, { __index = file, __close = itself, __tostring = function() return "file (" .. name .. ")" end })
end

local current = { r = stream("stdin"), w = stream("stdout", native.write_out) }
local replacements = { stdin = current.r, stdout = current.w, stderr = stream("stderr", native.write_err) }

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
