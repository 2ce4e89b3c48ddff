-- Has C modules opened as `c_modules.lua` says. That file is compiled when the first one is found.
local native = ...
local loadlib = package.loadlib

---@type function?
local open_once

---@param ... any what the function of `c_modules.lua` takes
---@return function
local function once(...)
  open_once = open_once or native.own_chunk("runtime/c_modules")(native, loadlib)
  return open_once(...)
end

-- The last two searchers are those for C.
for position = 3, 4 do
  local search = package.searchers[position] --[[@as fun(name: string): any, any]]
  package.searchers[position] = function(name)
    local found, open, file = pcall(search, name)
    if not found then error(open, 0) end
    if type(open) ~= "function" then return open end
    return once(open, tostring(file), "luaopen_" .. name:gsub("%.", "_")), file
  end
end

rawset(package, "loadlib", function(file, symbol)
  local open, why, step = loadlib(file, symbol)
  if not open then return open, why, step end
  native.kept_for_rocks = native.kept_for_rocks or {}
  return symbol:find("^luaopen_") and once(open, file, symbol) or open
end)
