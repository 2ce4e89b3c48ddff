//! The ways that a call can go wrong, and the message of a Lua error.

use std::error::Error;

use crate::task::Reason;

/// The statuses that the shell itself gives.
pub(crate) mod status {
    pub const FAILED: i32 = 1;
    pub const USAGE: i32 = 2;
    pub const NOT_LOADED: i32 = 3;
    pub const UNAVAILABLE: i32 = 126;
    pub const UNKNOWN: i32 = 127;
}

/// Why a command or a host function failed: a message for the user, and an exit status.
///
/// Any error, `String` or `&str` converts into one with status 1, so `?` works in handlers.
///
/// ```
/// use moonshell::Failure;
///
/// let failure = Failure::new("no such player").with_status(4);
/// assert_eq!((failure.message(), failure.status()), ("no such player", 4));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub(crate) status: i32,
    pub(crate) message: String,
    pub(crate) traceback: Option<String>,
    /// Shown under the message, for a usage error.
    pub(crate) usage: Option<Box<crate::text::Text>>,
    /// The user has seen it already, and only its status travels on.
    pub(crate) reported: bool,
}

impl Failure {
    /// A failure with status 1.
    pub fn new(message: impl Into<String>) -> Self {
        Self { status: status::FAILED, message: message.into(), traceback: None, usage: None, reported: false }
    }

    /// The same failure with another status. One outside 1 to 255 counts as 1, since no failed process could exit with it.
    #[must_use]
    pub fn with_status(self, status: i32) -> Self {
        Self { status: if (1..=255).contains(&status) { status } else { status::FAILED }, ..self }
    }

    /// The exit status.
    pub fn status(&self) -> i32 {
        self.status
    }

    /// The message for the user.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl<E: Into<Box<dyn Error>>> From<E> for Failure {
    fn from(error: E) -> Self {
        let error = error.into();
        let mut message = error.to_string();
        for cause in std::iter::successors(error.source(), |cause| (*cause).source()).map(ToString::to_string) {
            if !message.contains(&cause) {
                message = format!("{message}: {cause}");
            }
        }
        Self::new(message)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Fault {
    Failed(Failure),
    Cancelled(Reason),
}

impl Fault {
    pub fn new(status: i32, message: impl Into<String>) -> Self {
        Self::Failed(Failure::new(message).with_status(status))
    }

    pub fn status(&self) -> i32 {
        match self {
            Self::Failed(failure) => failure.status,
            Self::Cancelled(reason) => reason.status(),
        }
    }

    pub fn message(&self) -> &str {
        match self {
            Self::Failed(failure) => &failure.message,
            Self::Cancelled(Reason::Timeout) => "timed out",
            Self::Cancelled(Reason::Exit(_)) => "exited",
            Self::Cancelled(_) => "cancelled",
        }
    }

    /// Changes a failure, and leaves a cancel as it is.
    pub fn map(self, change: impl FnOnce(Failure) -> Failure) -> Self {
        match self {
            Self::Failed(failure) => Self::Failed(change(failure)),
            cancelled => cancelled,
        }
    }
}

impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self::Failed(Failure::new(message))
    }
}

impl From<Reason> for Fault {
    fn from(reason: Reason) -> Self {
        Self::Cancelled(reason)
    }
}

impl From<mlua::Error> for Fault {
    fn from(error: mlua::Error) -> Self {
        describe(&error).into()
    }
}

/// An mlua error's own message, without the wrapping and the traceback.
pub(in crate::script) fn describe(error: &mlua::Error) -> String {
    match error {
        mlua::Error::CallbackError { cause, .. } => describe(cause),
        mlua::Error::RuntimeError(message)
        | mlua::Error::MemoryError(message)
        | mlua::Error::SyntaxError { message, .. } => {
            message.split("\nstack traceback:").next().unwrap_or_default().to_owned()
        }
        other => other.to_string(),
    }
}

pub(in crate::script) fn describe_panic(payload: &(dyn std::any::Any + Send)) -> String {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    format!("the host panicked: {}", text.unwrap_or("no message"))
}
