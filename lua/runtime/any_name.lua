-- Loads code through `io.open` and `package.loadlib`, where Lua's own way to a file cannot be given every name.
local open, loadlib, stock_loadfile, package = io.open, package.loadlib, loadfile, package

---@param name? string
---@param mode? "b"|"t"|"bt"
---@param ... table the environment
---@return function? chunk
---@return string? why
local function load_file(name, mode, ...)
  if type(name) ~= "string" then return stock_loadfile(name, mode, ...) end
  local file <close>, why = open(name, "rb")
  if not file then return nil, "cannot open " .. why end
  local code, problem = file:read("a")
  if not code then return nil, ("cannot read %s: %s"):format(name, problem) end
  -- A byte order mark and a first line for the system are not Lua. The line's end stays, so that lines keep their numbers.
  code = code:gsub("^\239\187\191", ""):gsub("^#[^\n]*", ""):gsub("^\n\27", "\27")
  return load(code, "@" .. name, mode or "bt", ...)
end

---@param text string
---@param old string
---@param new string
---@return string
local function replace(text, old, new)
  if old == "" then return text end
  return (text:gsub(old:gsub("%p", "%%%0"), (new:gsub("%%", "%%%%"))))
end

---@param name string
---@param path string
---@param separator? string
---@param replacement? string
---@return string? file
---@return string? tried
local function search(name, path, separator, replacement)
  local files = replace(path, "?", replace(name, separator or ".", replacement or package.config:sub(1, 1)))
  for candidate in files:gmatch("[^;]+") do
    local file <close> = open(candidate)
    if file then return candidate end
  end
  return nil, "no file '" .. replace(files, ";", "'\n\tno file '") .. "'"
end

---@param name string
---@param file string
---@param loader any
---@param why? string
---@return function loader
---@return string file
local function found(name, file, loader, why)
  if not loader then error(("error loading module '%s' from file '%s':\n\t%s"):format(name, file, why), 0) end
  return loader, file
end

---A module `a-b` is opened by `luaopen_a` or else by `luaopen_b`.
---@param file string
---@param name string
local function opener(file, name)
  local symbol = replace(name, ".", "_")
  local before, after = symbol:match("^(.-)%-(.*)$")
  local loader, why, step = loadlib(file, "luaopen_" .. (before or symbol))
  if before and step == "init" then return loadlib(file, "luaopen_" .. after) end
  return loader, why, step
end

rawset(_G, "loadfile", load_file)
rawset(package, "searchpath", search)

rawset(_G, "dofile", function(name)
  local chunk, why = load_file(name)
  if not chunk then error(why, 0) end
  return chunk()
end)

package.searchers[2] = function(name)
  local file, tried = search(name, package.path)
  if not file then return tried end
  return found(name, file, load_file(file))
end

package.searchers[3] = function(name)
  local file, tried = search(name, package.cpath)
  if not file then return tried end
  return found(name, file, opener(file, name))
end

package.searchers[4] = function(name)
  local root = name:match("^(.-)%.")
  if not root then return nil end
  local file, tried = search(root, package.cpath)
  if not file then return tried end
  local loader, why, step = opener(file, name)
  if step == "init" then return ("no module '%s' in file '%s'"):format(name, file) end
  return found(name, file, loader, why)
end
