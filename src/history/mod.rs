//! Command history: the entries in memory, the file that several shells share, and `!` expansion.

mod entries;
mod expansion;
mod follower;
mod format;
mod handle;
mod journal;
mod lookup;
#[cfg(feature = "remote")]
mod mirror;
mod settings;
#[cfg(test)]
mod tests;
mod transfer;

pub use entries::Entry;
pub use handle::History;
#[cfg(feature = "remote")]
pub(crate) use mirror::Mark;
pub(crate) use settings::Settings;
