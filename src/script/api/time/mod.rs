//! The clock, sleeping, tasks, timers and jobs.

pub(super) mod clock;
pub(super) mod jobs;
mod outcome;
pub(super) mod parallel;
pub(super) mod tasks;
