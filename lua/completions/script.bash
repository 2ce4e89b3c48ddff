# Completion for a moonshell app. The app is asked on each Tab, and its reply is only ever read as data.
@@FUNCTION@@() {
  local spacing candidate
  COMPREPLY=()
  {
    IFS= read -r spacing
    while IFS= read -r candidate; do COMPREPLY+=("$candidate"); done
  } < <(@@CALLBACK@@ "${COMP_LINE:0:${COMP_POINT-0}}" "${2-}" "${COMP_TYPE-9}" </dev/null 2>/dev/null)
  if [[ $spacing == nospace ]]; then compopt -o nospace 2>/dev/null; fi
  return 0
}
complete -F @@FUNCTION@@ @@PROGRAM@@
