local STYLES = { directory = "@{.folder %s/}", link = "@{.link %s}" }

---Adds a row for each entry of a folder, and for what is in those.
---@param rows moonshell.Text[]
---@param folder string
---@param indent string
---@param depth integer How many levels are left.
---@param all boolean
local function draw(rows, folder, indent, depth, all)
  local entries = {}
  for _, entry in ipairs(shell.fs.list(folder) or {}) do
    if all or not entry.name:find("^%.") then table.insert(entries, entry) end
  end
  for i, entry in ipairs(entries) do
    local name = shell.style(STYLES[entry.type] or "%s", shell.text.visible(entry.name))
    table.insert(rows, shell.style("@{.HINT %s}%s", indent .. (i < #entries and "├── " or "└── "), name))
    if entry.type == "directory" and depth > 1 then
      draw(rows, entry.path, indent .. (i < #entries and "│   " or "    "), depth - 1, all)
    end
  end
end

command {
  name = "describe",
  description = "Shows a folder as a tree",
  params = { param { name = "folder", type = "path", default = "." } },
  options = {
    option { short = "a", long = "all", description = "Includes hidden files" },
    option { short = "d", long = "depth", type = "integer", min = 1, default = 8, description = "How many levels" },
  },
  run = function(args, opts)
    local readable, why = shell.fs.list(args.folder)
    if not readable then return nil, why end
    local rows = { shell.style("@{.folder %s}", shell.text.visible(args.folder)) }
    draw(rows, args.folder, "", opts.depth, opts.all)
    shell.page(shell.text.join("\n", rows))
  end,
}
