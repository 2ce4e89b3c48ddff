//! Handles, polling, sessions, and several shells at once.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::mpsc;
use std::time::Duration;

use moonshell::{Handle, LogLevel, Shell};

use super::going;
use crate::support::eventually;

#[test]
fn a_handle_cancels_a_busy_script_with_or_without_signals() {
    for signals in [true, false] {
        let (began, beginning) = mpsc::channel();
        let mut shell = going("host.began() coroutine.wrap(function() while true do end end)()")
            .function("began", move |()| Ok(began.send(())?))
            .allow_signals(signals)
            .build()
            .unwrap();
        let handle = shell.handle();
        let canceller = std::thread::spawn(move || beginning.iter().take(2).for_each(|()| handle.cancel()));
        assert_eq!([shell.eval("go").status(), shell.eval("go").status(), shell.eval("count").status()], [130, 130, 0]);
        canceller.join().unwrap();
    }
}

#[test]
fn another_session_can_list_and_cancel_a_busy_script() {
    let (began, beginning) = mpsc::channel();
    let mut shell =
        going("host.began() while true do end").function("began", move |()| Ok(began.send(())?)).build().unwrap();
    let other = shell.session().unwrap();
    let operator = std::thread::spawn(move || {
        beginning.recv().unwrap();
        let id = other.submit("jobs").wait().value()[0]["id"].to_string();
        other.submit(["cancel", &id]).wait().status()
    });
    assert_eq!(shell.eval("go").status(), 130);
    eventually("the operator is done", || shell.poll(Duration::ZERO).ended.is_none() && operator.is_finished());
    assert_eq!(operator.join().unwrap(), 0);
}

#[test]
fn a_busy_timer_can_be_listed_and_cancelled() {
    let (began, beginning) = mpsc::channel();
    let thread = Shell::spawn(|| {
        going("shell.after(0, function() host.began() while true do end end)")
            .function("began", move |()| Ok(began.send(())?))
            .build()
    });
    let (thread, run) = (thread.unwrap(), |handle: Handle, line: &str| handle.submit(line).wait());
    run(thread.handle(), "go");
    beginning.recv().unwrap();
    assert_eq!(run(thread.handle(), "jobs").value()[0]["line"], "(a busy timer or task)");
    run(thread.handle(), "cancel 1");
    assert_eq!(run(thread.handle(), "count").value(), 0);
}

#[test]
fn poll_lends_state_tells_when_it_is_needed_and_has_a_hard_limit() {
    let mut shell = going("host.add(1) while args[1] do end shell.sleep(3600)")
        .state_function("add", |total: &mut i32, more: i32| Ok(std::mem::replace(total, *total + more)))
        .hard_limit(Duration::from_millis(300))
        .build()
        .unwrap();
    let (mut total, budget) = (0, Duration::from_millis(1));
    let mut busy = shell.submit("go busy");
    eventually("the hard limit", || {
        (shell.poll_with(&mut total, budget), busy.try_take()).1.is_some_and(|done| done.status() == 124)
    });
    eventually("idleness", || shell.poll(budget).next.is_none());
    let sleeping = shell.submit("go");
    eventually("the sleep", || shell.poll_with(&mut total, budget).next > Some(Duration::from_secs(3000)));
    sleeping.cancel();
    assert_eq!(total, 2);
    assert!(shell.eval("go").errors().contains("the host has not lent its i32"));
}

#[test]
fn a_sleeping_loop_is_woken() {
    let (wake, woken) = mpsc::channel();
    let mut shell = going("").on_wake(move || _ = wake.send(())).build().unwrap();
    eventually("idleness", || shell.poll(Duration::from_secs(1)).next.is_none());
    woken.try_iter().count();
    shell.handle().print("hello");
    assert_eq!(woken.try_recv(), Ok(()));
}

#[test]
fn output_that_belongs_to_no_line_is_kept_for_the_host() {
    let mut shell = going("print 'unread'").source("more.lua", "print 'loading'").build().unwrap();
    drop(shell.submit("go"));
    shell.eval("");
    shell.handle().log(LogLevel::Debug, "hidden");
    shell.handle().log(LogLevel::Warn, "careful");
    eventually("idleness", || shell.poll(Duration::from_secs(1)).next.is_none());
    assert_eq!(shell.take_output().plain(), "loading\nunread\nwarning: careful\n");
}

