local notes = {}

---Fills in the template. It is read as a resource, so that it is found in a bundle too.
---@param previous? string
function notes.write(title, previous, commits)
  local lines = {}
  for index, commit in ipairs(commits) do
    lines[index] = ("- %s (%s, %s)"):format(shell.text.visible(commit.subject), shell.text.visible(commit.author), commit.commit)
  end
  local fields = {
    title = title,
    date = shell.time.format(shell.time.now(), "%Y-%m-%d"),
    previous = previous or "the first commit",
    changes = table.concat(lines, "\n"),
  }
  return (assert(shell.resource("notes.md")):gsub("%$(%a+)", fields))
end

return notes
