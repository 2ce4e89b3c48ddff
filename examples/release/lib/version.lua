-- Versions of three numbers, and their tags: 1.2.3 is tagged v1.2.3.
local version = { PARTS = { "major", "minor", "patch" } }

---@return table numbers The major, the minor and the patch.
local function numbers(tag)
  local found = {}
  for digits in tag:gmatch("%d+") do table.insert(found, tonumber(digits)) end
  return found
end

function version.is_tag(text) return text:find("^v%d+%.%d+%.%d+$") ~= nil end

function version.parse_tag(text)
  local tag = "v" .. text:gsub("^v", "")
  if version.is_tag(tag) then return tag end
  return nil, "expected a version such as 1.2.3"
end

function version.parse(text)
  for _, part in ipairs(version.PARTS) do
    if text == part then return part end
  end
  local tag = version.parse_tag(text)
  if tag then return tag end
  return nil, "expected major, minor, patch or a version such as 1.2.3"
end

---@param wanted string What `parse` gave: a tag, or the part to raise.
---@param latest? string
function version.tag(wanted, latest)
  local major, minor, patch = table.unpack(numbers(latest or "v0.0.0"))
  if wanted == "major" then return ("v%d.0.0"):format(major + 1) end
  if wanted == "minor" then return ("v%d.%d.0"):format(major, minor + 1) end
  if wanted == "patch" then return ("v%d.%d.%d"):format(major, minor, patch + 1) end
  return wanted
end

function version.is_newer(tag, other)
  local ours, theirs = numbers(tag), numbers(other)
  for part = 1, 3 do
    if ours[part] ~= theirs[part] then return ours[part] > theirs[part] end
  end
  return false
end

return version
