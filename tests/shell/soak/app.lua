-- Uses every part of the terminal, under a timer that keeps printing. The test adds the `app` line.

local function go(name, run) command { name = name, params = { "words..." }, run = run } end
local function guard(close) return setmetatable({}, { __close = close }) end

shell.every(0.01, function() shell.log.info("tick") shell.status("at " .. os.clock()) end)
shell.bind("ctrl-x k", function(line) line.text, line.cursor = line.text .. "日", 1 end)
shell.bind("ctrl-x j", function(line) line.text, line.accept = shell.ask("Line?"), true end)
shell.bind("ctrl-x b", function() error("a broken key") end)
shell.on("resize", function() shell.log.warn("resized") end)

go("show", function(args) return { { words = table.concat(args.words, " "), count = #args.words } } end)
go("menu", function() shell.checkbox("Q?", { { separator = "S" }, "一", { label = "b", disabled = "no" } }) end)
go("pick", function() return shell.select("Q?", { "a", ("long "):rep(40), "c\nd" }) end)
go("ask", function() shell.ask("Q?", { complete = { "aa", "ab" } }) shell.ask("Q?", { secret = true }) shell.confirm("Q?") end)
go("pager", function() shell.page(("row 日本\n"):rep(99)) end)
go("bar", function() local _ = shell.progress("work", 2) print("under way") shell.sleep(0.15) end)
go("raw", function() shell.terminal.raw({ mouse = true, focus = true }, function(next_event) next_event() end) end)
go("probe", function() shell.terminal.cursor() end)
go("flood", function() for n = 1, 500 do print(n) end end)
go("child", function() shell.exec { "sleep", "0.05" } end)
go("later", function() shell.after(0.05, function() shell.confirm("From a timer?") end) end)
go("spin", function()
  local _ <close> = guard(function() shell.sleep(0.02) end)
  local stop = os.clock() + 0.2
  while os.clock() < stop do pcall(coroutine.wrap(type), 1) end
end)
local function slowly() shell.sleep(0.05) return { "aa", "ab" } end
command { name = "slow", params = { param { name = "x", complete = slowly } }, run = print }

-- Hidden, so that completion cannot hit on them.
command { name = "mark", params = { "file" }, hidden = true, run = function(args) io.open(args.file, "w"):close() end }
command { name = "finish", params = { "status" }, hidden = true, run = function(args) shell.exit(tonumber(args.status)) end }
