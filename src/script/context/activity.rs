//! A line, a job or a timer that is under way.

use std::cell::RefCell;
use std::rc::Rc;

use super::capture::Capture;
use super::emitted::Keep;
use crate::script::app::Load;
use crate::session::Session;
use crate::task::Cancel;

/// What all its commands share.
pub(crate) struct Activity {
    pub session: Rc<Session>,
    /// Cancels all of it.
    pub cancel: Cancel,
    /// It may use the keyboard.
    pub foreground: bool,
    /// Takes the place of the session's streams.
    pub capture: Option<Rc<Capture>>,
    pub keep: Keep,
    /// The load that it is carrying out.
    pub loading: Option<Rc<Load>>,
    /// The values of its secret parameters, to keep out of logs and errors.
    pub secrets: RefCell<Vec<String>>,
}

impl Activity {
    pub fn background(session: Rc<Session>, cancel: Cancel) -> Self {
        Self {
            session,
            cancel,
            foreground: false,
            capture: None,
            keep: Keep::Nothing,
            loading: None,
            secrets: RefCell::default(),
        }
    }
}
