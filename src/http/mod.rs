//! An HTTP client over ureq, whose requests can be stopped at any point.
//!
//! A [`Request`] is built and checked, and [`Client::start`] gives it a thread. There `exchange` follows its redirects
//! and reads the body, over the sockets of `connection`. Dropping the [`Transfer`] stops all that.

mod agents;
mod client;
mod connection;
mod encoding;
mod exchange;
mod explain;
mod forwarding;
mod proxy;
mod request;
mod response;
mod url;
mod watch;

pub(crate) use client::{Client, Transfer};
pub(crate) use request::Request;
pub(crate) use response::Response;
#[cfg(fuzzing)]
pub(crate) use url::Url;
