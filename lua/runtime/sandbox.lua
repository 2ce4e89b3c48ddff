-- Takes files, programs, the environment, bytecode and `debug` away from scripts. The `shell` table checks for itself.

---@param name string
---@return function
local function blocked(name)
  return function() error(name .. " is blocked by the sandbox", 2) end
end

---@type table<string, string[]>
local libraries = {
  io = { "open", "popen", "tmpfile" },
  os = { "execute", "getenv", "remove", "rename", "tmpname", "setlocale" },
  package = { "loadlib", "searchpath" },
  string = { "dump" },
  _G = { "dofile", "loadfile" },
}
for library, names in pairs(libraries) do
  for _, name in ipairs(names) do
    _G[library][name] = blocked(library == "_G" and name or library .. "." .. name)
  end
end

-- These three open a file when they are given its name.
for _, name in ipairs { "lines", "input", "output" } do
  local allowed = rawget(io, name)
  rawset(io, name, function(file, ...)
    if type(file) == "string" or type(file) == "number" then error("io." .. name .. " is blocked by the sandbox", 2) end
    return allowed(file, ...)
  end)
end

local stock_load = load
rawset(_G, "load", function(chunk, name, _, ...)
  if type(chunk) == "string" and chunk:byte() == 27 then return nil, "bytecode is blocked by the sandbox" end
  return stock_load(chunk, name, "t", ...)
end)

local no_debug = setmetatable({}, { __index = function(_, name) return blocked("debug." .. tostring(name)) end })
rawset(_G, "debug", no_debug)
package.loaded.debug = no_debug

-- The app's own files are found before any searcher runs.
package.searchers[2] = function() return "other modules than the app's own are blocked by the sandbox" end
