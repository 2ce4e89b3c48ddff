---@meta
-- Reading, writing and finding files, and the app's own.

---@class (exact) moonshell.WriteOptions
---@field public private? boolean Only its owner can read the file, from the start.

---@class (exact) moonshell.RemoveOptions
---@field recursive? boolean Also removes a folder that is not empty.

---A file's exact bytes, up to 256 MiB.
---@param path string
---@return string?
---@return string? why
---@return integer? status
function shell.fs.read(path) end

---Replaces a file atomically. It makes folders, follows a link and keeps the mode.
---@param path string
---@param content string
---@param options? moonshell.WriteOptions
---@return true?
---@return string? why
---@return integer? status
function shell.fs.write(path, content, options) end

---The paths that match, sorted. `**` crosses folders.
---@param pattern string
---@return string[]
function shell.fs.glob(pattern) end

---Makes a folder and its parents. It may be there already.
---@param path string
---@return true?
---@return string? why
---@return integer? status
function shell.fs.make_folder(path) end

---Removes a file, a link or a folder. It never follows a link.
---@param path string
---@param options? moonshell.RemoveOptions
---@return true?
---@return string? why
---@return integer? status
function shell.fs.remove(path, options) end

---The bytes of one of the app's own files, on disk or compiled in. It works in the sandbox.
---@param name string A path inside the app's folder.
---@return string?
---@return string? why
---@return integer? status
function shell.resource(name) end
