//! The handler of control events. Windows calls it on a new thread for each, and goes on to older handlers if it declines.
//!
//! It is never taken away: that call waits for a handler that is at work, and ours may be waiting for the caller.

use std::collections::VecDeque;
use std::time::Duration;

use parking_lot::{Condvar, Mutex};
use windows_sys::Win32::Foundation::{FALSE, TRUE};
use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT, CTRL_CLOSE_EVENT, SetConsoleCtrlHandler};
use windows_sys::core::BOOL;

use crate::os::signals::Signal;
use crate::os::windows::terminal::discard_keys;

/// Windows ends a process five seconds after its window is closed, or as soon as the handler returns.
const LONGEST_HOLD: Duration = Duration::from_secs(5);

/// The time that older handlers get to end the process, before [`reraise`] returns.
const HEAD_START: Duration = Duration::from_millis(500);

pub(super) static STATE: Mutex<State> = Mutex::new(State::new());
pub(super) static CHANGED: Condvar = Condvar::new();

pub(super) struct State {
    /// Empty while no queue is installed.
    pub wanted: Vec<Signal>,
    pub caught: VecDeque<Signal>,
    /// The process ends with its front, and has no other handler.
    pub owns_process: bool,
    /// How many events wait for [`reraise`].
    held: usize,
    released: bool,
    /// Which of the two copies of the handler is registered.
    registered: Option<usize>,
}

impl State {
    const fn new() -> Self {
        Self {
            wanted: Vec::new(),
            caught: VecDeque::new(),
            owns_process: false,
            held: 0,
            released: false,
            registered: None,
        }
    }
}

/// Makes ours the first handler. A second copy is added before the first is removed, so that no event slips through.
pub(super) fn step_in_front() {
    let copies: [unsafe extern "system" fn(u32) -> BOOL; 2] = [on_event::<0>, on_event::<1>];
    let mut state = STATE.lock();
    let old = state.registered;
    if state.held > 0 || (state.owns_process && old.is_some()) {
        return;
    }
    let new = old.map_or(0, |old| 1 - old);
    state.registered = Some(new);
    drop(state);
    // SAFETY: both are functions of the right signature, which live as long as the process.
    unsafe {
        SetConsoleCtrlHandler(Some(copies[new]), TRUE);
        old.inspect(|old| _ = SetConsoleCtrlHandler(Some(copies[*old]), FALSE));
    }
}

/// Lets an event that a front caught go on to the handlers behind ours, which as a rule end the process.
pub(crate) fn reraise(_: Signal) {
    let mut state = STATE.lock();
    if state.held > 0 {
        state.released = true;
        drop(state);
        CHANGED.notify_all();
        std::thread::sleep(HEAD_START);
    }
}

extern "system" fn on_event<const COPY: usize>(event: u32) -> BOOL {
    // Otherwise the compiler would merge the copies.
    std::hint::black_box(COPY);
    handle(event).into()
}

/// Whether the event has been dealt with.
fn handle(event: u32) -> bool {
    let meanings: &[Signal] = match event {
        CTRL_C_EVENT => &[Signal::Interrupt],
        CTRL_BREAK_EVENT => &[Signal::Quit, Signal::Terminate],
        CTRL_CLOSE_EVENT => &[Signal::HangUp, Signal::Terminate],
        _ => return false,
    };
    let mut state = STATE.lock();
    let Some(&signal) = meanings.iter().find(|signal| state.wanted.contains(signal)) else {
        if event == CTRL_C_EVENT && state.owns_process {
            std::process::exit(Signal::Interrupt.status());
        }
        return false;
    };
    if event == CTRL_C_EVENT {
        discard_keys();
    }
    state.caught.push_back(signal);
    CHANGED.notify_all();
    if event == CTRL_C_EVENT || (event == CTRL_BREAK_EVENT && state.owns_process) {
        return true;
    }
    // The front needs time to run the exit hooks and to restore the console.
    (state.held, state.released) = (state.held + 1, false);
    CHANGED.wait_while_for(&mut state, |state| !state.released, LONGEST_HOLD);
    state.held -= 1;
    !state.released
}
