//! Where a redirect leads, and what goes along.

use super::go;
use super::server::{Server, reply};

/// Answers `…?STATUS=LOCATION` with that redirect.
fn redirector() -> Server {
    Server::new(|asked, peer| match asked.target.split_once('?').and_then(|(_, query)| query.split_once('=')) {
        Some((status, location)) => reply(peer, status.parse().unwrap(), &format!("Location: {location}\r\n"), "moved"),
        None => reply(peer, 200, "", format!("{} {} {}", asked.method, asked.target, asked.body)),
    })
}

#[test]
fn the_status_decides_on_the_method_and_the_body() {
    let server = redirector();
    go(
        &server,
        "for _, query in ipairs { '302=/c', '303=c', '307=../c', '308=' .. url:sub(6) .. '/c' } do
          print(http.post(url .. '/a/b?' .. query, { body = 'x' }).body)
        end",
    )
    .prints("GET /c \nGET /a/c \nPOST /c x\nPOST /c x\n");
    assert_eq!(server.opened(), 1);
}

#[test]
fn credentials_stay_with_their_origin() {
    for (url, authorization) in
        [("url", "bearer = 't'"), ("url", "basic = { 'a', 'b' }"), ("url:gsub('//', '//a:b@')", "")]
    {
        let (home, away) = (redirector(), redirector());
        let path = format!("/?302=/?302={}/", away.url);
        let options =
            format!("{{ headers = {{ Cookie = 'c', ['X-Api-Key'] = 'k', ['X-Trace'] = '1' }}, {authorization} }}");
        go(&home, &format!("print(http.get({url} .. '{path}', {options}).url)")).prints(&format!("{}/\n", away.url));
        for name in ["authorization", "cookie", "x-api-key"] {
            assert!(home.asked()[1].header(name).is_some() && away.asked()[0].header(name).is_none(), "{name}");
        }
        assert_eq!(away.asked()[0].header("x-trace"), Some("1"));
    }
}

#[test]
fn ten_are_followed() {
    let server = redirector();
    go(&server, "print(http.get(url .. ('/?302='):rep(10) .. '/end').body)").prints("GET /end \n");
    go(&server, "return http.get(url .. ('/?302='):rep(11) .. '/end')").fails(1, "more than 10 redirects");
    go(&server, "return http.get(url .. '/?302=file:///a')").fails(1, "the URL of a redirect must start with http");
}
