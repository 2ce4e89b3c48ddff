//! What the threads of the terminal front have in common.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use parking_lot::{Mutex, MutexGuard};

use super::inbox::Inbox;
use super::screen::Screen;
use crate::front::stdio::Lifecycle;
use crate::link::{Facts, Request};
use crate::os::terminal::Waker;
use crate::os::unblock::BlockingThread;

/// Whoever needs both locks takes the screen's first.
pub(super) struct TerminalState {
    pub lifecycle: Arc<Lifecycle>,
    /// As they were at the start.
    pub facts: Facts,
    /// Wakes the thread that reads keys, unless it is inside the line editor.
    pub waker: Waker,
    /// The thread that reads keys.
    pub reader: BlockingThread,
    requests: AtomicU64,
    inbox: Mutex<Inbox>,
    screen: Mutex<Screen>,
}

impl TerminalState {
    /// What a command is read against now.
    pub fn vocabulary(&self) -> crate::command::Vocabulary {
        self.inbox().prompt.as_ref().map(|prompt| prompt.vocabulary.clone()).unwrap_or_default()
    }

    pub fn new(lifecycle: Arc<Lifecycle>, facts: Facts, has_prompt: bool) -> io::Result<Self> {
        let screen = Mutex::new(Screen::new(lifecycle.clone(), &facts));
        let inbox = Mutex::new(Inbox::new(has_prompt));
        Ok(Self {
            lifecycle,
            facts,
            waker: Waker::new()?,
            reader: BlockingThread::default(),
            requests: AtomicU64::new(1),
            inbox,
            screen,
        })
    }

    pub fn inbox(&self) -> MutexGuard<'_, Inbox> {
        self.inbox.lock()
    }

    pub fn screen(&self) -> MutexGuard<'_, Screen> {
        self.screen.lock()
    }

    /// Gives up if a blocked write holds the screen, so that the thread stays free for a signal that ends the run.
    pub fn screen_if_free(&self) -> Option<MutexGuard<'_, Screen>> {
        self.screen.try_lock_for(Duration::from_secs(1))
    }

    pub fn next_id(&self) -> u64 {
        self.requests.fetch_add(1, Ordering::Relaxed)
    }

    pub fn send(&self, request: Request) {
        self.lifecycle.link.send(request);
    }

    /// Changes the inbox, and has the thread that reads keys look at it.
    pub fn post(&self, change: impl FnOnce(&mut Inbox)) {
        let mut inbox = self.inbox();
        change(&mut inbox);
        let must_yield = inbox.must_yield();
        drop(inbox);
        if must_yield {
            let mut screen = self.screen();
            // The thread may have dealt with the change by now, and be back in the editor.
            if self.inbox().must_yield() {
                screen.stop_editor();
            }
        }
        self.waker.wake();
    }
}
