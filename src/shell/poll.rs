//! Running a shell from the host's own loop.

use std::any::Any;
use std::time::{Duration, Instant};

use super::Shell;
use crate::engine::with_deep_stack;
use crate::script;

/// What [`Shell::poll`] tells the host's loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tick {
    /// How soon `poll` is needed again: zero if work is left, `None` if only something from outside can bring any.
    pub next: Option<Duration>,
    /// The status to exit with, once the shell has ended.
    pub ended: Option<i32>,
}

impl Shell {
    /// Runs the work that is ready, starts no more once `budget` is spent, and never sleeps.
    ///
    /// A script is not interrupted at the end of the budget. One that runs on without waiting until the
    /// [hard limit](crate::Builder::hard_limit) is cancelled with status 124.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// let app = r#"command { name = "nap", run = function() shell.sleep(0.01) return "awake" end }"#;
    /// let mut shell = moonshell::Shell::builder().source("app.lua", app).build()?;
    /// let mut pending = shell.submit("nap");
    /// let outcome = loop {
    ///     let tick = shell.poll(Duration::from_millis(2));
    ///     match pending.try_take() {
    ///         Some(outcome) => break outcome,
    ///         None => std::thread::sleep(tick.next.unwrap_or_default()),
    ///     }
    /// };
    /// assert_eq!(outcome.output(), "awake\n");
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    pub fn poll(&mut self, budget: Duration) -> Tick {
        self.engine.start(&self.handle.session);
        let (executor, interrupter) = (&self.engine.runtime.executor, &self.engine.runtime.interrupter);
        if executor.idle_for() == Some(Duration::ZERO) {
            let began = Instant::now();
            // The first alarm cancels, and the second cuts the cleanup short.
            let alarms =
                [1, 2].map(|times| interrupter.limit(budget.saturating_add(self.hard_limit.saturating_mul(times))));
            with_deep_stack(|| while executor.step() && began.elapsed() < budget {});
            drop(alarms);
            interrupter.take_overrun();
        }
        let next = executor.idle_for();
        Tick { next, ended: self.engine.ended().map(|status| self.conclude(status)) }
    }

    /// Like [`poll`](Self::poll), lending `state` to [`Call::state`](crate::Call::state) and to
    /// [`state_function`](crate::Builder::state_function)s meanwhile.
    pub fn poll_with<S: Any>(&mut self, state: &mut S, budget: Duration) -> Tick {
        self.lend(state, |shell| shell.poll(budget))
    }

    /// Lends `state` while `work` runs, so that completers, prompts and `available` checks can use it during
    /// [`complete`](Self::complete), [`prompt`](Self::prompt), [`help`](Self::help) and any other call.
    ///
    /// ```
    /// let app = r#"app { prompt = function() return host.level() .. "> " end }"#;
    /// let mut shell = moonshell::Shell::builder()
    ///     .source("app.lua", app)
    ///     .state_function("level", |level: &mut u32, ()| Ok(*level))
    ///     .build()?;
    /// assert_eq!(shell.lend(&mut 7_u32, |shell| shell.prompt()).plain(), "7> ");
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    pub fn lend<S: Any, T>(&mut self, state: &mut S, work: impl FnOnce(&mut Self) -> T) -> T {
        script::lend_state(&self.engine.runtime.clone(), state, || work(self))
    }
}
