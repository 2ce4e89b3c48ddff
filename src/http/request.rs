//! What is to be sent, and how a redirect changes it.

use std::path::PathBuf;

use ureq::http::{HeaderMap, HeaderName, HeaderValue, Method, header};

use super::encoding;
use super::response::Response;
use super::url::Url;

const MOST_REDIRECTS: usize = 10;

/// A header with one of these in its name is taken for a credential, as `X-Api-Key` and `Private-Token` are.
const CREDENTIAL_WORDS: [&str; 6] = ["auth", "cookie", "key", "password", "secret", "token"];

pub(crate) struct Request {
    pub(super) method: Method,
    pub(super) url: Url,
    pub(super) headers: HeaderMap,
    pub body: Option<Vec<u8>>,
    /// A file of the roots to trust, in place of the system's.
    pub roots: Option<PathBuf>,
    /// The file that a successful response's body goes to.
    pub output: Option<PathBuf>,
    redirects: usize,
}

impl Request {
    pub fn new(method: &str, url: &[u8]) -> Result<Self, String> {
        let method = Method::from_bytes(method.to_ascii_uppercase().as_bytes())
            .map_err(|_| "the method must be one word, such as GET")?;
        let (url, authorization) = Url::parse(url).map_err(|why| format!("the URL {why}"))?;
        let headers = HeaderMap::new();
        let mut request = Self { method, url, headers, body: None, roots: None, output: None, redirects: 0 };
        if let Some(authorization) = authorization {
            request.set_header(b"authorization", &[authorization])?;
        }
        Ok(request)
    }

    pub fn method(&self) -> &str {
        self.method.as_str()
    }

    pub fn url(&self) -> String {
        self.url.text()
    }

    pub fn headers(&self) -> Vec<(&str, Vec<u8>)> {
        super::response::joined(&self.headers)
    }

    /// How messages name it.
    pub fn shown(&self) -> String {
        format!("{} {}", self.method, self.url.shown())
    }

    pub fn add_query(&mut self, fields: &[(Vec<u8>, Vec<u8>)]) {
        if !fields.is_empty() {
            self.url.add_query(encoding::fields(fields));
        }
    }

    /// Replaces the header with one line for each value.
    pub fn set_header(&mut self, name: &[u8], values: &[impl AsRef<[u8]>]) -> Result<(), String> {
        // The name is not repeated: it may be a whole header, value and all.
        let name = HeaderName::from_bytes(name)
            .map_err(|_| "a header's name cannot be empty, or hold a line end, a space or a colon")?;
        self.headers.remove(&name);
        for value in values {
            let mut value = HeaderValue::from_bytes(value.as_ref())
                .map_err(|_| format!("the header '{name}' holds a line end or another control character"))?;
            value.set_sensitive(is_credential(&name));
            self.headers.try_append(&name, value).map_err(|_| "there are too many headers")?;
        }
        Ok(())
    }

    pub fn set_bearer(&mut self, token: &[u8]) -> Result<(), String> {
        self.set_header(b"authorization", &[[b"Bearer ", token].concat()])
    }

    pub fn set_basic(&mut self, user: &[u8], password: &[u8]) -> Result<(), String> {
        self.set_header(b"authorization", &[encoding::basic(user, password)])
    }

    pub fn set_json(&mut self, json: String) -> Result<(), String> {
        self.body = Some(json.into());
        self.set_header(b"content-type", &["application/json"])
    }

    pub fn set_form(&mut self, fields: &[(Vec<u8>, Vec<u8>)]) -> Result<(), String> {
        self.body = Some(encoding::fields(fields).into());
        self.set_header(b"content-type", &["application/x-www-form-urlencoded"])
    }

    /// Becomes the request that `response` redirects to. False if it is no redirect.
    ///
    /// ureq's own redirects cannot send a body again, and keep or drop credentials by other rules than the origin's.
    pub fn follow(&mut self, response: &Response) -> Result<bool, String> {
        let status = response.status.as_u16();
        let (301..=303 | 307 | 308, Some(location)) = (status, response.headers.get(header::LOCATION)) else {
            return Ok(false);
        };
        if self.redirects == MOST_REDIRECTS {
            return Err(format!("more than {MOST_REDIRECTS} redirects"));
        }
        self.redirects += 1;
        let url = self.url.join(location.as_bytes()).map_err(|why| format!("the URL of a redirect {why}"))?;
        if url.origin != self.url.origin {
            self.remove_headers(|name| is_credential(name) || name == header::HOST);
        }
        self.url = url;
        if (status == 303 && self.method != Method::HEAD) || (status < 303 && self.method == Method::POST) {
            (self.method, self.body) = (Method::GET, None);
            self.remove_headers(|name| name.as_str().starts_with("content-") || name == header::TRANSFER_ENCODING);
        }
        Ok(true)
    }

    fn remove_headers(&mut self, is_unwanted: impl Fn(&HeaderName) -> bool) {
        let unwanted: Vec<_> = self.headers.keys().filter(|name| is_unwanted(name)).cloned().collect();
        for name in unwanted {
            self.headers.remove(name);
        }
    }
}

fn is_credential(name: &HeaderName) -> bool {
    CREDENTIAL_WORDS.iter().any(|word| name.as_str().contains(word))
}
