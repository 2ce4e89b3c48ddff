-- Opens each C module once, and on the main thread: many cannot be opened twice, and some keep the thread that did it.
local native, loadlib = ...

---What opening a module gave, and what it added to the globals and to `package.loaded`.
---@type table<string, { module: any, globals: table, loaded: table }>
local opened = {}

---@param fields table
---@param known? table
---@return table fields those whose keys are not in `known`
local function except(fields, known)
  local others = {}
  for key, value in next, fields do
    if not known or known[key] == nil then others[key] = value end
  end
  return others
end

---Makes an error in one of luv's callbacks, and so a cancel too, an error of the `run` that called it.
---@param uv table
---@param file string
local function guard_luv(uv, file)
  local set_callback = loadlib(file, "luv_set_callback")
  if not set_callback then return end
  local run, loop = uv.run, { uv.stop, false }
  native.guard_luv_callbacks(set_callback, loop)
  function uv.run(mode)
    local alive, why, code = run(mode)
    local problem = loop[2] --[[@as any]]
    loop[2] = false
    if problem ~= false then error(problem, 0) end
    if alive == nil then return nil, why, code end
    return alive
  end
end

---@param open function
---@param library string the file that it is in
---@param symbol string its name there
---@return function
local function once(open, library, symbol)
  local key = library .. ":" .. symbol
  return function(name, file)
    local globals, loaded, rock = native.globals(), package.loaded, opened[key]
    if not rock then
      native.kept_for_rocks = native.kept_for_rocks or {}
      local old_globals, old_loaded = except(globals), except(loaded)
      local module = native.call_on_main_thread(open, name, file)
      if symbol == "luaopen_luv" then guard_luv(module, library) end
      rock = { module = module, globals = except(globals, old_globals), loaded = except(loaded, old_loaded) }
      opened[key] = rock
    end
    for field, value in next, rock.globals do rawset(globals, field, value) end
    for field, value in next, rock.loaded do loaded[field] = value end
    return rock.module
  end
end

return once
