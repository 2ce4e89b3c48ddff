-- The app that the official clients drive.
app { name = "T" }

command {
  name = "add",
  effect = "reads",
  params = { param { name = "a", type = "integer" }, param { name = "b", type = "integer" } },
  run = function(args) return args.a + args.b end,
}

command { name = "fail", run = function() return nil, "no luck" end }

command {
  name = "order",
  run = function()
    if not shell.confirm("Order?") then return "nothing" end
    return { shell.ask("Name?"), shell.select("Size?", { "small", "large" }) }
  end,
}

command {
  name = "work",
  run = function()
    local bar = shell.progress("Working", 4)
    bar:set(3)
    while not shell.state.seen do shell.sleep(0.01) end
  end,
}

command { name = "seen", run = function() shell.state.seen = true end }

-- Only a cancel ends `hang`. The two after it return once it has begun, and once it has been cleaned up.
command {
  name = "hang",
  run = function()
    local _ <close> = setmetatable({}, { __close = function() shell.state.cleaned = true end })
    shell.state.begun = true
    while true do shell.sleep(1) end
  end,
}

for _, name in ipairs { "begun", "cleaned" } do
  command {
    name = name,
    run = function()
      while not shell.state[name] do shell.sleep(0.01) end
      return name
    end,
  }
end
