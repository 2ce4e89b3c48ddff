-- What `require` does with the scripts of one load of an app. Unlike rocks, they can wait, and the loader runs some too.
local native = ...

---What each script returned, by its identity.
---@type table<string, any>
local results = {}
---Who runs each script that is loading, as `native.caller` tells it.
---@type table<string, integer[]?>
local running = {}

---Runs a script, unless this load has run it already.
---@param script userdata
---@param name? string the name that it is required by
---@return any result
---@return string file
local function run(script, name)
  local identity, file = native.identify(script)
  if running[identity] then native.own_chunk("runtime/await_script")(native, running, identity, file) end
  if results[identity] == nil then
    local chunk = native.compile(script)
    -- Each file starts outside any module, and its requirer goes on in its own.
    local outer = native.declare_into(nil)
    running[identity] = { native.caller() }
    local _ <close> = setmetatable({}, {
      __close = function()
        running[identity] = nil
        native.declare_into(outer)
      end,
    })
    local result = chunk(name, file)
    if result == nil then result = package.loaded[name or false] end
    results[identity] = result == nil or result
  end
  return results[identity], file
end

---@param name string
---@return (fun(): any, string)? loader unless the standard `require` is to deal with the name
local function find(name)
  local script = not package.loaded[name] and not package.preload[name] and native.find(name)
  if not script then return nil end
  return function()
    local result, file = run(script, name)
    package.loaded[name] = result
    return result, file
  end
end

return native.require_with(find), run
