//! Tests of the product from outside: the binary through pipes, terminals and sockets, and the library's public API.
#![cfg(feature = "cli")]

mod support;

mod terminal;
mod words;
