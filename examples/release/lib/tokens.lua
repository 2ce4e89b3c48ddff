-- The saved tokens. Each is kept under its server's URL, so that no other server is ever sent it.
local tokens = {}

local function path() return shell.fs.state_folder() .. "/tokens.json" end

local function read_all()
  if not shell.fs.stat(path()) then return {} end
  return shell.json.decode(assert(shell.fs.read(path())))
end

function tokens.get(url) return read_all()[url] end

function tokens.save(url, token)
  local all = read_all()
  all[url] = token
  local saved, why = shell.fs.write(path(), shell.json.encode(all), { private = true })
  if not saved then shell.fail(why) end
end

return tokens
