#compdef @@PROGRAM@@
# Completion for a moonshell app. The app is asked on each Tab, and its reply is only ever read as data.
@@FUNCTION@@() {
  local spacing word shown typed="${(j: :)words[1,CURRENT-1]} $QIPREFIX$IPREFIX$PREFIX"
  local -a reply whole whole_shown partial partial_shown layout
  reply=(${(f)"$(@@CALLBACK@@ "$typed" </dev/null 2>/dev/null)"})
  # What is typed already stays as it is: a tilde must not get quoted.
  compset -P 1 '--[^=]##='
  compset -P 1 '\~/'
  for spacing word shown in "${reply[@]}"; do
    if [[ $spacing == space ]]; then
      whole+=("${word#"$IPREFIX"}") whole_shown+=("$shown")
    else
      partial+=("${word#"$IPREFIX"}") partial_shown+=("$shown")
    fi
    [[ $shown == *'  -- '* ]] && layout=(-l)
  done
  compadd -V moonshell -M 'm:{a-zA-Z}={A-Za-z}' $layout -d partial_shown -S '' -a partial
  compadd -V moonshell -M 'm:{a-zA-Z}={A-Za-z}' $layout -d whole_shown -a whole
  (( compstate[nmatches] ))
}
(( $+functions[compdef] )) || { autoload -Uz compinit && compinit -i }
compdef @@FUNCTION@@ @@PROGRAM@@
# As a file in $fpath, this is first read in the middle of a completion.
if [[ ${zsh_eval_context[-1]} == loadautofunc ]]; then @@FUNCTION@@ "$@"; fi
