//! What a server answered.

use ureq::http::{HeaderMap, HeaderName, HeaderValue, StatusCode, header};

pub(crate) struct Response {
    pub(super) status: StatusCode,
    pub(super) headers: HeaderMap,
    /// Where it came from, after any redirects.
    pub url: String,
    /// Empty if it went to a file.
    pub body: Vec<u8>,
}

impl Response {
    /// One that no server sent.
    pub fn new(status: u16, url: String) -> Option<Self> {
        Some(Self { status: StatusCode::from_u16(status).ok()?, headers: HeaderMap::new(), url, body: Vec::new() })
    }

    /// `None` if no header could have that name or that value.
    pub fn set_header(&mut self, name: &[u8], value: &[u8]) -> Option<()> {
        let (name, value) = (HeaderName::from_bytes(name).ok()?, HeaderValue::from_bytes(value).ok()?);
        self.headers.try_insert(name, value).ok().map(drop)
    }

    pub fn status(&self) -> u16 {
        self.status.as_u16()
    }

    pub fn is_ok(&self) -> bool {
        self.status.is_success()
    }

    /// Such as `404 Not Found`.
    pub fn shown_status(&self) -> String {
        let reason = self.status.canonical_reason().map(|reason| format!(" {reason}"));
        format!("{}{}", self.status(), reason.unwrap_or_default())
    }

    pub fn headers(&self) -> Vec<(&str, Vec<u8>)> {
        joined(&self.headers)
    }
}

/// Each name once, with all its values. A cookie may hold a comma, so those get a line each.
pub(super) fn joined(headers: &HeaderMap) -> Vec<(&str, Vec<u8>)> {
    let join = |name: &HeaderName| {
        let values: Vec<_> = headers.get_all(name).iter().map(HeaderValue::as_bytes).collect();
        values.join(if name == header::SET_COOKIE { "\n" } else { ", " }.as_bytes())
    };
    headers.keys().map(|name| (name.as_str(), join(name))).collect()
}
