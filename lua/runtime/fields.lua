-- Makes the `__index` of an object with fields that are worked out on demand.
local getters, methods = ...

return function(object, key)
  local get = getters[key]
  if get then return get(object) end
  return methods[key]
end
