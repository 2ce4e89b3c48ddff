//! Absolute `http` and `https` URLs. No error repeats one, since it may hold a credential.

use ureq::http::Uri;

use super::encoding::{self, percent_decode, percent_encode};

#[derive(Clone, PartialEq)]
pub(crate) struct Origin {
    pub is_secure: bool,
    /// In lower case. An IPv6 address has its brackets.
    pub host: String,
    pub port: u16,
}

#[derive(Clone)]
pub(crate) struct Url {
    pub origin: Origin,
    path: String,
    query: Option<String>,
}

fn default_port(is_secure: bool) -> u16 {
    if is_secure { 443 } else { 80 }
}

impl Origin {
    fn parse(is_secure: bool, authority: &str) -> Result<Self, &'static str> {
        let (host, port) = match authority.rsplit_once(':').filter(|(_, port)| !port.contains(']')) {
            Some((host, "")) => (host, default_port(is_secure)),
            Some((host, port)) => (host, port.parse().map_err(|_| "has a port that is no number up to 65535")?),
            None => (authority, default_port(is_secure)),
        };
        let is_name =
            !host.is_empty() && host.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._".contains(&byte));
        let in_brackets = host.strip_prefix('[').and_then(|host| host.strip_suffix(']'));
        if !is_name && in_brackets.is_none_or(|address| address.parse::<std::net::Ipv6Addr>().is_err()) {
            return Err("has no valid host name");
        }
        Ok(Self { is_secure, host: host.to_ascii_lowercase(), port })
    }

    /// As the `Host` header has it.
    pub fn authority(&self) -> String {
        if self.port == default_port(self.is_secure) {
            self.host.clone()
        } else {
            format!("{}:{}", self.host, self.port)
        }
    }

    pub fn text(&self) -> String {
        format!("{}://{}", if self.is_secure { "https" } else { "http" }, self.authority())
    }
}

impl Url {
    /// Also gives the `Authorization` that its user and password stand for. The error completes "the URL".
    pub fn parse(text: &[u8]) -> Result<(Self, Option<String>), &'static str> {
        let text = escape(text)?;
        let (is_secure, rest) = match text.split_once("://") {
            Some((scheme, rest)) if scheme.eq_ignore_ascii_case("http") => (false, rest),
            Some((scheme, rest)) if scheme.eq_ignore_ascii_case("https") => (true, rest),
            _ => return Err("must start with http:// or https://"),
        };
        let (authority, target) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
        let (user_info, authority) = authority.rsplit_once('@').unwrap_or(("", authority));
        let authorization = (!user_info.is_empty()).then(|| {
            let (user, password) = user_info.split_once(':').unwrap_or((user_info, ""));
            encoding::basic(&percent_decode(user), &percent_decode(password))
        });
        let (path, query) = split_query(target);
        let path = if path.is_empty() { "/" } else { path }.to_owned();
        Ok((Self { origin: Origin::parse(is_secure, authority)?, path, query }, authorization))
    }

    /// Where a `Location` header leads from here, by RFC 3986.
    pub fn join(&self, location: &[u8]) -> Result<Self, &'static str> {
        let location = escape(location)?;
        let has_scheme = location.split(['/', '?']).next().is_some_and(|start| start.contains(':'));
        if has_scheme {
            return Ok(Self::parse(location.as_bytes())?.0);
        }
        if location.starts_with("//") {
            let scheme = if self.origin.is_secure { "https" } else { "http" };
            return Ok(Self::parse(format!("{scheme}:{location}").as_bytes())?.0);
        }
        let (path, query) = match split_query(&location) {
            ("", query) => (self.path.clone(), query.or(self.query.clone())),
            (path, query) if path.starts_with('/') => (without_dots(path), query),
            (path, query) => {
                let folder = self.path.rsplit_once('/').map_or("", |(folder, _)| folder);
                (without_dots(&format!("{folder}/{path}")), query)
            }
        };
        Ok(Self { origin: self.origin.clone(), path, query })
    }

    pub fn add_query(&mut self, fields: String) {
        self.query = Some(match self.query.take().filter(|query| !query.is_empty()) {
            Some(query) => format!("{query}&{fields}"),
            None => fields,
        });
    }

    /// The same path and query at `origin`.
    fn text_at(&self, origin: &Origin) -> String {
        let query = self.query.as_ref().map(|query| format!("?{query}")).unwrap_or_default();
        format!("{}{}{query}", origin.text(), self.path)
    }

    pub fn text(&self) -> String {
        self.text_at(&self.origin)
    }

    pub fn uri_at(&self, origin: &Origin) -> Result<Uri, String> {
        self.text_at(origin).try_into().map_err(|error| format!("the URL is not valid: {error}"))
    }

    /// For messages: without the query, where keys and signatures often are.
    pub fn shown(&self) -> String {
        format!("{}{}", self.origin.text(), self.path)
    }
}

/// Drops the fragment, and encodes what a URL cannot hold, as a browser does.
fn escape(text: &[u8]) -> Result<String, &'static str> {
    let text = text.trim_ascii().split(|byte| *byte == b'#').next().unwrap_or_default();
    if text.iter().any(u8::is_ascii_control) {
        return Err("holds a line end or another control character");
    }
    Ok(percent_encode(text, |byte| byte.is_ascii_graphic() && !b"\"<>\\^`{|}".contains(&byte)))
}

fn split_query(target: &str) -> (&str, Option<String>) {
    target.split_once('?').map_or((target, None), |(path, query)| (path, Some(query.to_owned())))
}

/// Resolves `.` and `..` in a path that starts with a slash.
fn without_dots(path: &str) -> String {
    let mut kept = Vec::new();
    for segment in path.split('/').skip(1) {
        match segment {
            "." => {}
            ".." => _ = kept.pop(),
            _ => kept.push(segment),
        }
    }
    if path.ends_with("/.") || path.ends_with("/..") {
        kept.push("");
    }
    format!("/{}", kept.join("/"))
}
