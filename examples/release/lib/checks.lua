-- What must hold before a release. A check's function gives what is wrong, or nothing.
local git = require("lib.git")

local checks = {}

local PROJECT_FILE = ".release.toml"
local TIME_LIMIT = "30m"
---@type table<string, boolean?>
local PASSING = { success = true, neutral = true, skipped = true }

local function ci_problem(server, commit)
  local runs = server:call("GET", ("/commits/%s/check-runs"):format(commit), { query = { per_page = 100 } }).check_runs
  for _, run in ipairs(runs) do
    if run.status ~= "completed" then return run.name .. " has not finished" end
    if not PASSING[run.conclusion] then return ("%s: %s"):format(run.name, run.conclusion) end
  end
end

local function program_problem(argv, folder)
  local result, why = shell.exec(argv, { cwd = folder, capture = true, timeout = TIME_LIMIT })
  if not result then return why end
  if result.status == 0 then return nil end
  local said = result.stderr ~= "" and result.stderr or result.stdout or ""
  return ("status %d: %s"):format(result.status, said:sub(-200):match("([^\n]*)\n*$"))
end

local function standard_checks(server, opts)
  local head = git.head()
  local function branch()
    if git.branch() ~= opts.branch then return "HEAD is not on " .. opts.branch end
  end
  local function clean()
    if not git.is_clean() then return "there are uncommitted changes" end
  end
  local function pushed()
    if git.remote_head(opts.remote, opts.branch) ~= head then return ("HEAD is not %s/%s"):format(opts.remote, opts.branch) end
  end
  -- The server knows nothing of a commit that has not been pushed.
  local function ci() return pushed() and "not run on HEAD" or ci_problem(server, head) end
  return {
    { name = "branch", problem = branch },
    { name = "clean", problem = clean },
    { name = "pushed", problem = pushed },
    { name = "ci", problem = ci },
  }
end

---The programs that the project lists under `[checks]`, by name.
local function project_checks()
  local root, list = git.root(), {}
  local path = root .. "/" .. PROJECT_FILE
  if not shell.fs.stat(path) then return list end
  local is_toml, settings = pcall(shell.toml.decode, assert(shell.fs.read(path)))
  if not is_toml then shell.fail(("%s: %s"):format(PROJECT_FILE, settings), 2) end
  for name, argv in pairs(settings.checks or {}) do
    if type(argv) ~= "table" then shell.fail(("%s: %s must be a list of words"):format(PROJECT_FILE, name), 2) end
    table.insert(list, { name = name, problem = function() return program_problem(argv, root) end })
  end
  table.sort(list, function(a, b) return a.name < b.name end)
  return list
end

---Runs all checks side by side and prints their table. If any has failed, the command ends.
function checks.insist(server, opts)
  local all, failed = standard_checks(server, opts), 0
  for _, check in ipairs(project_checks()) do table.insert(all, check) end

  local bar = shell.progress("Checking", #all)
  local rows = shell.parallel(all, function(check)
    local problem = check.problem()
    bar:inc()
    if problem then failed = failed + 1 end
    return { check = check.name, result = shell.style(problem and "@{.ERROR failed}" or "@{green ok}"), problem = problem }
  end)
  bar:finish()

  print(shell.text.show(rows, { "check", "result" }))
  if failed > 0 then shell.fail(("%d of %d checks failed"):format(failed, #all)) end
end

return checks
