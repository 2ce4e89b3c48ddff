//! How text is written inside a URL or a header.

use std::fmt::Write;

use base64::prelude::{BASE64_STANDARD, Engine};

/// Writes `%XX` for each byte that is not kept.
pub(super) fn percent_encode(bytes: &[u8], keep: impl Fn(u8) -> bool) -> String {
    let mut encoded = String::with_capacity(bytes.len());
    for &byte in bytes {
        match keep(byte) {
            true => encoded.push(byte.into()),
            false => _ = write!(encoded, "%{byte:02X}"),
        }
    }
    encoded
}

pub(super) fn percent_decode(text: &str) -> Vec<u8> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let (mut decoded, mut rest) = (Vec::new(), text.as_bytes());
    while let [first, after @ ..] = rest {
        if let (b'%', [high, low, after @ ..]) = (first, after)
            && let (Some(high), Some(low)) = (digit(high), digit(low))
        {
            decoded.push((high * 16 + low) as u8);
            rest = after;
        } else {
            decoded.push(*first);
            rest = after;
        }
    }
    decoded
}

/// `a=1&b=2`, for a query or a form.
pub(super) fn fields(pairs: &[(Vec<u8>, Vec<u8>)]) -> String {
    let encode = |bytes| percent_encode(bytes, |byte| byte.is_ascii_alphanumeric() || b"-._~".contains(&byte));
    let fields: Vec<_> = pairs.iter().map(|(name, value)| format!("{}={}", encode(name), encode(value))).collect();
    fields.join("&")
}

/// The value of an `Authorization` header.
pub(super) fn basic(user: &[u8], password: &[u8]) -> String {
    format!("Basic {}", BASE64_STANDARD.encode([user, b":", password].concat()))
}
