//! How a function of the API fails.

use crate::script::app::Sources;
use crate::script::value::{Failure, Fault, describe, status};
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

    /// For a read of the app's files that failed because its bundle is damaged, which is no fault of the script's.
    pub fn if_damaged(sources: &Sources, why: &impl ToString) -> Option<Self> {
        let is_damaged = sources.bundle().is_some_and(|archive| archive.is_damaged());
        is_damaged.then(|| Self::Fail(Failure::new(why.to_string()).with_status(status::NOT_LOADED)))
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
