---@meta
-- shell.http.

---@class moonshell.shell.http
shell.http = {}

---@class (exact) moonshell.HttpOptions
---@field query? table<string, string|number|boolean|(string|number|boolean)[]> Added to the URL. A list repeats its name.
---@field headers? table<string, string|number|string[]>
---@field bearer? string A token, for the `Authorization` header.
---@field basic? string[]|{ user: string, password: string }
---@field json? any Sent as JSON.
---@field form? table<string, string|number|boolean|(string|number|boolean)[]> Sent as a form.
---@field body? string Sent as it is.
---@field timeout? number|string For the whole request: 30 seconds unless given. Status 124.
---@field check? boolean No answer, or a status other than 2xx, ends the command.
---@field output? string A file that the body of a 2xx response replaces, once it is whole.
---@field ca? string A PEM file of the roots to trust, in place of the system's.

---@class moonshell.HttpResponse
---@field status integer
---@field ok boolean Whether the status is 2xx.
---@field url string Where the redirects led.
---@field headers table<string, string> By their names in lower case.
---@field body string Empty if it went to `output`.
local HttpResponse = {}

---Decodes the body. Raises if it is not JSON.
---@return any
function HttpResponse:json() end

---@class (exact) moonshell.HttpRequest
---@field method string
---@field url string With the query.
---@field headers table<string, string> By their names in lower case.
---@field body string

---@class (exact) moonshell.HttpAnswer
---@field status? integer 200 unless given.
---@field headers? table<string, string>
---@field body? string
---@field json? any In place of `body`.

---Sends a GET. Any status is a response; no answer is a failure.
---@param url string
---@param options? moonshell.HttpOptions
---@return moonshell.HttpResponse?, string? why, integer? status
function shell.http.get(url, options) end

---Sends a POST. Any status is a response; no answer is a failure.
---@param url string
---@param options? moonshell.HttpOptions
---@return moonshell.HttpResponse?, string? why, integer? status
function shell.http.post(url, options) end

---Sends a PUT. Any status is a response; no answer is a failure.
---@param url string
---@param options? moonshell.HttpOptions
---@return moonshell.HttpResponse?, string? why, integer? status
function shell.http.put(url, options) end

---Sends a PATCH. Any status is a response; no answer is a failure.
---@param url string
---@param options? moonshell.HttpOptions
---@return moonshell.HttpResponse?, string? why, integer? status
function shell.http.patch(url, options) end

---Sends a DELETE. Any status is a response; no answer is a failure.
---@param url string
---@param options? moonshell.HttpOptions
---@return moonshell.HttpResponse?, string? why, integer? status
function shell.http.delete(url, options) end

---Sends a request with any method. Any status is a response; no answer is a failure.
---@param method string
---@param url string
---@param options? moonshell.HttpOptions
---@return moonshell.HttpResponse?, string? why, integer? status
function shell.http.request(method, url, options) end
