//! What a host has given its builder, and adding that to the Lua state and to each load.

use std::cell::RefCell;
use std::rc::Rc;

use super::command::Command;
use super::environment::{Environment, Spawner};
use super::function::HostFunction;
use super::lent::Lent;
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
}

/// The commands that each load declares.
struct HostCommands(Vec<Command>);

impl Extensions {
    /// Runs once, before the first load.
    pub(in crate::script) fn install(self, runtime: &Rc<Runtime>) -> mlua::Result<()> {
        let environment = Environment {
            spawner: self.spawner,
            #[cfg(feature = "tokio")]
            tokio: self.tokio,
            lent: Lent::default(),
            blocking: Default::default(),
        };
        runtime.lua.set_app_data(Rc::new(environment));
        runtime.lua.set_app_data(Rc::new(HostCommands(self.commands)));
        if !self.functions.is_empty() {
            let host = Library::new(runtime, runtime.base.clone(), "").section("host")?;
            self.functions.iter().try_for_each(|(name, function)| function.add_to(&host, name).map(drop))?;
        }
        self.setups.take().into_iter().try_for_each(|setup| setup(&runtime.lua))
    }

    /// Runs in each load, before the app's scripts. Rust commands pass the same checks as Lua ones.
    pub(in crate::script) fn declare_commands(
        runtime: &Rc<Runtime>,
        context: &Context,
        load: &Load,
    ) -> Result<(), Fault> {
        let commands = runtime.lua.app_data_ref::<Rc<HostCommands>>().map(|commands| commands.clone());
        for command in commands.iter().flat_map(|commands| &commands.0) {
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
