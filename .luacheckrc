std = "lua54"
max_line_length = 130
exclude_files = { "target", "fuzz/target" }
read_globals = { "app", "module", "command", "param", "option", "host" }
globals = { "shell" }

files["**/tests"] = { read_globals = { "test" } }

-- Definitions assign the globals, their functions have no bodies, and a class's local is only there to hold its methods.
files["lua/types"] = {
  globals = { "app", "module", "command", "param", "option", "host", "test" },
  unused_args = false,
  ignore = { "241/%u%a+" },
}
