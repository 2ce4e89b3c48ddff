-- Fills an item's fields into the words that `each` runs, so that each stays one value.
local template = {}

-- Braces around JSON, a Lua table or a count, as in `a{2,3}`, name no column.
local PLACEHOLDER = "{(%d*[^%s%d{}\"'=,:][^{}\"'=,:]*)}"
template.PLACEHOLDER = PLACEHOLDER

---@alias moonshell.FieldReader fun(path: string): string

---A word for `shell.run`.
---@param word string
---@param typed string The word with its quotes.
---@param field moonshell.FieldReader
---@return string|moonshell.DataWord
function template.fill_word(word, typed, field)
  if word:find("^%-") and typed:find("^['\"]") then return { value = (word:gsub(PLACEHOLDER, field)) } end
  if not word:find(PLACEHOLDER) then return word end
  local option, value = word:match("^(%-%-[^{=]+)=(.*)")
  if not option then option, value = word:match("^(%-%w)=?({.*)") end
  return { option = option, value = ((value or word):gsub(PLACEHOLDER, field)) }
end

---Whether a position is surely between two quotes. After an escape or a comment, that depends on the language.
---@param text string
---@param position integer
---@return boolean
local function is_quoted(text, position)
  local at = 1
  while true do
    local opening = text:find("['\"]", at)
    local closing = opening and text:find(text:sub(opening, opening), opening + 1, true)
    if not opening or not closing or opening > position then return false end
    local outside = text:sub(at, opening)
    if outside:find("[#`]") or outside:find("%-%-") or outside:find("/%*") then return false end
    if text:sub(at, math.min(closing, position)):find("\\") then return false end
    if closing > position then return true end
    at = closing + 1
  end
end

local NEEDS_QUOTES = "item %d: {%s} is no number, and in raw text only a number may stand bare; write it in quotes, as '{%s}'"
local LEAVES_QUOTES = "item %d: {%s} holds a quote, a backslash or a control character, so it would not stay one value in "
  .. "raw text; give it to a command that takes it as a parameter"
local MAKES_COMMENT = "item %d: {%s} is negative, and would make '--' in raw text; put a space before it"

---Raw text is in a language that the shell cannot quote for, so it takes only what no language would read as more.
---@param text string
---@param field moonshell.FieldReader
---@param item integer The item's position, for messages.
---@return string|moonshell.DataWord
function template.fill_raw_text(text, field, item)
  local whole = text:match("^" .. PLACEHOLDER .. "$")
  if whole then return { value = field(whole) } end
  return (text:gsub("()" .. PLACEHOLDER, function(start, path)
    local position = math.tointeger(start) or 0
    local value, refusal = field(path), nil
    if is_quoted(text, position) then
      refusal = value:find("['\"\\%c]") and LEAVES_QUOTES
    elseif not (value:find("^%-?%d[%d.eE+-]*$") and tonumber(value) or value == "true" or value == "false") then
      refusal = NEEDS_QUOTES
    elseif value:find("^%-") and text:sub(position - 1, position - 1) == "-" then
      refusal = MAKES_COMMENT
    end
    if refusal then shell.fail(refusal:format(item, path, path), 2) end
    return value
  end))
end

return template
