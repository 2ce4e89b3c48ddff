-- An arithmetic tutor, and the tour that `moonshell` starts with no arguments.
app {
  name = "Tutor",
  version = "1.0",
  description = "Practise your arithmetic",
  banner = shell.style("Welcome! Try @{.COMMAND add 2 3}, @{.COMMAND help} or the Tab key. @{.COMMAND exit} leaves."),
  prompt = { module_separator = "/", separator = ">" },
}

module("math", { description = "Arithmetic" }):append_help("Feeling ready? Type quiz, then ask.")

local two_numbers = { param { name = "a", type = "number" }, param { name = "b", type = "number" } }

command {
  name = "add",
  description = "Adds two numbers",
  params = two_numbers,
  run = function(args) return args.a + args.b end,
}

command {
  name = "subtract",
  aliases = { "sub" },
  description = "Takes one number from another",
  usage = "Usage: subtract <a> <b>, as in: sub 10 4",
  params = two_numbers,
  run = function(args) return args.a - args.b end,
}

command {
  name = "multiply",
  aliases = { "mult", "mul" },
  description = "Multiplies two or more numbers",
  params = { param { name = "factors", type = "number", list = { min = 2 } } },
  options = { option { short = "v", long = "verbose", description = "Shows each step" } },
  run = function(args, opts)
    local product = 1 ---@type number
    for _, factor in ipairs(args.factors) do
      product = product * factor
      if opts.verbose then print("so far: " .. product) end
    end
    return product
  end,
}

module("quiz", { description = "Test yourself" })

-- `shell.state` lives on when this file is saved and reloaded.
shell.state.answers = shell.state.answers or {}

command {
  name = "ask",
  description = "Asks you a times-table question",
  options = { option { short = "x", long = "hard", description = "Goes up to 20" } },
  run = function(_, opts)
    local top = opts.hard and 20 or 10
    local a, b = math.random(2, top), math.random(2, top)
    local question = ("%d × %d"):format(a, b)
    local given = shell.ask(question .. " =", {
      parse = function(text) return tonumber(text), "a number, please" end,
    })
    table.insert(shell.state.answers, { question = question, given = given, right = given == a * b })
    return given == a * b and shell.style("@{bold,green Right!}") or shell.style("@{yellow Not quite:} it is %d.", a * b)
  end,
}

command {
  name = "score",
  description = "Reports how you are doing",
  options = {
    option { short = "v", long = { "ver", "verbose" }, description = "Lists every answer" },
    option { short = "r", long = "reset", description = "Starts afresh afterwards" },
  },
  columns = { "question", "given", "right" },
  examples = { "score -vr" },
  run = function(_, opts)
    local answers, right = shell.state.answers, 0
    for _, answer in ipairs(answers) do right = right + (answer.right and 1 or 0) end
    print(("%d of %d right"):format(right, #answers))
    if opts.reset then shell.state.answers = {} end
    if opts.ver then return answers end
  end,
}
