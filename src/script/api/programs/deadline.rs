//! A program's `timeout`.

use std::time::Duration;

use super::order::Invocation;
use crate::script::context::Context;
use crate::script::value::Fault;
use crate::task::{Alarm, Cancel, Reason};

/// How long a program has between SIGTERM and SIGKILL when its script is waiting to go on.
pub(super) const SHORT_GRACE: Duration = Duration::from_millis(75);

pub(super) struct Deadline {
    /// To run the program in.
    pub context: Context,
    outer: Cancel,
    /// What to say once the alarms have rung.
    limit: Option<(String, [Alarm; 2])>,
}

impl Deadline {
    pub fn start(outer: &Context, invocation: &Invocation) -> Self {
        let cancel = outer.cancel.child();
        let limit = invocation.timeout.map(|time| {
            let alarms = [cancel.time_out_after(time), cancel.cut_off_after(time.saturating_add(SHORT_GRACE))];
            (format!("{} timed out after {time:?}", invocation.argv[0]), alarms)
        });
        Self { context: outer.with_cancel(cancel), outer: outer.cancel.clone(), limit }
    }

    /// Makes a failure of the cancel that this has caused.
    pub fn explain(&self, fault: Fault) -> Fault {
        match (&fault, &self.limit) {
            (Fault::Cancelled(Reason::Timeout), Some((message, _))) if self.outer.reason().is_none() => {
                Fault::new(fault.status(), message)
            }
            _ => fault,
        }
    }
}
