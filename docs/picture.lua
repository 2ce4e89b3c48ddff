-- Makes the README's picture from a real session in tmux:
--   cargo build && target/debug/moonshell docs/picture.lua draw > docs/picture.svg
local COLUMNS, ROWS, WIDTH, HEIGHT, MARGIN = 76, 24, 8.4, 19, 14

local NAMES = { "black", "red", "green", "yellow", "blue", "magenta", "cyan", "white" }
local PALETTES = {
  dark = {
    background = "#1b1d23", foreground = "#d8dee9",
    "#1b1d23", "#e06c75", "#98c379", "#e5c07b", "#61afef", "#c678dd", "#56b6c2", "#d8dee9",
  },
  light = {
    background = "#ffffff", foreground = "#24292f",
    "#24292f", "#cf222e", "#116329", "#9a6700", "#0550ae", "#8250df", "#1b7c83", "#6e7781",
  },
}

---What is typed, each with the text that shows that the shell has answered.
local SESSION = {
  { "multiply -v 2 3 7\r", "\n42\n" },
  { "multply 6 7\r", "did you mean" },
  { "subtract 10 four\r", "Usage" },
  { "quiz; history | grep mul\r", "multply 6 7\n[^\n]*\n?Tutor/quiz>" },
  { "score --verbose && s\t", "Sorts lines" },
}

---@param ... string
---@return string
local function tmux(...)
  local result = assert(shell.exec({ "tmux", "-u", "-L", "moonshell-picture", ... }, { capture = true }))
  assert(result.status == 0, result.stderr)
  return result.stdout or ""
end

---@param program string
---@param theme string
---@return string screen with its escape codes
local function record(program, theme)
  local run = 'state=$(mktemp -d); XDG_STATE_HOME=$state "$0" --theme "$1"; rm -r "$state"'
  tmux("new-session", "-d", "-x", tostring(COLUMNS), "-y", tostring(ROWS), "sh", "-c", run, program, theme)
  local _ <close> = setmetatable({}, { __close = function() tmux("send-keys", "C-c", "C-d") end })
  local function await(pattern)
    for _ = 1, 200 do
      if tmux("capture-pane", "-p"):find(pattern) then return shell.sleep(0.1) end
      shell.sleep(0.05)
    end
    shell.fail("the screen never showed " .. pattern)
  end
  await("math>")
  for _, step in ipairs(SESSION) do
    tmux("send-keys", "-l", step[1])
    await(step[2])
  end
  return tmux("capture-pane", "-p", "-e")
end

---@param spec string
---@param palette table
---@return string
local function colour(spec, palette)
  local name = spec:match("fg:([%w-]+)") or ""
  for position, known in ipairs(NAMES) do
    if name == known or name == "bright-" .. known then return palette[position] end
  end
  local index = math.tointeger(name)
  if not index then return palette.foreground end
  if index >= 232 then return "#" .. ("%02x"):format(8 + (index - 232) * 10):rep(3) end
  local function level(step) return step == 0 and 0 or 55 + step * 40 end
  return ("#%02x%02x%02x"):format(level((index - 16) // 36), level((index - 16) // 6 % 6), level((index - 16) % 6))
end

command {
  name = "draw",
  description = "Prints the tour as SVG",
  options = {
    option { long = "program", type = "path", default = "target/debug/moonshell" },
    option { long = "on", choices = { "dark", "light" }, default = "dark" },
  },
  run = function(_, opts)
    local screen, palette = shell.text.from_ansi(record(opts.program, opts.on):gsub("%s+$", "") .. ""), PALETTES[opts.on]
    local rows = select(2, screen:plain():gsub("\n", "")) + 1
    print(('<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%d" font-family="DejaVu Sans Mono, Menlo, monospace"')
      :format(COLUMNS * WIDTH + 2 * MARGIN, rows * HEIGHT + 2 * MARGIN) .. ' font-size="14">')
    print(('<rect width="100%%" height="100%%" rx="8" fill="%s"/>'):format(palette.background))
    local position, row, column = 1, 1, 0
    while position <= #screen do
      local spec, last = screen:style_at(position) or "", position
      local function is_word(at) return screen:sub(at, at):plain():find("%S") and screen:style_at(at) == spec end
      while is_word(position) and is_word(last + 1) do last = last + 1 end
      local word = screen:sub(position, last)
      if is_word(position) then
        print(('<text x="%.1f" y="%d" fill="%s"%s>%s</text>'):format(
          MARGIN + column * WIDTH, MARGIN + row * HEIGHT - 5, colour(spec, palette),
          spec:find("bold") and ' font-weight="bold"' or "",
          (word:plain():gsub("[<>&]", { ["<"] = "&lt;", [">"] = "&gt;", ["&"] = "&amp;" }))))
      end
      position, column = last + 1, column + word:width()
      if word:plain() == "\n" then row, column = row + 1, 0 end
    end
    print("</svg>")
  end,
}
