-- Makes the standard library start programs as `shell.exec` does.

-- The standard one blocks every session, and no cancel can stop it.
rawset(os, "execute", function(line)
  if line == nil then return true end
  local status = assert(shell.exec { "/bin/sh", "-c", line }).status
  return status == 0 or nil, "exit", status
end)
