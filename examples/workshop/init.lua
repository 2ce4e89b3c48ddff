-- A project workshop. Start it with `moonshell examples/workshop`.
app {
  name = "Workshop",
  description = "Starts projects, and shows what is in them",
  banner = shell.style("Try @{.COMMAND create demo}, and then @{.COMMAND describe demo}."),
  styles = { folder = "bold,.PATH", link = "italic,.OPTION" },
}
