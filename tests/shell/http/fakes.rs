//! `t.fake_http`.

use super::app;
use super::server::Server;

#[test]
fn a_fake_stands_in_for_the_server() {
    let server = Server::saying("real");
    let app = app(
        &server,
        "local response = http.post(url, { query = { a = 1 }, json = { 2 }, bearer = 't', check = true, output = args.words[1] })
        return response.body",
    );
    app.write(
        "tests/fakes.lua",
        r#"test("request", function(t)
          t.fake_http(function(r) return { json = { r.method, r.url:match("/%?.*"), r.headers.authorization, r.body } } end)
          t.equal(t.run("go").value, '["POST","/?a=1","Bearer t","[2]"]')
        end)
        test("check", function(t)
          t.fake_http(function() return { status = 503 } end)
          t.contains(t.run("go").errors, "503 Service Unavailable")
          t.fake_http(function() return nil, "timed out", 124 end)
          t.equal(t.run("go").status, 124)
          t.fake_http(function() return { staus = 200 } end)
          t.contains(t.run("go").errors, "did you mean 'status'?")
        end)
        test("redirect and output", function(t)
          t.fake_http(function(r) return r.method == "POST" and { status = 303, headers = { Location = "/b" } } or { body = "b" } end)
          t.run { "go", t.folder .. "/file" }
          t.equal(io.open(t.folder .. "/file"):read("a"), "b")
        end)"#,
    );
    app.run(&["test", "app.lua"]).says("3 passed");
    assert_eq!(server.opened(), 0);
}

#[test]
fn a_check_that_fails_in_a_fake_fails_the_test() {
    let app = app(&Server::saying("real"), "http.get(url, { check = true })");
    app.write(
        "tests/fakes.lua",
        r#"test("wrong method", function(t)
          t.fake_http(function(request) t.equal(request.method, "POST") return { status = 500 } end)
          t.equal(t.run("go").status, 1)
        end)
        test("caught", function(t) t.equal(pcall(t.equal, 1, 2), false) end)"#,
    );
    let ran = app.run(&["test", "app.lua"]);
    let parts = [r#"inside a line of t.run: expected "POST", got "GET""#, "1 passed, 1 failed"];
    assert!(ran.status == Some(1) && parts.iter().all(|part| ran.stdout.contains(part)), "{ran:?}");
}
