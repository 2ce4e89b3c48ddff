-- The commands that may change files, the repository or the server.
local api = require("lib.api")
local checks = require("lib.checks")
local git = require("lib.git")
local notes = require("lib.notes")
local version = require("lib.version")

command {
  name = "check",
  description = "Runs the checks that a release has to pass",
  effect = "writes", -- A project's own checks may build it.
  run = function(_, opts) checks.insist(api.connect(opts), opts) end,
}

command {
  name = "publish",
  description = "Checks HEAD, tags it, and publishes a release",
  effect = "writes",
  params = {
    param { name = "version", parse = version.parse, complete = version.PARTS, description = "1.2.3, or the part to raise" },
  },
  options = {
    option { long = "draft", description = "Makes the release a draft. The tag is still pushed" },
    option { short = "e", long = "edit", description = "Opens the notes in your editor first" },
  },
  examples = { "publish minor", "publish 2.0.0 --edit" },
  run = function(args, opts)
    local server, head, latest = api.connect(opts), git.head(), git.last_release()
    local tag = version.tag(args.version, latest)
    -- A run that failed after tagging has left its tag on HEAD, and this one goes on from there.
    local tagged = git.commit_of(tag)
    if tagged and tagged ~= head then return nil, tag .. " is already the tag of another commit" end
    local previous = git.last_release(tag)
    if previous and not version.is_newer(tag, previous) then return nil, ("%s is older than %s"):format(tag, previous) end
    local commits = git.commits_since(previous)
    if #commits == 0 then return nil, "nothing has changed since " .. previous end
    if server:release(tag) then return nil, tag .. " already has a release" end

    checks.insist(server, opts)
    local text = notes.write(tag, previous, commits)
    if opts.edit then
      local edited, why, status = shell.edit(text, { suffix = ".md" })
      if not edited then return nil, why, status end
      text = edited
    end
    print("\n" .. text)
    if not shell.confirm(("Publish %s of %s?"):format(tag, server.repo)) then return nil, "nothing was published" end

    if not tagged then git.tag(tag, head, text) end
    shell.log.info(("tagged %s; if the rest fails, `publish %s` tries it again"):format(tag, tag))
    git.push(opts.remote, tag)
    local release = { tag_name = tag, name = tag, body = text, draft = opts.draft }
    return shell.text.visible(server:call("POST", "/releases", { json = release }).html_url)
  end,
}

command {
  name = "withdraw",
  description = "Deletes a release and its files. Its tag stays",
  effect = "destroys",
  params = { param { name = "tag", parse = version.parse_tag, complete = git.releases } },
  run = function(args, opts)
    local server = api.connect(opts)
    local release = server:release(args.tag)
    if not release then return nil, ("%s has no release %s"):format(server.repo, args.tag) end
    if not shell.confirm(("Delete %s of %s?"):format(args.tag, server.repo)) then return nil, "nothing was deleted" end
    server:call("DELETE", ("/releases/%d"):format(release.id))
    return "Deleted " .. args.tag
  end,
}

command {
  name = "login",
  description = "Tries a token, and saves it where only you can read it",
  effect = "writes",
  run = function(_, opts)
    local url = api.url(opts)
    return "Logged in as " .. shell.text.visible(api.login(url, opts.token or shell.ask("Token:", { secret = true })))
  end,
}
