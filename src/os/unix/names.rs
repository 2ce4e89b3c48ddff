//! File names and environment values as bytes, which on Unix is what they are.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};

pub(crate) fn to_bytes(name: &OsStr) -> &[u8] {
    name.as_bytes()
}

pub(crate) fn from_bytes(bytes: Vec<u8>) -> OsString {
    OsString::from_vec(bytes)
}

pub(crate) fn is_same_variable(a: &OsStr, b: &OsStr) -> bool {
    a == b
}
