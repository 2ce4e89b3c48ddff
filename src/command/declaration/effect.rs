//! What a command does to the things that it works on.

use serde::{Deserialize, Serialize};

/// What running a [`Command`](crate::Command) does, as help tells its users.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Effect {
    /// It changes nothing.
    Reads,
    /// It adds or changes something.
    Writes,
    /// It removes or overwrites something for good.
    Destroys,
}

impl Effect {
    pub(crate) const ALL: [Self; 3] = [Self::Reads, Self::Writes, Self::Destroys];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Reads => "reads",
            Self::Writes => "writes",
            Self::Destroys => "destroys",
        }
    }
}
