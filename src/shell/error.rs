//! What can go wrong outside a command.

/// Why a shell could not be built, reloaded or run. A command's failure is an [`Outcome`](crate::Outcome) instead.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The app did not load. The message names the file and the line.
    #[error("{0}")]
    Load(String),
    /// A limit was reached. The message names it.
    #[error("{0}")]
    Limit(String),
    /// A socket or a thread could not be made.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}
