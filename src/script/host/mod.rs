//! What a Rust host adds to the scripts' world: functions, commands, and state that it lends.

mod arguments;
mod call;
mod command;
mod function;
mod lent;
mod param;
mod spec;

use std::cell::RefCell;
use std::rc::Rc;

pub use call::Call;
pub use command::Command;
pub use function::BoxedFuture;
pub(crate) use function::{HostFunction, Spawner};
pub use param::{Opt, Param};

use crate::script::app::Load;
use crate::script::context::Context;
use crate::script::declare::Reader;
use crate::script::value::Fault;
use crate::script::vm::{Library, Runtime};

type Setup = Box<dyn FnOnce(&mlua::Lua) -> mlua::Result<()>>;

#[derive(Default)]
pub(crate) struct Extensions {
    pub functions: Vec<(String, HostFunction)>,
    pub commands: Vec<Command>,
    pub setups: RefCell<Vec<Setup>>,
    pub spawner: Option<Spawner>,
    #[cfg(feature = "tokio")]
    pub tokio: Option<tokio::runtime::Handle>,
    lent: lent::Lent,
}

impl Extensions {
    /// Until the result is dropped, the host's code is inside its tokio runtime, where it can make timers and sockets.
    fn enter(&self) -> Option<impl Sized> {
        #[cfg(feature = "tokio")]
        return self.tokio.as_ref().map(tokio::runtime::Handle::enter);
        #[cfg(not(feature = "tokio"))]
        None::<()>
    }

    /// Runs once, before the first load.
    pub(super) fn install(&self, runtime: &Rc<Runtime>) -> mlua::Result<()> {
        if !self.functions.is_empty() {
            let host = Library::new(runtime, runtime.base.clone(), "").section("host")?;
            self.functions.iter().try_for_each(|(name, function)| function.add_to(&host, name).map(drop))?;
        }
        self.setups.take().into_iter().try_for_each(|setup| setup(&runtime.lua))
    }

    /// Runs in each load, before the app's scripts. Rust commands pass the same checks as Lua ones.
    pub(super) fn declare(&self, runtime: &Rc<Runtime>, context: &Context, load: &Load) -> Result<(), Fault> {
        for command in &self.commands {
            let library = Library::new(runtime, runtime.lua.create_table()?, "");
            let locate = || command.place.clone();
            let mut reader = Reader::new(runtime, context, load, &locate);
            let name = command.module.as_deref().map(|name| runtime.lua.pack(name)).transpose()?;
            let module = name.and_then(|name| reader.declare_module(&name, &mlua::Nil));
            reader.declare_command(&command.spec.to_table(&library)?, module.as_deref());
            reader.finish().map_err(Fault::Failed)?;
        }
        Ok(())
    }
}

impl Runtime {
    /// Lets host functions and commands use `state` while `work` runs.
    pub fn lend<T>(&self, state: &mut dyn std::any::Any, work: impl FnOnce() -> T) -> T {
        self.extensions.lent.during(state, work)
    }

    pub fn lua(&self) -> &mlua::Lua {
        &self.lua
    }
}
