//! Serves what commands ask of the terminal, one query at a time.

mod ask;
mod exec;
mod feed;
mod menu;
mod numbered;
mod page;
mod pager;
mod probe;
mod raw;

use super::MainLoop;
use super::inbox::{Phase, Task};
use crate::link::{Query, Reply, Request, Stop};

/// Why a query has no reply.
enum Unanswered {
    /// Ctrl-C was read as a key, so the engine has yet to be told.
    Cancelled,
    /// It was withdrawn, a signal cancelled it, or the session is over.
    Dropped,
}

type Answer = Result<Reply, Unanswered>;

impl MainLoop {
    pub(super) fn serve(&mut self, task: Task) {
        let Task::Query(id, query) = task else { return self.end_raw() };
        // A half-typed line is drawn again afterwards.
        self.shared.screen().dismiss();
        let dumb = self.shared.screen().dumb;
        let answer = match query {
            Query::Input { .. } | Query::Feed { .. } => Ok(Reply::End),
            Query::Ask(ask) => self.ask(&ask),
            Query::Confirm { question, default } => self.confirm(&question, default),
            Query::Menu { question, items, multiple } if dumb => self.numbered_menu(&question, &items, multiple),
            Query::Menu { question, items, multiple } => self.menu(&question, items, multiple),
            Query::Page { text, feed } => self.page(&text, feed),
            Query::Exec(program) => self.exec(program),
            Query::Cursor | Query::Background if dumb => Ok(Reply::End),
            Query::Cursor => self.probe(probe::CURSOR),
            Query::Background => self.probe(probe::BACKGROUND),
            Query::Capability { name } => Ok(probe::capability(&self.shared.facts.term, &name)),
            Query::RawBegin { mouse, focus } => self.begin_raw(mouse, focus),
            Query::RawNext { timeout } => self.next_raw(timeout),
        };
        self.shared.screen().keep_panel();
        self.rest();
        let mut inbox = self.shared.inbox();
        inbox.serving = None;
        // With no line running, a cancel reaches nothing: the question is a job's or a timer's.
        let unowned = inbox.phase == Phase::Ready && !inbox.withdrawn;
        let cancelled = matches!(answer, Err(Unanswered::Cancelled));
        drop(inbox);
        match answer {
            Ok(reply) => self.shared.send(Request::Reply { id, reply }),
            Err(_) if unowned => self.shared.send(Request::Reply { id, reply: Reply::Failed("cancelled".to_owned()) }),
            Err(_) if cancelled => {
                crate::os::ctrl_c::note_key();
                self.shared.send(Request::Cancel(Stop::Interrupt));
            }
            Err(_) => {}
        }
    }
}
