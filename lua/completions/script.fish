# Completion for a moonshell app. The app is asked on each Tab, and its reply is only ever read as data.
function @@FUNCTION@@
    set -l before (commandline -opc | string escape)
    set -l current (commandline -ct)
    @@CALLBACK@@ "$before $current" </dev/null 2>/dev/null
end
complete --command @@PROGRAM@@ --erase
complete --command @@PROGRAM@@ --no-files --keep-order --arguments '(@@FUNCTION@@)'
