-- The console of the game in main.rs. `host` holds the functions that the game offers.
app { name = "Game", banner = "Try spawn, balls, pop, load and think. Tab completes." }

local function names()
  local list = {}
  for at, ball in ipairs(host.balls()) do list[at] = ball.name end
  return list
end

command {
  name = "spawn",
  description = "Adds a ball",
  params = { "name" },
  run = function(args) host.add(args.name, shell.select("Which colour?", { "red", "green", "blue" })) end,
}

command {
  name = "pop",
  description = "Removes a ball",
  params = { param { name = "name", complete = names } },
  run = function(args)
    if not shell.confirm(("Pop %s?"):format(args.name), { default = false }) then return end
    if not host.remove(args.name) then return nil, "there is no such ball" end
    return "popped " .. args.name
  end,
}

command {
  name = "balls",
  description = "Shows where the balls are",
  columns = { "name", "color", "x", "y" },
  run = function()
    local balls = host.balls()
    for _, ball in ipairs(balls) do ball.x, ball.y = math.floor(ball.x * 100), math.floor(ball.y * 100) end
    return balls
  end,
}

command {
  name = "load",
  description = "Loads maps, slowly",
  params = { param { name = "maps", type = "integer", min = 1, default = 20 } },
  run = function(args)
    local bar = shell.progress("Loading", args.maps)
    for map = 1, args.maps do
      shell.sleep(0.1)
      print("loaded map " .. map)
      bar:set(map)
    end
  end,
}

command {
  name = "think",
  description = "Keeps Lua busy until Ctrl-C",
  run = function()
    print("thinking")
    local thoughts = 0
    while true do thoughts = thoughts + 1 end
  end,
}
