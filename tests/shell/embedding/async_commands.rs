//! Async Rust commands and their context, on each kind of executor.

use std::sync::mpsc;

use moonshell::{AsyncContext, Builder, Command, Failure, Shell, ShellThread};
use tokio::runtime::Runtime;

fn command<F>(name: &str, handler: impl Fn(AsyncContext) -> F + 'static) -> Command
where
    F: Future<Output = Result<(), Failure>> + Send + 'static,
{
    Command::new(name).run_async(move |call| Ok(handler(call.context()?)))
}

async fn numbers(context: AsyncContext) -> Result<(), Failure> {
    for number in 1_u64.. {
        context.emit(number).await?;
    }
    Ok(())
}

async fn double(context: AsyncContext) -> Result<(), Failure> {
    let mut input = context.input();
    while let Some(item) = input.next().await {
        context.emit(item?.as_i64().ok_or("not a number")? * 2).await?;
    }
    Ok(())
}

async fn join(context: AsyncContext) -> Result<(), Failure> {
    let (name, secret) = (context.ask("Name?").await?, context.ask_secret("Word?").await?);
    let team = context.select("Team?", ["red", "blue"]).await?;
    context.print(format!("{name} {team} {}", context.confirm("Sure?").await?)).await?;
    Err(format!("{secret} is wrong").into())
}

/// Runs `test` with the shell's own executor and with the host's, each with handlers that hand their work to a task.
fn on_each_executor(extra: impl Fn() -> Vec<Command> + Clone + Send + 'static, test: impl Fn(ShellThread)) {
    let runtime = Runtime::new().unwrap();
    for has_spawner in [false, true] {
        let (tasks, spawner, extra) = (runtime.handle().clone(), runtime.handle().clone(), extra.clone());
        let build = move || {
            let elsewhere = command("elsewhere", move |context| {
                let task = tasks.spawn(double(context));
                async { task.await? }
            });
            let sum =
                Command::new("add").run(|call| Ok(call.input().flatten().filter_map(|n| n.as_i64()).sum::<i64>()));
            let blocking = Command::new("blocking").run(|call| (1_u64..).try_for_each(|n| call.emit(n)));
            let own = [command("numbers", numbers), command("double", double), command("join", join)];
            let app = "command { name = 'broken', run = function() shell.emit(1) shell.fail('no more', 7) end }";
            let commands = own.into_iter().chain([elsewhere, sum, blocking]).chain(extra());
            let builder = commands.fold(Shell::builder().source("app.lua", app), Builder::command);
            if has_spawner { builder.spawner(move |task| drop(spawner.spawn(task))) } else { builder }.build()
        };
        test(Shell::spawn(build).unwrap());
    }
}

#[test]
fn they_stream_anywhere_in_a_pipe() {
    on_each_executor(Vec::new, |shell| {
        for (line, status, wanted) in [
            ("double", 0, ""),
            ("numbers | head 2", 0, "1\n2\n"),
            ("numbers | double | elsewhere | head 2", 0, "4\n8\n"),
            ("numbers | head 5000 | elsewhere | double | add", 0, "50010000\n"),
            ("blocking | double | elsewhere | head 2", 0, "4\n8\n"),
            ("broken | elsewhere | add", 7, "error: no more\n"),
            ("help | double", 1, "error: not a number\n"),
        ] {
            let outcome = shell.handle().submit(line).wait();
            assert_eq!((outcome.status(), outcome.transcript().plain()), (status, wanted), "{line}");
        }
    });
}

#[test]
fn questions_take_given_answers_or_fail() {
    on_each_executor(Vec::new, |shell| {
        let outcome = shell.handle().submit("join --answer Ann --answer hunter2 --answer blue --answer no").wait();
        assert_eq!(outcome.output(), "Ann 1 false\n");
        assert!(outcome.errors().contains("is wrong") && !outcome.errors().contains("hunter2"), "{outcome:?}");
        assert!(shell.handle().submit("join").wait().errors().contains("no answer to \"Name?\""));
    });
}

#[test]
fn a_cancel_drops_a_handler_unless_it_waits_for_one() {
    let (report, begun) = mpsc::channel();
    let extra = move || {
        let (first, second) = (report.clone(), report.clone());
        let deaf = command("deaf", move |context| {
            first.send(context).unwrap();
            std::future::pending()
        });
        let tidy = command("tidy", move |context| {
            let report = second.clone();
            async move {
                tokio::join!(biased; context.cancelled(), async { report.send(context.clone()).unwrap() });
                context.print(format!("emit failed: {}", context.emit(1).await.is_err())).await
            }
        });
        vec![deaf, tidy]
    };
    on_each_executor(extra, |shell| {
        for (line, wanted) in [("deaf", ""), ("tidy", "emit failed: true\n"), ("numbers | deaf | double", "")] {
            let pending = shell.handle().submit(line);
            let context = begun.recv().unwrap();
            pending.cancel();
            let outcome = pending.wait();
            assert_eq!((outcome.status(), outcome.output()), (130, wanted));
            tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
                context.cancelled().await;
                assert!(context.print("late").await.is_err() && context.ask("Late?").await.is_err());
                assert!(context.input().next().await.unwrap().is_err());
            });
        }
    });
}

#[test]
fn a_blocking_handler_has_no_context() {
    let mut shell = Shell::builder().command(Command::new("go").run(|call| call.context().map(drop))).build().unwrap();
    assert!(shell.eval("go").errors().contains("run_async"));
}
