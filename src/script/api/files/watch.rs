//! `shell.watch`: waiting for a file or a folder to change.

use crate::script::api::tables::Tables;

#[cfg(not(feature = "watch"))]
pub(in crate::script::api) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    let refuse = |_: &crate::script::vm::ApiCall| {
        Err::<(), _>(crate::script::vm::Raise::fail("this program was built without the 'watch' feature"))
    };
    shell.function("watch", refuse).map(drop)
}

#[cfg(feature = "watch")]
pub(in crate::script::api) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    shell.waiting("watch", watcher::start)?;
    let methods = shell.methods("watcher")?;
    methods.nesting("run", watcher::run)?;
    methods.waiting("wait", watcher::wait)?;
    methods.set("__close", methods.function("close", watcher::close)?)?;
    methods.attach_to::<std::rc::Rc<watcher::Watching>>("watcher")
}

#[cfg(feature = "watch")]
mod watcher {
    use std::cell::RefCell;
    use std::path::Path;
    use std::rc::Rc;

    use mlua::{AnyUserData, MultiValue};

    use crate::link::{Query, RawEvent, Reply};
    use crate::script::api::flow;
    use crate::script::api::terminal::RawMode;
    use crate::script::context::Context;
    use crate::script::vm::{ApiCall, Raise};
    use crate::task::{Changes, channel, race};
    use crate::watch::{FileWatcher, Target};

    pub struct Watching {
        watcher: RefCell<Option<FileWatcher>>,
        changes: Changes,
    }

    fn this(call: &ApiCall) -> Result<Rc<Watching>, Raise> {
        Ok(call.this::<Rc<Watching>>("a watcher")?.clone())
    }

    pub async fn start(call: ApiCall) -> Result<AnyUserData, Raise> {
        call.deny_in_sandbox()?;
        let path = crate::os::bytes::path(&call.word(1)?);
        let cannot = |error: std::io::Error| Raise::fail(format!("cannot watch {}: {error}", path.display()));
        path.symlink_metadata().map_err(cannot)?;
        let ((changes, on_change), (report, ready)) = (Changes::new(), channel());
        let watcher =
            FileWatcher::start(vec![Target::Tree(path.clone())], on_change, move |result| _ = report.send(result));
        let watcher = watcher.map_err(cannot)?;
        // What the shell itself writes is no change: its history, and its own streams if they go to files.
        let streams = crate::os::paths::output_files();
        streams.chain(call.runtime().history.file()).for_each(|file| watcher.ignore(file));
        ready.receive().await.transpose().map_err(cannot)?;
        Ok(call.lua().create_any_userdata(Rc::new(Watching { watcher: RefCell::new(Some(watcher)), changes }))?)
    }

    /// Runs a line as if typed. The files that it writes with `>`, `io.open` or `fs.create` are no longer watched.
    pub async fn run(call: ApiCall) -> Result<MultiValue, Raise> {
        let watching = this(&call)?;
        let ignore =
            move |file: &Path| watching.watcher.borrow().iter().for_each(|watcher| watcher.ignore(file.to_owned()));
        let context = Context { on_write: Some(Rc::new(ignore)), ..flow::nested(&call) };
        call.or_nil(call.engine()?.perform(context, crate::link::Input::Line(call.word(2)?)).await.1.map(|()| true))
    }

    /// Gives `nil` for a change or, at a terminal, the name of a key that was pressed first.
    pub async fn wait(call: ApiCall) -> Result<Option<String>, Raise> {
        let watching = this(&call)?;
        let key = async {
            if !call.asker().has_terminal() {
                return std::future::pending().await;
            }
            let _mode = RawMode::begin(&call, false, false).await?;
            loop {
                match call.session().query(Query::RawNext { timeout: None }).await {
                    Reply::Raw(RawEvent::Key { key }) => return Ok(Some(key)),
                    Reply::Raw(_) => {}
                    _ => return Err(Raise::fail("the terminal is gone")),
                }
            }
        };
        let change = async { watching.changes.next().await.map(|()| None).ok_or(Raise::fail("the watcher is closed")) };
        race(key, change).await
    }

    pub fn close(call: &ApiCall) -> Result<(), Raise> {
        this(call)?.watcher.take();
        Ok(())
    }
}
