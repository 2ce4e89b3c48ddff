//! What is sent, and what a script gets back.

use super::server::{Server, hang_up, reply};
use super::{app, go};

#[test]
fn options_make_the_request() {
    let server = Server::saying("");
    go(
        &server,
        "http.post(url .. '/a b?x=1#part', { query = { q = 'x&y é', n = { 1, 2 } }, bearer = 't', json = { n = 1 } })
        http.put(url, { form = { a = 'b c', on = true }, basic = { 'ann', 'pw' }, headers = { ['X-N'] = 5 } })
        http.delete((url:gsub('//', '//ann:p%%77@')), { body = 'raw' })
        http.patch(url) http.request('propfind', url)",
    )
    .prints("");
    let asked = server.asked();
    let sent: Vec<_> = asked.iter().map(|asked| format!("{} {} {}", asked.method, asked.target, asked.body)).collect();
    let post = r#"POST /a%20b?x=1&n=1&n=2&q=x%26y%20%C3%A9 {"n":1}"#;
    assert_eq!(sent, [post, "PUT / a=b%20c&on=true", "DELETE / raw", "PATCH / ", "PROPFIND / "]);
    let authorizations: Vec<_> = asked.iter().filter_map(|asked| asked.header("authorization")).collect();
    assert_eq!(authorizations, ["Bearer t", "Basic YW5uOnB3", "Basic YW5uOnB3"]);
    assert_eq!(asked[0].header("content-type"), Some("application/json"));
    assert_eq!((asked[1].header("x-n"), asked[3].header("content-length")), (Some("5"), Some("0")));
}

#[test]
fn a_range_and_a_head_ask_for_no_compression() {
    let server = Server::saying("");
    go(&server, "http.get(url) http.get(url, { headers = { Range = 'bytes=0-4' } }) http.request('HEAD', url)")
        .prints("");
    let asked = server.asked();
    let encodings: Vec<_> = asked.iter().filter_map(|asked| asked.header("accept-encoding")).collect();
    assert_eq!(encodings, ["gzip", "identity", "identity"]);
}

#[test]
#[cfg(unix)]
fn a_download_waits_for_the_reader_of_a_pipe() {
    go(
        &Server::saying("hello"),
        "shell.exec { 'mkfifo', 'pipe' }
        print(select(3, http.get(url, { output = 'pipe', timeout = 0.1 })))
        shell.exec { 'mkfifo', 'late' }
        local reader = shell.after(0.1, shell.fs.read, 'late')
        assert(http.get(url, { output = 'late' }))
        return reader:wait()",
    )
    .prints("124\nhello\n");
}

#[test]
fn any_status_is_a_response_unless_checked() {
    let server = Server::new(|_, peer| reply(peer, 404, "X-A: 1\r\nX-A: 2\r\n", r#"{"why":"gone"}"#));
    go(
        &server,
        "local r = http.get(url) print(r.status, r.ok, r.headers['x-a'], r:json().why) http.get(url, { check = true })",
    )
    .after("404\tfalse\t1, 2\tgone\n")
    .fails(1, &format!("GET {}/: the server answered 404 Not Found", server.url));
}

#[test]
fn mistakes_are_refused_before_anything_is_sent() {
    let server = Server::saying("");
    for (arguments, error) in [
        (r"url, { headers = { a = 'hunter2\r\nb: c' } }", "the header 'a' holds a line end"),
        (r"url, { headers = { ['a: hunter2\n'] = 'b' } }", "a header's name"),
        (r"url, { bearer = 'hunter2\n' }", "the header 'authorization' holds a line end"),
        (r"url .. '/hunter2\r\nb'", "the URL holds a line end"),
        ("'ftp://ann:hunter2@127.0.0.1'", "must start with http://"),
        ("'http://ann:hunter2/@127.0.0.1'", "has a port that is no number"),
        ("url, { json = 1, body = '' }", "either 'json' or 'body'"),
        ("url, { querry = {} }", "did you mean 'query'?"),
        ("url, { basic = { 'ann' } }", "'basic' has a password that must be a string"),
        ("url, { timeout = 'soon' }", "'timeout' is not a duration"),
    ] {
        go(&server, &format!("return http.get({arguments})")).fails(1, error).omits("hunter2");
    }
    app(&server, "http.get(url)")
        .run(&["--sandbox", "app.lua", "go"])
        .fails(1, "shell.http.get is blocked by the sandbox");
    assert_eq!(server.opened(), 0);
}

#[test]
fn no_answer_names_its_cause_and_no_credential() {
    let get = "return http.get(url:gsub('//', '//ann:hunter2@') .. '?key=hunter2', { bearer = 'hunter2' })";
    go(&Server::sending(""), get).fails(1, "closed the connection without an answer").omits("hunter2");
    go(&Server::sending("SSH-2.0\r\n\r\n"), get).fails(1, "not valid HTTP").omits("hunter2");
}

#[test]
fn parallel_requests_share_connections() {
    let server = Server::new(|asked, peer| reply(peer, 200, "", &asked.target[1..]));
    go(
        &server,
        "local numbers = {} for i = 1, 200 do numbers[i] = i end
        local bodies = shell.parallel(numbers, function(n) return http.get(url .. '/' .. n).body end, { limit = 4 })
        print(table.concat(bodies, ' ') == table.concat(numbers, ' '))",
    )
    .prints("true\n");
    assert!(server.opened() <= 4, "{} connections", server.opened());
}

#[test]
fn only_a_request_that_is_safe_to_repeat_is_sent_again_on_a_new_connection() {
    let server = Server::new(|asked, peer| if asked.target == "/drop" { hang_up() } else { reply(peer, 200, "", "") });
    go(&server, "http.get(url) http.get(url .. '/drop') http.get(url) http.post(url .. '/drop')").prints("");
    let dropped = server.asked().into_iter().filter(|asked| asked.target == "/drop");
    assert_eq!(dropped.map(|asked| asked.method).collect::<Vec<_>>(), ["GET", "GET", "POST"]);
}
