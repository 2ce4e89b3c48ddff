//! A session for each request to a server.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, mpsc};

use moonshell::{Command, Error, Shell, ShellThread};

use crate::support::eventually;

const APP: &str = "
command { name = 'hold', run = function()
  local _ <close> = setmetatable({}, { __close = function() host.closed() end })
  print 'holding' shell.log.warn 'still' shell.sleep(1000)
end }
command { name = 'note', run = function() shell.session.data.note = ('x'):rep(1000) return shell.session.id end }
command { name = 'memory', run = function() collectgarbage() return collectgarbage 'count' end }
module 'a' module 'b'
command { name = 'inside', run = function() return 'in b' end }";

fn served() -> (ShellThread, mpsc::Receiver<()>) {
    let (report, closed) = mpsc::channel();
    let build = || Shell::builder().source("app.lua", APP).function("closed", move |()| Ok(report.send(())?)).build();
    (Shell::spawn(build).unwrap(), closed)
}

#[tokio::test]
async fn one_request_does_not_affect_the_next() {
    let (shell, _) = served();
    let (first, second) = (shell.handle().session().unwrap(), shell.handle().session().unwrap());
    assert_eq!(first.submit("b; inside").await.output(), "in b\n");
    assert_eq!(second.submit("inside").await.status(), 127);
    assert_eq!(first.complete("insi", 4).await.candidates[0].value, "inside");
    assert!(second.complete("insi", 4).await.candidates.is_empty());
    assert_eq!(second.submit("note").await.value(), second.id());
    assert_ne!(first.id(), second.id());
}

#[tokio::test]
async fn output_comes_while_the_line_runs_and_each_way_out_cancels_it() {
    let (shell, closed) = served();
    for way in ["cancel", "drop the session", "drop the stream"] {
        let session = shell.handle().session().unwrap();
        let mut output = session.stream("hold");
        for wanted in [("holding\n", false), ("warning: still\n", true)] {
            let piece = output.next().await.unwrap();
            assert_eq!((piece.text.plain(), piece.is_error), wanted);
        }
        assert_eq!(session.complete("hol", 3).await.candidates[0].value, "hold");
        match way {
            "cancel" => {
                session.cancel();
                assert_eq!(output.finish().await.status(), 130);
                assert_eq!(session.submit("note").await.status(), 0);
            }
            "drop the session" => {
                drop(session);
                assert_eq!(output.finish().await.status(), 130);
            }
            _ => {
                drop(output);
                assert_eq!(session.submit("note").await.status(), 0);
            }
        }
        closed.recv().unwrap();
    }
}

#[test]
fn a_streamed_line_waits_for_its_reader() {
    let written = Arc::new(AtomicUsize::new(0));
    let count = written.clone();
    let flood = Command::new("flood").run_async(move |call| {
        let (context, count) = (call.context()?, count.clone());
        Ok(async move {
            while count.fetch_add(1, SeqCst) < 10_000 {
                context.print("x".repeat(1000)).await?;
            }
            Ok(())
        })
    });
    let mut shell = Shell::builder().command(flood).build().unwrap();
    let session = shell.session().unwrap();
    let _unread = session.stream("flood");
    (0..1000).for_each(|_| _ = shell.eval(""));
    assert!((200..600).contains(&written.load(SeqCst)), "{written:?}");
}

#[test]
fn closed_sessions_leave_nothing_behind() {
    let (shell, _) = served();
    let request = |line| shell.handle().session().unwrap().submit(line).wait();
    let memory_after = |requests| {
        (0..requests).for_each(|_| assert_eq!(request("note").status(), 0));
        request("memory").value().as_f64().unwrap()
    };
    let before = memory_after(10);
    assert!(memory_after(1000) < before + 100.0);

    let mut open = Vec::new();
    eventually("all can be opened", || {
        open.extend(std::iter::from_fn(|| shell.handle().session().ok()));
        open.len() == 256
    });
    assert!(matches!(shell.handle().session(), Err(Error::Limit(_))));
}

#[tokio::test]
async fn nothing_waits_for_a_shell_that_has_ended() {
    let handle = served().0.handle();
    let session = handle.session().unwrap();
    let mut output = session.stream("note");
    assert!(output.next().await.is_none() && session.complete("no", 2).await.candidates.is_empty());
    assert_eq!(output.finish().await.error(), Some("the shell has ended"));
}
