-- The handlers of the built-ins that reach outside the app: programs and files.
local handlers = {}

---@type moonshell.Handler
handlers.sh = function(args, _, input)
  local argv = table.move(args.arguments, 1, #args.arguments, 2, { args.program })
  local result, why, status = shell.exec(argv, { input = input })
  if not result then return nil, why, status end
  -- The program has said what it had to say.
  if result.status ~= 0 then return nil, "", result.status end
end

local KEYS = "Enter stops, r runs the line again, ? lists these keys"
---@type table<string?, true?>
local STOPS = { enter = true, ["ctrl-j"] = true, ["ctrl-d"] = true, q = true }

---@type moonshell.Handler
handlers.watch = function(args)
  local line = #args.line == 1 and args.line[1] or table.concat(shell.typed { quote = true } or {}, " ", 2)
  local watcher <close> = shell.watch(args.path)
  local function say(text)
    if shell.session.interactive then io.stderr:write(shell.style("@{.HINT %s}\n", text) --[[@as string]]) end
  end
  say(("watching %s: %s"):format(shell.text.visible(args.path), KEYS))
  watcher:run(line)
  while true do
    local key = watcher:wait()
    if STOPS[key] then return end
    if key == nil or key == "r" then watcher:run(line) end
    if key == "?" then io.stderr:write(KEYS, "\n") end
  end
end

return handlers
