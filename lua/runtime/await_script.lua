-- Waits for a script that another task is loading. Within its own load, that would be for ever.
local native, running, identity, file = ...

-- Two tasks may each load a script that requires the other's.
local PATIENCE, PAUSE = 30, 0.005

local activity, depth, call = native.caller()
local deadline = os.time() + PATIENCE
while running[identity] do
  local its_activity, its_depth, its_call = table.unpack(running[identity])
  local is_inside = call == its_call or activity == its_activity and depth > its_depth
  if is_inside or os.time() > deadline then error(file .. " is required while it is still loading", 0) end
  shell.sleep(PAUSE)
end
