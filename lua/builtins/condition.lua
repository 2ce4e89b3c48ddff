-- Reads the words of `where` as comparisons that `and` and `or` join.

---@class moonshell.Comparison
---@field column string
---@field operator? string Without one, the column stands alone.
---@field value? string
---@field is_joined? boolean The value is a time or a size that was given as several words.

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
    local spelling = typed[at] or text
    local quote = spelling ~= text and spelling:find("['\"]")
    words[at] = { text = text, bare = quote and quote - 1 or #text, is_quoted = quote and true or false }
  end
  return words
end

---The first operator in `text`, with what stands before it and after it. Without one, all of the text is before.
---@param text string
---@return string before
---@return string? operator
---@return string after
local function split(text)
  local at = text:find("[=!<>~]")
  while at do
    for _, operator in ipairs(OPERATORS) do
      if text:sub(at, at + #operator - 1) == operator then return text:sub(1, at - 1), operator, text:sub(at + #operator) end
    end
    at = text:find("[=!<>~]", at + 1)
  end
  return text, nil, ""
end

---The same for a word, in which what is quoted is no operator.
---@param word moonshell.ConditionWord
---@return string before
---@return string? operator
---@return string after
local function split_bare(word)
  local before, operator, after = split(word.text:sub(1, word.bare))
  return before, operator, after .. word.text:sub(word.bare + 1)
end

local function refuse(why, ...) shell.fail(why:format(...), 2) end

-- As many as `1 day 2 hours 30 minutes ago` has.
local MOST_WORDS_OF_A_VALUE = 7

---A time or a size may go on over the words after `words[at]`. Gives the whole value, and the position of its last word.
---@param value string
---@param words moonshell.ConditionWord[]
---@param at integer
---@return string, integer
local function whole_value(value, words, at)
  local longer, last = value, at
  for following = at + 1, at + MOST_WORDS_OF_A_VALUE - 1 do
    local word = words[following]
    if not word or word.text:lower() == "and" or word.text:lower() == "or" then break end
    longer = longer .. " " .. word.text
    if word.text == "ago" or shell.parse("time", longer) or shell.parse("size", longer) then value, last = longer, following end
  end
  return value, last
end

---Reads the comparison that starts at `words[at]`, and gives the position after it.
---@param words moonshell.ConditionWord[]
---@param at integer
---@return moonshell.Comparison, integer
local function comparison_at(words, at)
  local word, following = words[at] --[[@as moonshell.ConditionWord]], words[at + 1]
  local column, operator, value = split_bare(word)
  if operator and column == "" then refuse("a column is missing before '%s'", operator) end
  if not operator and following then
    column, operator, value = split_bare(following)
    -- Other shells make people quote an operator, or the whole comparison.
    if not operator then column, operator, value = split(following.text) end
    if operator and column == "" then
      if value == "" and following.bare == 0 then following.is_quoted = false end
      column, word, at = word.text, following, at + 1
    else
      operator = nil
    end
  end
  if not operator then
    column, operator, value = split(word.text)
    if not operator then return { column = word.text }, at + 1 end
    column, value = column:match("^%s*(.-)%s*$") or "", value:match("^%s*(.-)%s*$") or ""
  end
  if value == "" and not word.is_quoted then
    at = at + 1
    local next_word = words[at]
    if next_word then value = next_word.text else refuse("a value is missing after '%s %s'", column, operator) end
  elseif word.bare == #word.text and value:find("^[=<>~]+$") then
    refuse("'%s%s' is no operator; they are = == != < <= > >= ~ !~", operator, value)
  end
  local whole, last = whole_value(value, words, at)
  return { column = column, operator = operator, value = whole, is_joined = last > at }, last + 1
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
    elseif joint:lower() ~= "and" and comparison.operator then
      refuse("expected 'and' or 'or', not '%s'; a value with spaces needs quotes", joint)
    elseif joint:lower() ~= "and" then
      refuse("expected an operator (= == != < <= > >= ~ !~), 'and' or 'or', not '%s'", joint)
    end
    at = at + 1
    if not words[at] then refuse("a column is missing after '%s'", joint) end
  end
end
