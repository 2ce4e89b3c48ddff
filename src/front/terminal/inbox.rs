//! What the other threads leave for the one that reads keys.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::command::Completions;
use crate::link::{Draft, Ending, Prompt, Query};

#[derive(Default)]
pub(super) struct Inbox {
    pub phase: Phase,
    pub prompt: Option<Arc<Prompt>>,
    pub tasks: VecDeque<Task>,
    /// The query that has the keyboard.
    pub serving: Option<u64>,
    pub withdrawn: bool,
    /// The queries of programs that wait while a question of the command that feeds them is served.
    pub set_aside: Vec<u64>,
    /// Input that waits for its program or pager.
    pub chunks: Vec<FeedChunk>,
    /// The pager is to be drawn again when a chunk comes.
    pub pager_waits: bool,
    /// The process has been stopped, and may have been continued in the background.
    pub was_stopped: bool,
    /// A program has the terminal, and gets the keyboard's signals too.
    pub program_runs: bool,
    /// SIGINT has arrived.
    pub interrupted: bool,
    /// The size, the theme or the prompt has changed, or another job has had the screen.
    pub stale: bool,
    pub completed: Option<(u64, Completions)>,
    pub ending: Option<Ending>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Phase {
    /// The next prompt is on its way.
    #[default]
    Due,
    Ready,
    Running,
    /// A key's handler is at work on the request with this id.
    Bound(u64),
    Edited(Draft),
    /// No prompt will follow: the run is the only one, or the session is closing.
    Last,
}

/// A `Query::Feed` and its id.
pub(super) struct FeedChunk {
    pub id: u64,
    pub feed: u64,
    pub data: String,
}

pub(super) enum Task {
    Query(u64, Query),
    EndRaw,
}

impl Task {
    pub fn query_id(&self) -> Option<u64> {
        if let Self::Query(id, _) = self { Some(*id) } else { None }
    }
}

impl Inbox {
    pub fn new(has_prompt: bool) -> Self {
        Self { phase: if has_prompt { Phase::Due } else { Phase::Last }, ..Self::default() }
    }

    pub fn set_prompt(&mut self, prompt: Prompt) {
        self.prompt = Some(Arc::new(prompt));
        if self.phase == Phase::Due {
            self.phase = Phase::Ready;
        }
    }

    /// Whether whatever reads keys now has to stop.
    pub fn must_yield(&self) -> bool {
        let displaced = match self.serving {
            Some(_) => self.withdrawn,
            None => self.phase == Phase::Ready && !self.tasks.is_empty(),
        };
        displaced || self.interrupted || self.ending.is_some()
    }

    pub fn withdraw(&mut self, id: u64) {
        self.tasks.retain(|task| !matches!(task, Task::Query(queued, _) if *queued == id));
        self.set_aside.retain(|waiting| *waiting != id);
        self.chunks.retain(|chunk| chunk.id != id);
        self.withdrawn |= self.serving == Some(id);
    }
}
