//! What a host's functions run with: its executor and the state that it lends.

use std::any::Any;
use std::pin::Pin;
use std::rc::Rc;

use mlua::Lua;

use super::blocking::BlockingHandlers;
use super::lent::Lent;
use crate::script::vm::Runtime;

/// A task for a host's executor to run. See [`Builder::spawner`](crate::Builder::spawner).
pub type BoxedFuture = Pin<Box<dyn Future<Output = ()> + Send>>;

pub(crate) type Spawner = Box<dyn Fn(BoxedFuture)>;

#[derive(Default)]
pub(super) struct Environment {
    pub spawner: Option<Spawner>,
    #[cfg(feature = "tokio")]
    pub tokio: Option<tokio::runtime::Handle>,
    pub lent: Lent,
    pub blocking: BlockingHandlers,
}

impl Environment {
    pub fn of(lua: &Lua) -> Rc<Self> {
        lua.app_data_ref::<Rc<Self>>().map(|environment| environment.clone()).unwrap_or_default()
    }

    /// Until the result is dropped, the host's code is inside its tokio runtime, where it can make timers and sockets.
    pub fn enter(&self) -> Option<impl Sized> {
        #[cfg(feature = "tokio")]
        return self.tokio.as_ref().map(tokio::runtime::Handle::enter);
        #[cfg(not(feature = "tokio"))]
        None::<()>
    }
}

/// Lets host functions and commands use `state` while `work` runs.
pub(crate) fn lend_state<T>(runtime: &Runtime, state: &mut dyn Any, work: impl FnOnce() -> T) -> T {
    Environment::of(&runtime.lua).lent.during(state, work)
}
