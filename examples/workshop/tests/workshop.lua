local function read(path)
  local file <close> = assert(io.open(path))
  return file:read("a")
end

test("creates the chosen files, and describes them", function(t)
  local demo = t.folder .. "/demo"
  t.equal(t.run({ "create", demo }, { answers = { "Rust program", { "Tests", "Editor settings" }, true } }).status, 0)
  t.contains(read(demo .. "/Cargo.toml"), 'name = "demo"')
  t.equal(t.run({ "describe", demo }).output, demo .. "\n" .. [[
├── Cargo.toml
├── src/
│   └── main.rs
└── tests/
    └── runs.rs
]])
  t.equal(t.run({ "describe", demo, "-a", "--depth=1" }).output, demo .. "\n" .. [[
├── .editorconfig
├── Cargo.toml
├── src/
└── tests/
]])
end)

test("never overwrites a file", function(t)
  local site = t.folder .. "/site"
  shell.fs.create(site .. "/README.md", "mine")
  t.equal(t.run({ "create", site }, { answers = { "Web page" } }).value, {
    { file = "README.md", result = "kept as it was" },
    { file = "index.html", result = "created" },
  })
  t.equal(read(site .. "/README.md"), "mine")
end)

test("writes nothing without a yes", function(t)
  local outcome = t.run({ "create", t.folder .. "/demo" }, { answers = { "Moonshell app", "Readme", false } })
  t.equal(outcome.output, "Nothing was written.\n")
  t.equal(shell.fs.list(t.folder), {})
end)

test("says what stands in the way", function(t)
  shell.fs.create(t.folder .. "/file", "")
  t.contains(t.run({ "create", t.folder .. "/site" }, { answers = { "Web page", "Tests" } }).errors, "no code to test")
  t.contains(t.run({ "create", t.folder .. "/file/site" }, { answers = { "Web page" } }).errors, "cannot create")
  t.contains(t.run({ "create", t.folder .. '/a"b' }).errors, "a project's name")
  t.contains(t.run({ "describe", t.folder .. "/file" }).errors, "cannot list")
end)
