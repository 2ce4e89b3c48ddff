//! Plain requests through a proxy, which wants the whole URL in the request line.
//!
//! ureq writes only the path there, and would ask for a tunnel, which most proxies grant only to port 443.

use std::cell::Cell;

use ureq::Error;
use ureq::unversioned::transport::{Buffers, ConnectionDetails, Connector, NextTimeout, Transport};

thread_local! {
    static ORIGIN: Cell<Option<String>> = const { Cell::new(None) };
}

/// Puts `origin` before the path of the next request that this thread sends.
pub(super) fn set_origin(origin: Option<String>) {
    ORIGIN.set(origin);
}

#[derive(Debug)]
pub(super) struct Forwarding;

impl<In: Transport> Connector<In> for Forwarding {
    type Out = Forwarded<In>;

    fn connect(&self, _: &ConnectionDetails, inner: Option<In>) -> Result<Option<Self::Out>, Error> {
        Ok(inner.map(Forwarded))
    }
}

#[derive(Debug)]
pub(super) struct Forwarded<T>(T);

impl<T: Transport> Transport for Forwarded<T> {
    fn buffers(&mut self) -> &mut dyn Buffers {
        self.0.buffers()
    }

    fn transmit_output(&mut self, amount: usize, timeout: NextTimeout) -> Result<(), Error> {
        let Some(origin) = ORIGIN.take() else { return self.0.transmit_output(amount, timeout) };
        let buffer = self.buffers().output();
        let (capacity, head) = (buffer.len(), &buffer[..amount]);
        let (method, rest) = head.split_at(head.iter().position(|byte| *byte == b'/').unwrap_or(0));
        for part in [method, origin.as_bytes(), rest].concat().chunks(capacity) {
            self.buffers().output()[..part.len()].copy_from_slice(part);
            self.0.transmit_output(part.len(), timeout)?;
        }
        Ok(())
    }

    fn await_input(&mut self, timeout: NextTimeout) -> Result<bool, Error> {
        self.0.await_input(timeout)
    }

    fn is_open(&mut self) -> bool {
        self.0.is_open()
    }

    fn is_tls(&self) -> bool {
        self.0.is_tls()
    }
}
