-- The commands that change nothing.
local api = require("lib.api")
local git = require("lib.git")
local notes = require("lib.notes")

command {
  name = "list",
  description = "Lists the releases, newest first",
  effect = "reads",
  examples = { "list | where downloads > 100" },
  columns = { "tag", "state", { name = "created", format = "age" }, "downloads", { name = "url", hidden = true } },
  run = function(_, opts)
    for release in api.connect(opts):releases() do
      local downloads = 0
      for _, asset in ipairs(release.assets or {}) do downloads = downloads + asset.download_count end
      shell.emit {
        tag = release.tag_name,
        state = release.draft and "draft" or "published",
        created = shell.time.parse(release.created_at),
        downloads = downloads,
        url = release.html_url,
      }
    end
  end,
}

command {
  name = "changes",
  description = "Lists the commits since the last release",
  effect = "reads",
  columns = { "commit", "author", { name = "time", format = "age" }, "subject" },
  run = function() return git.commits_since(git.last_release()) end,
}

command {
  name = "notes",
  description = "Shows the notes that the next release would have",
  effect = "reads",
  run = function()
    local previous = git.last_release()
    shell.page(notes.write("Unreleased", previous, git.commits_since(previous)))
  end,
}
