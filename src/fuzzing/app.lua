-- One of each kind of declaration, under names short enough for a fuzzer to hit on.

local function run() end
local odd = { "a b", "a'b", 'a"b', "a\\", "-x", "{a}", "#a", "!a", "a\nb", "a&", "é日", "İi", "a=b", "" }

app { name = "F", home = "m", history = false, options = { option { short = "g", long = "go", type = "integer" } } }

command { name = "login", params = { "user", param { name = "password", secret = true } }, run = run }

module("m", { aliases = { "mm" }, options = { option { short = "v", repeatable = true } } })

command {
  name = "a",
  params = { param { name = "word", complete = odd }, param { name = "numbers", type = "number", list = { max = 3 } } },
  options = {
    option { short = "b", long = "bool", type = "boolean" },
    option { short = "c", long = "case", choices = { "One", "two words", "ß" }, repeatable = true },
    option { short = "d", type = "duration", max = 3600 },
    option { short = "i", type = "integer", min = -5 },
    option { short = "k", long = "key", secret = true },
    option { long = "on", default = true },
    option { long = "odd", complete = odd },
    option { short = "s", type = "size" },
    option { short = "p", type = "pair", repeatable = true, separator = "," },
    option { short = "t", type = "time", conflicts = "d", requires = "v" },
  },
  run = run,
}

command { name = "b", commands = { { name = "c", params = { "first", param { name = "all", rest = true } }, run = run } } }

command { name = "q", params = { param { name = "text", raw = true, terminator = ";", complete = { "ab" } } }, run = run }
command { name = "r", params = { "to", param { name = "text", raw = true, secret = true } }, run = run }
command { name = "e", redirect = false, params = { "words..." }, run = run }

module("f", { fallback = "s" })

command { name = "s", params = { param { name = "text", raw = true, terminator = "GO" } }, run = run }

module("n", {})

command { name = "Été", params = { param { name = "file", type = "path" } }, run = run }