#[test]
fn a_flood_of_messages_is_bounded_and_counted() {
    let mut shell = going("").build().unwrap();
    (0..100).for_each(|_| shell.handle().print("x".repeat(1 << 20)));
    eventually("idleness", || shell.poll(Duration::from_secs(1)).next.is_none());
    let kept = shell.take_output();
    assert!(kept.plain().len() < 5 << 20 && kept.plain().ends_with("84 messages came too fast to show\n"));
}

#[test]
fn sessions_have_their_own_data_up_to_the_limit() {
    let mut shell = going("local data = shell.session.data data.n = (data.n or 0) + 1 return data.n").build().unwrap();
    let mut sessions: Vec<_> = (0..256).map(|_| shell.session().unwrap()).collect();
    assert!(shell.session().err().unwrap().to_string().contains("256 sessions"));
    assert_eq!(shell.eval_in(&sessions[0], "go; go").value(), 2);
    assert_eq!(shell.eval_in(&sessions[1], "go").value(), 1);
    assert!(shell.eval_in(&sessions[1], "exit").exited());
    sessions.pop();
    eventually("a free place", || shell.poll(Duration::from_secs(1)).ended.is_none() && shell.session().is_ok());
}

#[test]
fn two_shells_on_one_thread_keep_apart_and_can_nest() {
    let inner = RefCell::new(
        going("shell.state.n = 1 while args[1] do end return 'inner'")
            .timeout(Duration::from_millis(300))
            .build()
            .unwrap(),
    );
    let mut outer = going("print(host.inner 'go', host.inner 'go busy', shell.state.n) while true do end")
        .function("inner", move |line: String| Ok(inner.borrow_mut().eval(line).status()))
        .timeout(Duration::from_secs(2))
        .build()
        .unwrap();
    let outcome = outer.eval("go");
    assert_eq!((outcome.status(), outcome.output()), (124, "0\t124\tnil\n"));
}

#[test]
fn dropping_a_shell_ends_it_and_frees_the_hosts_closures() {
    let events = Rc::new(RefCell::new(Vec::new()));
    let noted = events.clone();
    let mut shell = going("shell.every(1, print) shell.sleep(600)")
        .source(
            "hooks.lua",
            "for _, event in ipairs { 'start', 'exit' } do shell.on(event, function() host.note(event) end) end",
        )
        .function("note", move |event: String| {
            noted.borrow_mut().push(event);
            Ok(())
        })
        .build()
        .unwrap();
    shell.eval("go & count");
    let handle = shell.handle();
    drop(shell);
    assert_eq!(Rc::into_inner(events).unwrap().into_inner(), ["start", "exit"]);
    assert_eq!(handle.submit("go").wait().error(), Some("the shell has ended"));
}

#[test]
fn a_shell_can_have_a_thread_of_its_own() {
    fn shareable<T: Send + Sync + Clone>(handle: T) -> T {
        handle
    }
    let thread = Shell::spawn(|| going("return 7").build()).unwrap();
    let handle: Handle = shareable(thread.handle());
    let outcome = tokio::runtime::Runtime::new().unwrap().block_on(handle.submit("go"));
    handle.stop();
    assert_eq!((outcome.output(), thread.join()), ("7\n", 0));
    assert!(Shell::spawn(|| going("(").build()).is_err());
}

#[cfg(all(feature = "log", feature = "tracing"))]
#[test]
fn the_hosts_records_are_shown() {
    use tracing_subscriber::layer::SubscriberExt;

    let mut shell = going("").build().unwrap();
    log::Log::log(
        &shell.handle(),
        &log::Record::builder().level(log::Level::Warn).args(format_args!("from log")).build(),
    );
    tracing::subscriber::with_default(tracing_subscriber::registry().with(shell.handle()), || {
        tracing::info!(n = 1, "from tracing")
    });
    eventually("idleness", || shell.poll(Duration::from_secs(1)).next.is_none());
    assert_eq!(shell.take_output().plain(), "warning: from log\ninfo: from tracing n=1\n");
}
