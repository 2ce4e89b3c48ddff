//! The engine's side of a session: where its output goes, what it can be asked, and how it looks.
//!
//! Nothing here knows Lua or touches a terminal. All that a user sees leaves as events through an [`Outbox`].

mod failed_tasks;
mod input;
mod loan;
mod log;
mod outbox;
mod progress;
mod queries;
mod questions;
mod sessions;
mod state;
mod theme;

pub(crate) use failed_tasks::{FailedTasks, TaskFailure};
pub(crate) use loan::InputLoan;
pub use log::LogLevel;
pub(crate) use outbox::Outbox;
pub(crate) use progress::Progress;
pub(crate) use questions::{Answer, Asker, pick_by_name, yes_or_no};
pub(crate) use sessions::Sessions;
pub(crate) use state::{Chunk, GivenAnswers, HeldLines, Last, Session, SessionKind};
pub(crate) use theme::{LoadedTheme, ThemeSource};
