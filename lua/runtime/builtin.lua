-- Makes the function that stands for one in a file of the built-ins.
local native, file, name = ...

---What one of those files returns. Each is compiled when it is first needed.
---@param wanted string
---@return any
local function import(wanted) return native.own_chunk("builtins/" .. wanted)(import) end

return function(...) return import(file)[name](...) end
