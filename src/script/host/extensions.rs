//! What a host has given its builder, and adding that to the Lua state and to each load.

use std::cell::RefCell;
use std::rc::Rc;

use mlua::{Table, Value};

use super::command::Command;
use super::environment::{Environment, Spawner};
use super::function::HostFunction;
use super::lent::Lent;
use super::module::Module;
use super::namespace::{self, Signatures};
use super::settings::Settings;
use super::spec::Spec;
use crate::command::Location;
use crate::script::app::Load;
use crate::script::context::Context;
use crate::script::declare::Reader;
use crate::script::value::Fault;
use crate::script::vm::{Library, Runtime};

type Setup = Box<dyn FnOnce(&mlua::Lua) -> mlua::Result<()>>;

#[derive(Default)]
pub(crate) struct Extensions {
    pub functions: Vec<(String, HostFunction)>,
    pub signatures: Signatures,
    pub settings: Option<Settings>,
    pub modules: Vec<Module>,
    pub commands: Vec<Command>,
    #[cfg(feature = "clap")]
    pub bridges: Vec<super::clap::Bridge>,
    pub setups: RefCell<Vec<Setup>>,
    pub spawner: Option<Spawner>,
    #[cfg(feature = "tokio")]
    pub tokio: Option<tokio::runtime::Handle>,
}

/// What each load declares.
struct Declarations {
    settings: Option<Settings>,
    modules: Vec<Module>,
    commands: Vec<Command>,
    #[cfg(feature = "clap")]
    bridges: Vec<super::clap::Bridge>,
}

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
        runtime.lua.set_app_data(Rc::new(Declarations {
            settings: self.settings,
            modules: self.modules,
            commands: self.commands,
            #[cfg(feature = "clap")]
            bridges: self.bridges,
        }));
        namespace::check(&self.functions, &self.signatures).map_err(mlua::Error::runtime)?;
        namespace::install(&Library::new(runtime, runtime.base.clone(), ""), &self.functions)?;
        self.setups.take().into_iter().try_for_each(|setup| setup(&runtime.lua))
    }

    /// Runs in each load, before the app's scripts. Rust commands pass the same checks as Lua ones.
    pub(in crate::script) fn declare_commands(
        runtime: &Rc<Runtime>,
        context: &Context,
        load: &Load,
    ) -> Result<(), Fault> {
        let Some(all) = runtime.lua.app_data_ref::<Rc<Declarations>>().map(|all| all.clone()) else { return Ok(()) };
        let declare = |place: &Location, spec: &Spec, read: &dyn Fn(&mut Reader, Table) -> mlua::Result<()>| {
            let (library, locate) = (Library::new(runtime, runtime.lua.create_table()?, ""), || place.clone());
            let mut reader = Reader::new(runtime, context, load, &locate);
            read(&mut reader, spec.to_table(&library)?)?;
            reader.finish().map_err(Fault::Failed)
        };
        if let Some(settings) = &all.settings {
            declare(&settings.place, &settings.spec, &|reader, table| {
                reader.declare_app(&table);
                Ok(())
            })?;
        }
        for module in &all.modules {
            declare(&module.place, &module.spec, &|reader, table| {
                reader.declare_module(&runtime.lua.pack(module.name.as_str())?, &Value::Table(table));
                Ok(())
            })?;
        }
        for command in &all.commands {
            declare(&command.place, &command.spec, &|reader, table| {
                let name = command.module.as_deref().map(|name| runtime.lua.pack(name)).transpose()?;
                let module = name.and_then(|name| reader.declare_module(&name, &mlua::Nil));
                reader.declare_command(&table, module.as_deref());
                Ok(())
            })?;
        }
        #[cfg(feature = "clap")]
        all.bridges.iter().try_for_each(|bridge| bridge.declare(runtime, context, load))?;
        Ok(())
    }
}
