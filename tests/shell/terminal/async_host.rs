//! An async Rust command at the prompt. The host is this test program, started again.

use moonshell::Shell;

use super::*;

fn be_the_host() -> ! {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let tasks = runtime.handle().clone();
    let deploy = moonshell::Command::new("deploy").run_async(move |call| {
        let context = call.context()?;
        let task = tasks.spawn(async move {
            context.print("preparing").await?;
            let (name, region) = (context.ask("Name?").await?, context.select("Where?", ["east", "west"]).await?);
            context.print(format!("{name} {region} {}", context.confirm("Sure?").await?)).await?;
            let bar = context.progress("copying", Some(4));
            (0..3).for_each(|_| bar.inc(1));
            context.cancelled().await;
            context.print("rolled back").await
        });
        Ok(async { task.await? })
    });
    let endless = moonshell::Command::new("endless").run(|call| (1_u64..).try_for_each(|n| call.emit(n)));
    println!();
    let mut shell = Shell::builder().app("app.lua").command(deploy).command(endless).build().unwrap();
    std::process::exit(shell.run().unwrap());
}

#[test]
fn a_task_asks_shows_progress_and_hears_of_ctrl_c() {
    if std::env::var_os("BE_THE_HOST").is_some() {
        be_the_host();
    }
    let app = app("", "");
    let mut command = beside(&app, std::env::current_exe().unwrap());
    let test = std::thread::current().name().unwrap().to_owned();
    command.env("BE_THE_HOST", "1").args(["--exact", &test, "--nocapture", "--test-threads=2"]);
    let mut terminal = prompt_of(&command, 40, 80);
    terminal.send("deploy\r").shows("^preparing\nName\\?").send(CTRL_C).shows("^cancelled$").reads("T$ ");
    terminal.send("clear; deploy\r").lacks("cancelled").shows("Name\\?").send("web\r").shows("west");
    terminal.send("\x1b[B\r").shows("Sure\\?").send("y\r").shows("^web 1 true$").shows("^copying .* 75% 3/4");
    terminal.send(CTRL_C).shows("^rolled back$").lacks("copying").reads("T$ ");
    terminal.send("endless\r").shows("^\\d{3,}$").send(CTRL_C).shows("^cancelled$").reads("T$ ").send("exit\r");
    assert_exits(&mut terminal, 0);
}
