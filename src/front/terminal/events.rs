//! The thread that receives events: it writes output itself, and leaves whatever needs keys in the inbox.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use super::TerminalState;
use super::inbox::{FeedChunk, Inbox, Phase, Task};
use super::progress::Progress;
use crate::front::stdio::{self, Pace, Reader};
use crate::link::{Done, Ending, Event, Query, Stream};

pub(super) fn run(shared: &Arc<TerminalState>) {
    let lifecycle = &shared.lifecycle;
    let mut end = EndOnDrop { shared, ending: Ending::Lost };
    let _registration = lifecycle.writer.register();
    let (mut reader, mut pace) = (Reader::new(lifecycle.link.clone()), Pace::default());
    let progress = Progress::new(shared.clone());
    let on_screen = [Stream::Stdout, Stream::Stderr].map(|stream| shared.screen().shows(stream));
    end.ending = loop {
        let Some(event) = lifecycle.link.receive() else { break lifecycle.lost() };
        let pause = pace.after(&event);
        match event {
            Event::Output { stream, bytes } if on_screen[stream as usize] => show(shared, &bytes),
            Event::Output { stream, bytes } => stdio::write(lifecycle, stream, &bytes),
            Event::Done { done, .. } => end_run(shared, &done),
            Event::Prompt(prompt) => refresh(shared, |inbox| inbox.set_prompt(prompt)),
            Event::Theme(theme) => {
                shared.screen().theme = theme;
                refresh(shared, |_| {});
            }
            Event::Completed { id, completions } => shared.post(|inbox| inbox.completed = Some((id, completions))),
            Event::Edited { id, draft } => shared.post(|inbox| {
                if inbox.phase == Phase::Bound(id) {
                    inbox.phase = Phase::Edited(draft);
                }
            }),
            Event::Query { id, query: Query::Input { bytes } } => reader.ask(id, bytes),
            Event::Query { id, query: Query::Feed { feed, data } } => {
                shared.post(|inbox| {
                    inbox.chunks.push(FeedChunk { id, feed, data });
                    inbox.stale |= inbox.pager_waits;
                });
            }
            Event::Query { id, query } => shared.post(|inbox| inbox.tasks.push_back(Task::Query(id, query))),
            Event::Withdraw { id } => {
                reader.withdraw(id);
                shared.post(|inbox| inbox.withdraw(id));
                await_withdrawal(shared, id);
            }
            Event::RawEnd => shared.post(|inbox| inbox.tasks.push_back(Task::EndRaw)),
            Event::Progress(bar) => progress.update(bar),
            Event::ProgressEnd { id } => progress.end(id),
            Event::Status(status) => shared.screen().set_status(status),
            Event::Bell => shared.screen().beep(),
            Event::ClearScreen => shared.screen().clear(),
            Event::Tools(_) => {}
            Event::Stuck { status } => break Ending::Stuck(status),
            Event::Closed { status } => break lifecycle.closed(status),
        }
        pause.take();
    };
}

/// For the thread that reads keys, while it waits for a prompt: it takes the events of a quick command by itself.
pub(super) fn intercept_until_prompt(shared: &TerminalState) {
    shared.lifecycle.link.intercept(&mut |event| {
        match event {
            Event::Output { stream, bytes } if shared.screen().shows(stream) => show(shared, &bytes),
            Event::Done { done, .. } => end_run(shared, &done),
            Event::Prompt(prompt) => shared.inbox().set_prompt(prompt),
            Event::Theme(theme) => shared.screen().theme = theme,
            other => return ControlFlow::Break(Some(other)),
        }
        if shared.inbox().phase == Phase::Ready { ControlFlow::Break(None) } else { ControlFlow::Continue(()) }
    });
}

fn end_run(shared: &TerminalState, done: &Done) {
    let mut inbox = shared.inbox();
    if done.exit || inbox.phase == Phase::Last {
        inbox.phase = Phase::Last;
        shared.lifecycle.close(done.status, done.exit);
    } else {
        inbox.phase = Phase::Due;
    }
}

/// While too much is held back nothing is received, so the engine makes whoever prints wait.
fn show(shared: &TerminalState, bytes: &[u8]) {
    let mut screen = shared.screen();
    screen.print(bytes);
    while screen.is_backed_up() && !shared.lifecycle.is_terminating() {
        screen.room.clone().wait_for(&mut screen, Duration::from_millis(200));
    }
}

/// Output goes above a question that is still open, but what follows a withdrawal belongs after it.
fn await_withdrawal(shared: &TerminalState, id: u64) {
    // The editor cannot be stopped in the middle of a key sequence.
    let deadline = Instant::now() + Duration::from_secs(1);
    let is_open = |inbox: &Inbox| inbox.serving == Some(id) && !inbox.program_runs;
    while is_open(&shared.inbox()) && Instant::now() < deadline {
        thread::sleep(Duration::from_millis(1));
    }
}

fn refresh(shared: &TerminalState, change: impl FnOnce(&mut Inbox)) {
    // Under the screen's lock, so that an editor which starts with the change is not made to paint twice.
    let mut screen = shared.screen();
    let mut inbox = shared.inbox();
    change(&mut inbox);
    inbox.stale = true;
    drop(inbox);
    screen.wake_editor();
    drop(screen);
    shared.waker.wake();
}

/// Ends the front however this thread ends, a panic included.
struct EndOnDrop<'a> {
    shared: &'a TerminalState,
    ending: Ending,
}

impl Drop for EndOnDrop<'_> {
    fn drop(&mut self) {
        self.shared.post(|inbox| inbox.ending = Some(self.ending));
        // In the middle of a key sequence or a paste, the editor is in a read that only a signal ends. It may yet get
        // there, if it is about to start or waits for completions.
        while !self.shared.screen().is_closed() {
            thread::sleep(Duration::from_millis(20));
            let screen = self.shared.screen();
            if screen.has_editor() {
                screen.stop_editor_again();
                drop(screen);
                self.shared.reader.unblock();
            }
        }
    }
}
