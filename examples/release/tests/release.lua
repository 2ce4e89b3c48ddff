local API = "http://127.0.0.1:1/api"
local ENV = { RELEASE_API = API, RELEASE_TOKEN = "s3cret" }

---Stands in for a repository that is ready for a release, and for its server. A test changes the answers that it is about.
---@return any
local function project(t)
  local world = { changed = {}, requests = {} }
  world.git = {
    ["rev-parse HEAD"] = "c0ffee\n",
    ["rev-parse --show-toplevel"] = t.folder .. "\n",
    ["branch --show-current"] = "main\n",
    ["remote get-url"] = "git@example.com:acme/rocket.git\n",
    ["ls-remote --"] = "c0ffee\trefs/heads/main\n",
    ["tag --merged"] = "v2.0.0-rc1\nv1.10.0\nv1.9.0\n",
    ["log --no-merges"] = "c0ffee\tAnn\t1700000000\tSave 100% of $date\n",
  }
  world.server = {
    ["GET /user"] = { json = { login = "ann" } },
    ["GET /releases"] = { json = { { id = 7, tag_name = "v1.9.0", created_at = "2023-11-14T22:13:20Z" } } },
    ["GET /commits/c0ffee/check-runs"] = { json = { check_runs = { { status = "completed", conclusion = "success" } } } },
    ["POST /releases"] = { status = 201, json = { html_url = "the release's page" } },
  }
  t.fake_exec(function(argv)
    if argv[1] ~= "git" then return { status = 101, stderr = "compiling\n2 tests failed\n" } end
    if argv[2] == "push" or argv[3] == "--annotate" then table.insert(world.changed, argv[2]) end
    return { status = 0, stdout = world.git[argv[2] .. " " .. argv[3]] or "" }
  end)
  t.fake_http(function(request)
    local route = request.method .. " " .. request.url:sub(#API + 1):gsub("^/repos/acme/rocket", ""):gsub("%?.*", "")
    if request.method ~= "GET" then table.insert(world.changed, route) end
    world.requests[route] = request
    return world.server[route] or { status = 404, json = { message = "Not Found" } }
  end)
  function world.run(line, ...) return t.run(line, { env = ENV, answers = { ... } }) end
  return world
end

test("publishes the next version, with notes", function(t)
  local world = project(t)
  t.equal(world.run("publish minor", true).value, "the release's page")
  t.equal(world.changed, { "tag", "push", "POST /releases" })
  local request = world.requests["POST /releases"]
  local release = shell.json.decode(request.body)
  t.equal({ request.headers.authorization, release.tag_name, release.draft }, { "Bearer s3cret", "v1.11.0", false })
  t.contains(release.body, "Changes since v1.10.0:\n\n- Save 100% of $date (Ann, c0ffee)\n")
end)

test("changes nothing without a yes", function(t)
  local world = project(t)
  t.contains(world.run("publish patch", false).errors, "nothing was published")
  t.equal(world.changed, {})
end)

test("shows every check that fails, and changes nothing", function(t)
  local world = project(t)
  world.git["status --porcelain"] = " M main.c\n"
  world.server["GET /commits/c0ffee/check-runs"] = { json = { check_runs = { { name = "linux", status = "queued" } } } }
  shell.fs.write(t.folder .. "/.release.toml", '[checks]\ntests = ["make", "test"]\n')
  local outcome = world.run("publish patch", true)
  t.contains(outcome.output, "there are uncommitted changes")
  t.contains(outcome.output, "linux has not finished")
  t.contains(outcome.output, "status 101: 2 tests failed")
  t.contains(outcome.errors, "3 of 5 checks failed")
  t.equal(world.changed, {})
end)

test("refuses a version that is malformed, old, taken or empty", function(t)
  local world = project(t)
  t.equal(world.run("publish 1.2").status, 2)
  t.contains(world.run("publish 1.9.5").errors, "v1.9.5 is older than v1.10.0")
  world.git["tag --list"], world.git["rev-parse v1.9.0^{commit}"] = "v1.9.0\n", "decade\n"
  t.contains(world.run("publish 1.9.0").errors, "already the tag of another commit")
  world.git["tag --list"], world.git["log --no-merges"] = "", ""
  t.contains(world.run("publish major").errors, "nothing has changed since v1.10.0")
  t.equal(world.changed, {})
end)

test("lists the releases as records", function(t)
  local world = project(t)
  local assets = { { download_count = 3 }, { download_count = 4 } }
  world.server["GET /releases"] = { json = { { tag_name = "v1.10.0", created_at = "2023-11-14T22:13:20Z", assets = assets } } }
  t.equal(world.run("list").value, { { tag = "v1.10.0", state = "published", created = 1700000000, downloads = 7 } })
end)

test("reads a further page after a full one", function(t)
  local function page(count)
    local releases = {}
    for index = 1, count do releases[index] = { tag_name = "v1.0." .. index, created_at = "2023-11-14T22:13:20Z" } end
    return { json = releases }
  end
  t.fake_http(function(request) return page(request.url:find("[?&]page=1") and 100 or 5) end)
  t.equal(t.run("list --repo acme/rocket | count", { env = ENV }).value, 105)
end)

test("withdraws a release, and completes its tag", function(t)
  local world = project(t)
  world.server["DELETE /releases/7"] = { status = 204 }
  t.equal(t.complete("withdraw v1.9"), { "v1.9.0" })
  t.contains(world.run("withdraw 1.8.0", true).errors, "acme/rocket has no release v1.8.0")
  t.equal(world.run("withdraw 1.9.0", true).value, "Deleted v1.9.0")
  t.equal(world.changed, { "DELETE /releases/7" })
end)

test("a saved token goes only to the server that accepted it", function(t)
  local world = project(t)
  local function run(line, ...) return t.run(line, { env = { RELEASE_API = API, RELEASE_TOKEN = false }, answers = { ... } }) end
  t.equal(run("login", "saved").value, "Logged in as ann")
  world.server["GET /user"] = { status = 401 }
  t.contains(run("login", "wrong").errors, "refused the token")
  t.equal(run("list").status, 0)
  t.equal(world.requests["GET /releases"].headers.authorization, "Bearer saved")
  t.contains(run("list --api http://127.0.0.1:2").errors, "no token")
end)
