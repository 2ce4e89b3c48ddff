//! Chooses how other threads wake the editor.
//!
//! With an external printer rustyline waits in `select`, and panics if the socket that it makes for each line has a number of
//! 1,024 or more. Without one it waits in `read`, which takes any number but which only a signal ends.

use std::sync::{Arc, Weak, mpsc};
use std::{io, thread};

use super::Rustyline;
use crate::front::terminal::TerminalState;
use crate::os::terminal::has_low_descriptors;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Waking {
    Undecided,
    Printer,
    Unblock,
    /// rustyline has opened the terminal itself, perhaps under a high number.
    AlwaysUnblock,
}

impl Waking {
    /// To be called just before each `readline`.
    pub fn update(&mut self, rustyline: &mut Rustyline, shared: &Arc<TerminalState>) -> rustyline::Result<()> {
        let wanted = match *self {
            Self::AlwaysUnblock => return Ok(()),
            _ if has_low_descriptors() => Self::Printer,
            Self::Undecided if !shared.facts.interactive => Self::AlwaysUnblock,
            _ => Self::Unblock,
        };
        match wanted {
            _ if wanted == *self => {}
            Self::Printer => shared.screen().set_wake_printer(rustyline.create_external_printer()?),
            // rustyline closes its end of a printer that has been dropped.
            _ => shared.screen().set_unblocker(start_unblocker(Arc::downgrade(shared))?),
        }
        *self = wanted;
        Ok(())
    }
}

/// The thread ends when the sender is dropped.
fn start_unblocker(shared: Weak<TerminalState>) -> io::Result<mpsc::SyncSender<()>> {
    let (sender, requests) = mpsc::sync_channel(1);
    thread::Builder::new().name("moonshell-unblocker".into()).spawn(move || {
        for shared in requests.iter().map_while(|()| shared.upgrade()) {
            while shared.screen().editor_must_return() {
                shared.reader.unblock();
            }
        }
    })?;
    Ok(sender)
}
