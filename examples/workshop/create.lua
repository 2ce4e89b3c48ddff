local kinds = require("lib.kinds")

---Asks what the project is to be.
---@return table<string, string> files The content of each, by its path.
local function choose_files()
  local kind = shell.select("What kind of project?", kinds)
  local features = shell.checkbox("Which features?", {
    { separator = "Code" },
    { label = "Tests", value = kind.tests, checked = kind.tests ~= nil, disabled = not kind.tests and "no code to test" },
    { label = "Editor settings", value = { [".editorconfig"] = "[*]\ninsert_final_newline = true\n" } },
    { separator = "Documents" },
    { label = "Readme", value = { ["README.md"] = "# $name\n" }, checked = true },
    { label = "Changelog", value = { ["CHANGELOG.md"] = "# Changes to $name\n" } },
  })
  local files = {}
  for _, part in ipairs { kind.files, table.unpack(features) } do
    for path, content in pairs(part) do files[path] = content end
  end
  return files
end

command {
  name = "create",
  description = "Starts a project. No file is overwritten",
  params = { param { name = "folder", type = "path", description = "Its last part names the project" } },
  examples = { "create demo" },
  columns = { "file", "result" },
  run = function(args)
    local name = args.folder:match("([^/]*)/*$")
    if not name:find("^%a[%w_-]*$") then return nil, "a project's name is a letter, then letters, digits, - and _", 2 end

    local files, rows = choose_files(), {}
    for path in pairs(files) do table.insert(rows, { file = path }) end
    table.sort(rows, function(a, b) return a.file < b.file end)
    local question = ("Write %d file%s to %s?"):format(#rows, #rows == 1 and "" or "s", args.folder)
    if not shell.confirm(question, { default = true }) then return "Nothing was written." end

    local bar = shell.progress("Writing", #rows)
    for _, row in ipairs(rows) do
      local path = args.folder .. "/" .. row.file
      local created, why = shell.fs.create(path, (files[row.file]:gsub("%$name", name)))
      if not created and not shell.fs.stat(path) then return nil, why end
      row.result = shell.style(created and "@{green created}" or "@{.WARNING kept as it was}")
      bar:inc()
      shell.sleep("60ms") -- Work that takes under 100 ms gets no bar, and this one is here to be seen.
    end
    return rows
  end,
}
