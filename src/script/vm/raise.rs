//! How a function of the API fails.

use crate::script::value::{Failure, Fault, describe};
use crate::task::Reason;

pub(in crate::script) enum Raise {
    /// The script's mistake: it gets the caller's file and line.
    Error(String),
    /// A failure that is the user's to read as it is.
    Fail(Failure),
    Cancel(Reason),
}

impl Raise {
    pub fn fail(message: impl Into<String>) -> Self {
        Self::Fail(Failure::new(message))
    }
}

impl From<String> for Raise {
    fn from(message: String) -> Self {
        Self::Error(message)
    }
}

impl From<mlua::Error> for Raise {
    fn from(error: mlua::Error) -> Self {
        Self::Error(describe(&error))
    }
}

impl From<Reason> for Raise {
    fn from(reason: Reason) -> Self {
        Self::Cancel(reason)
    }
}

impl From<Fault> for Raise {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Failed(failure) => Self::Fail(failure),
            Fault::Cancelled(reason) => Self::Cancel(reason),
        }
    }
}
