-- The limit on what a filter may hold.
local LIMIT_KIB = 256 * 1024

---Gives a function to call after each item that a filter keeps, which fails once they pass the limit.
---@return fun()
return function()
  local before = collectgarbage("count")
  return function()
    if collectgarbage("count") - before <= LIMIT_KIB then return end
    collectgarbage()
    -- A little less must be enough now, or every further item would set off another collection.
    if collectgarbage("count") - before > LIMIT_KIB * 7 / 8 then
      shell.fail("the input is larger than the limit of 256 MiB that a filter may hold")
    end
  end
end
