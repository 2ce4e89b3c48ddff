-- The console of the game in main.rs. `host` holds the functions that the game offers.
app { name = "Game" }

command {
  name = "drop",
  description = "Drops a ball",
  params = { "name", param { name = "height", type = "number", min = 0, default = 10 } },
  run = function(args) host.drop(args.name, args.height) end,
}

command {
  name = "gravity",
  description = "Changes the pull of the ground",
  params = { param { name = "pull", type = "number" } },
  run = function(args) return ("gravity was %g"):format(host.set_gravity(args.pull)) end,
}

command {
  name = "balls",
  description = "Shows where the balls are",
  columns = { "name", "height" },
  run = function()
    local rows = {}
    for name, ball in pairs(host.balls()) do rows[#rows + 1] = { name = name, height = ball.height // 0.1 / 10 } end
    table.sort(rows, function(a, b) return a.name < b.name end)
    return rows
  end,
}

command {
  name = "land",
  description = "Waits until a ball bounces, while the game goes on",
  params = { "name" },
  run = function(args)
    if not host.balls()[args.name] then return nil, "there is no such ball" end
    repeat shell.sleep(0.01) until host.balls()[args.name].speed > 0
    return args.name .. " bounced"
  end,
}
