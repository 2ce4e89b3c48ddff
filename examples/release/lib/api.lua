-- A releases API in the manner of GitHub's.
local git = require("lib.git")
local tokens = require("lib.tokens")

local api = {}

local PAGE_SIZE = 100

---@class release.Server
---@field url string
---@field repo string
---@field token string
local Server = {}
Server.__index = Server

---Any answer is returned, and no answer ends the command.
local function send(method, url, token, options)
  options = options or {}
  options.bearer, options.headers = token, { accept = "application/json" }
  local response, why, status = shell.http.request(method, url, options)
  return response or shell.fail(why, status)
end

---Gives what a successful answer holds. Any other ends the command, with the server's reason.
---@return any
local function content(response)
  if response.status == 204 then return nil end
  local is_json, value = pcall(shell.json.decode, response.body)
  if response.ok and is_json then return value end
  if response.ok then shell.fail("the answer is not JSON: is `api` the right URL?") end
  if response.status == 401 then shell.fail("the server refused the token: run `login` with a new one") end
  local reason = is_json and type(value) == "table" and value.message or "no reason given"
  shell.fail(("the server answered %d: %s"):format(response.status, reason))
end

---@param path string What follows the repository's own URL.
---@param options? table
---@return any
function Server:call(method, path, options)
  return content(send(method, ("%s/repos/%s%s"):format(self.url, self.repo, path), self.token, options))
end

---Iterates over the releases, newest first. A page is asked for only when it is reached.
function Server:releases()
  return coroutine.wrap(function()
    for page = 1, math.maxinteger do
      local releases = self:call("GET", "/releases", { query = { per_page = PAGE_SIZE, page = page } })
      for _, release in ipairs(releases) do coroutine.yield(release) end
      if #releases < PAGE_SIZE then return end
    end
  end)
end

---Searches the list, since asking by tag does not find a draft.
---@return table?
function Server:release(tag)
  for release in self:releases() do
    if release.tag_name == tag then return release end
  end
end

---There is no default, so that a token goes only to a server that its owner has named.
function api.url(opts)
  if not opts.api then shell.fail('no server is set: put api = "URL" in ~/.config/release/config.toml, or give --api', 2) end
  return (opts.api:gsub("/+$", ""))
end

---@return release.Server
function api.connect(opts)
  local url = api.url(opts)
  local token = opts.token or tokens.get(url) or shell.fail("no token: run `login`, or set RELEASE_TOKEN", 2)
  local path = opts.repo or git.remote_url(opts.remote):gsub("/+$", ""):gsub("%.git$", "")
  local repo = path:match("[%w._-]+/[%w._-]+$") or shell.fail("cannot tell the repository's name: give --repo OWNER/NAME", 2)
  return setmetatable({ url = url, repo = repo, token = token }, Server)
end

---Saves the token if the server knows it, and gives the name of its user.
function api.login(url, token)
  local user = content(send("GET", url .. "/user", token))
  tokens.save(url, token)
  return user.login
end

return api
