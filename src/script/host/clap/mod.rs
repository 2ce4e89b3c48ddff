//! Commands from a type that derives clap's `Parser` or `Subcommand`. The shell describes them, and clap parses them.

mod arguments;
mod commands;
mod derived;

use std::any::Any;
use std::ffi::OsString;
use std::rc::Rc;

pub(crate) use derived::{Derived, For, Handler, KindOf};

use super::call::Call;
use super::function::HostFunction;
use crate::command::{Location, Verdict};
use crate::script::app::Load;
use crate::script::context::Context;
use crate::script::declare::Reader;
use crate::script::value::{Failure, Fault};
use crate::script::vm::{Library, Runtime};

/// One derived type with its handler.
pub(crate) struct Bridge {
    definition: fn() -> clap::Command,
    parse: fn(&[OsString]) -> Verdict,
    handler: HostFunction,
    place: Location,
}

impl Bridge {
    #[track_caller]
    pub fn new<T: Derived<Kind>, Kind>(handler: impl Handler<T>) -> Self {
        let handler = HostFunction::handler(move |call| {
            let parsed = take_parsed(call).ok_or_else(|| Failure::new("the parsed command line has been lost"))?;
            handler(call, parsed)
        });
        Self { definition: T::definition, parse: T::verdict, handler, place: Location::of_caller() }
    }

    pub(super) fn declare(&self, runtime: &Rc<Runtime>, context: &Context, load: &Load) -> Result<(), Fault> {
        let library = Library::new(runtime, runtime.lua.create_table()?, "");
        let handler = load.keep(mlua::Value::Function(self.handler.add_to(&library, "run")?))?;
        let maker = commands::Maker { bridge: self, load, handler };
        let mut root = (self.definition)();
        root.build();

        let locate = || self.place.clone();
        let mut reader = Reader::new(runtime, context, load, &locate);
        maker.top_level(&root).into_iter().for_each(|command| reader.declare_made(command));
        if let Some(external) = maker.external(&root) {
            load.edit(|registry| _ = registry.fallback.get_or_insert_with(|| external.name.clone()));
            reader.declare_made(external);
        }
        reader.finish().map_err(Fault::Failed)
    }
}

/// Takes what the engine has attached to `args`.
fn take_parsed<T: Any>(call: &Call) -> Option<T> {
    let holder: mlua::AnyUserData = call.call.arg(1).as_table()?.metatable()?.raw_get(1).ok()?;
    holder.take::<Box<dyn Any>>().ok()?.downcast().ok().map(|parsed| *parsed)
}
