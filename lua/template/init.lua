-- Every .lua file in this folder is loaded, this one first. At a prompt, saving one reloads the app.
app {
  version = "0.1.0",
  description = "Greets people",
}

command {
  name = "greet",
  description = "Says hello",
  params = { param { name = "name", optional = true, complete = { "Ann", "Bo" }, description = "Whom to greet" } },
  options = { option { short = "l", long = "loud", description = "Shouts" } },
  examples = { "greet Ann --loud" },
  run = function(args, opts)
    local greeting = ("Hello, %s!"):format(args.name or shell.ask("What is your name?"))
    return opts.loud and greeting:upper() or greeting
  end,
}
