-- Reads the words of `where` as comparisons that `and` and `or` join.

---@class moonshell.Comparison
---@field column string
---@field operator? string Without one, the column stands alone.
---@field value? string

-- Longer ones come before their prefixes.
local OPERATORS = { "==", "!=", "!~", "<=", ">=", "=", "<", ">", "~" }

---@class moonshell.ConditionWord
---@field text string
---@field bare integer How many of its first bytes stand before any quote.
---@field is_quoted boolean It has quotes, so it may stand for the empty text.

---@param texts string[]
---@param typed string[]
---@return moonshell.ConditionWord[]
local function words_of(texts, typed)
  local words = {}
  for at, text in ipairs(texts) do
    local quote = (typed[at] or text) ~= text and typed[at]:find("['\"]")
    words[at] = { text = text, bare = quote and quote - 1 or #text, is_quoted = quote and true or false }
  end
  return words
end

---The first operator in `text`, with what stands before it and after it.
---@param text string
---@return string? before
---@return string? operator
---@return string? after
local function split(text)
  for at in text:gmatch("()[=!<>~]") do
    for _, operator in ipairs(OPERATORS) do
      if text:sub(at, at + #operator - 1) == operator then return text:sub(1, at - 1), operator, text:sub(at + #operator) end
    end
  end
end

---The same for a word, in which what is quoted is no operator.
---@param word? moonshell.ConditionWord
local function split_bare(word)
  if not word then return end
  local before, operator, after = split(word.text:sub(1, word.bare))
  if operator then return before, operator, after .. word.text:sub(word.bare + 1) end
end

local function refuse(why, ...) shell.fail(why:format(...), 2) end

---Reads the comparison that starts at `words[at]`, and gives the position after it.
---@param words moonshell.ConditionWord[]
---@param at integer
---@return moonshell.Comparison, integer
local function comparison_at(words, at)
  local column, operator, value = split_bare(words[at])
  if column == "" then refuse("a column is missing before '%s'", operator) end
  if not operator then
    local following = words[at + 1]
    column, operator, value = split_bare(following)
    -- Other shells make people quote an operator, or the whole comparison.
    if following and not operator then column, operator, value = split(following.text) end
    if column == "" then
      column, at = words[at].text, at + 1
      if value == "" and following.bare == 0 then following.is_quoted = false end
    else
      column, operator, value = split(words[at].text)
      if not operator then return { column = words[at].text }, at + 1 end
      column, value = column:match("^%s*(.-)%s*$"), value:match("^%s*(.-)%s*$")
    end
  end
  if value == "" and not words[at].is_quoted then
    at = at + 1
    if not words[at] then refuse("a value is missing after '%s %s'", column, operator) end
    value = words[at].text
  elseif words[at].bare == #words[at].text and value:find("^[=<>~]+$") then
    refuse("'%s%s' is no operator; they are = == != < <= > >= ~ !~", operator, value)
  end
  if words[at + 1] and words[at + 1].text == "ago" then value, at = value .. " ago", at + 1 end
  return { column = column, operator = operator, value = value }, at + 1
end

---@param texts string[]
---@param typed string[] The same words with their quotes.
---@return moonshell.Comparison[][] alternatives Each holds if all of its comparisons do.
return function(texts, typed)
  local words, alternatives, at = words_of(texts, typed), { {} }, 1
  while true do
    local comparison
    comparison, at = comparison_at(words, at)
    table.insert(alternatives[#alternatives], comparison)
    if not words[at] then return alternatives end
    local joint = words[at].text
    if joint:lower() == "or" then
      alternatives[#alternatives + 1] = {}
    elseif joint:find("^>") then
      refuse("'>' makes no file after where; pass the records on first, as in '| csv > FILE'")
    elseif joint:lower() ~= "and" then
      local expected = comparison.operator and "'and' or 'or'" or "an operator (= == != < <= > >= ~ !~), 'and' or 'or'"
      refuse("expected %s, not '%s'", expected, joint)
    end
    at = at + 1
    if not words[at] then refuse("a column is missing after '%s'", joint) end
  end
end
