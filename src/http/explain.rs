//! ureq's errors, in words for the user.

use std::io::{self, ErrorKind};

use rustls::{CertificateError, InvalidMessage};
use ureq::Error;

pub(super) fn is_disconnection(error: &Error) -> bool {
    use ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, UnexpectedEof};
    matches!(error, Error::Io(error) if matches!(error.kind(), UnexpectedEof | ConnectionReset | ConnectionAborted | BrokenPipe))
}

pub(super) fn no_response(error: Error) -> String {
    if is_disconnection(&error) { "the server closed the connection without an answer".into() } else { other(error) }
}

pub(super) fn broken_body(error: io::Error) -> String {
    match Error::from(error) {
        Error::Decompress(_, cause) if cause.kind() != ErrorKind::UnexpectedEof => {
            format!("the body is not valid gzip: {cause}")
        }
        error if is_disconnection(&error) || matches!(error, Error::Decompress(..) | Error::BodyStalled) => {
            "the body was cut off before its end".into()
        }
        error => other(error),
    }
}

fn other(error: Error) -> String {
    match error {
        Error::Io(error) => {
            error.get_ref().and_then(|cause| cause.downcast_ref()).map_or_else(|| error.to_string(), tls)
        }
        Error::Rustls(error) => tls(&error),
        Error::Protocol(error) => format!("not valid HTTP: {error}"),
        Error::ConnectProxyFailed(why) => format!("the proxy opened no tunnel: {why}"),
        error => error.to_string(),
    }
}

fn tls(error: &rustls::Error) -> String {
    match error {
        // A signature is bad when a root has the issuer's name, but another key.
        rustls::Error::InvalidCertificate(CertificateError::UnknownIssuer | CertificateError::BadSignature) => {
            "the server's certificate is not signed by a trusted root".into()
        }
        // rustls has no variant for this, and does not export the type that has.
        rustls::Error::InvalidCertificate(CertificateError::Other(cause))
            if format!("{cause:?}").contains("CaUsedAsEndEntity") =>
        {
            "the server's certificate is marked as an authority's; make it with basicConstraints=CA:FALSE".into()
        }
        rustls::Error::InvalidMessage(InvalidMessage::InvalidContentType) => {
            "the server did not answer in TLS; is its URL http://?".into()
        }
        error => format!("TLS failed: {error}"),
    }
}
