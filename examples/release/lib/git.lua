-- The repository in the working folder. A git that fails ends the command with its own message.
local version = require("lib.version")

local git = {}

---@return string output
local function run(...)
  local result = assert(shell.exec({ "git", ... }, { capture = true, check = true }))
  return ((result.stdout or ""):gsub("\n$", ""))
end

function git.root() return run("rev-parse", "--show-toplevel") end

function git.head() return run("rev-parse", "HEAD") end

---Empty when HEAD is detached.
function git.branch() return run("branch", "--show-current") end

function git.is_clean() return run("status", "--porcelain") == "" end

function git.remote_url(remote) return run("remote", "get-url", "--", remote) end

---Asks the remote itself, since what was last fetched may be stale.
function git.remote_head(remote, branch) return run("ls-remote", "--", remote, "refs/heads/" .. branch):match("^%x+") end

---Gives `nil` if there is no such tag.
function git.commit_of(tag)
  if run("tag", "--list", tag) ~= "" then return run("rev-parse", tag .. "^{commit}") end
end

---The tags such as v1.2.3 that lead up to HEAD, newest first.
function git.releases()
  local tags = {}
  for tag in run("tag", "--merged", "HEAD", "--sort=-version:refname"):gmatch("[^\n]+") do
    if version.is_tag(tag) then table.insert(tags, tag) end
  end
  return tags
end

---@param except? string
---@return string?
function git.last_release(except)
  for _, tag in ipairs(git.releases()) do
    if tag ~= except then return tag end
  end
end

---@param tag? string Without one, the whole history.
function git.commits_since(tag)
  local commits, range = {}, tag and tag .. "..HEAD" or "HEAD"
  for line in shell.stream { "git", "log", "--no-merges", "--no-show-signature", "--format=%h%x09%an%x09%ct%x09%s", range } do
    local commit, author, time, subject = line:match("^(.-)\t(.-)\t(%d+)\t(.*)$")
    table.insert(commits, { commit = commit, author = author, time = tonumber(time), subject = subject })
  end
  return commits
end

---Without `--cleanup`, git would take the headings of the notes for comments.
function git.tag(tag, commit, message) run("tag", "--annotate", "--cleanup=whitespace", "--message", message, tag, commit) end

---Its output is not captured, so git has the terminal if it needs to ask for a password.
function git.push(remote, tag)
  assert(shell.exec({ "git", "push", "--quiet", "--", remote, "refs/tags/" .. tag }, { check = true }))
end

return git
