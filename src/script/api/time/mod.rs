//! Sleeping, tasks, timers and jobs.

pub(super) mod jobs;
pub(super) mod parallel;
pub(super) mod tasks;
