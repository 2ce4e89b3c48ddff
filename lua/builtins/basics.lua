-- The handlers of the built-ins that only call the API.
local handlers = {}

---@return boolean
---@return string? why
function handlers.allowed() return shell.allowed() end

---@type moonshell.Handler
handlers.exit = function(args) shell.exit(args.status) end

---@type moonshell.Handler
handlers.clear = function() shell.terminal.clear() end

---@type moonshell.Handler
handlers.reload = function() shell.reload() end

---@type moonshell.Handler
handlers.unalias = function(args) shell.aliases.remove(args.name) end

---@type moonshell.Handler
handlers.source = function(args) shell.source(args.file) end

---@type moonshell.Handler
handlers.jobs = function() return shell.jobs.list() end

---@type moonshell.Handler
handlers.wait = function(args) shell.jobs.wait(args.id) end

---@type moonshell.Handler
handlers.cancel = function(args) shell.jobs.cancel(args.id) end

---@type moonshell.Handler
handlers.shutdown = function()
  shell.shutdown()
  -- The stop would cancel the rest of the caller's own input, which then would look as if it had failed.
  shell.exit(0)
end

return handlers
