//! Shows a returned value, with the columns that belong to it.

use std::rc::Rc;

use mlua::{Table, Value};

use super::runtime::Runtime;
use crate::data::Data;
use crate::script::context::{Context, Emitted, Output};
use crate::script::value::{Columns, Fault, Mark, Object, convert};
use crate::session::Chunk;
use crate::task::yield_now;

/// A list that is longer than this is read a part at a time, so that no copy of the whole is made.
const PART: usize = 1000;

impl Runtime {
    /// The columns of a command's result: those of `shell.table`, its own, those of `shell.run`, or those of its input.
    pub fn columns_of(&self, context: &Context, value: Option<&Object>) -> Columns {
        let marked = |mark| Columns::marked(&self.lua, value?, mark);
        let own = marked(Mark::Chosen).or_else(|| context.own_columns());
        own.or_else(|| marked(Mark::Inherited)).unwrap_or_else(|| context.input_columns())
    }

    /// The value for a script that ran the command, with the columns that it would have been shown in.
    pub fn with_columns(&self, object: Object, columns: &Columns) -> Result<Object, Fault> {
        let value = convert::for_scripts(&self.lua, object)?;
        if let Some(table) = value.as_table().filter(|_| !columns.list().is_empty()) {
            columns.mark(&self.lua, table, Mark::Inherited)?;
        }
        Ok(Object(value))
    }

    /// Writes the value to the context's output, and gives as much of it as is to be kept.
    pub async fn show(
        self: &Rc<Self>,
        context: &Context,
        object: Object,
        columns: Columns,
        json: bool,
    ) -> Result<Data, Fault> {
        let is_long = |table: &&Table| table.raw_len() > PART && (json || !convert::has_tostring(table));
        let long = object.0.as_table().filter(is_long).filter(|table| convert::list_length(&self.lua, table).is_some());
        if long.is_none() && !matches!(context.output, Output::Pipe(_)) {
            return self.show_whole(context, object, &columns, json);
        }
        let emitted = Rc::new(Emitted::new(Some(columns)));
        let context = Context { emitted: Some(emitted.clone()), json, quiet: false, ..context.clone() };
        if let Some(list) = long.filter(|_| !json && !matches!(context.output, Output::Pipe(_))) {
            Box::pin(self.measure(&context, &emitted, list)).await?;
        }
        let result = Box::pin(self.emit_all(&context, object)).await;
        result.and(context.finish_emitted())
    }

    fn show_whole(
        self: &Rc<Self>,
        context: &Context,
        object: Object,
        columns: &Columns,
        json: bool,
    ) -> Result<Data, Fault> {
        let data = self.to_data(context, &object, !json)?;
        let write = |data: &Data| {
            context.write(Chunk::Escaped(&data.show(columns.list(), context.width(), &context.session().theme())))
        };
        match &data {
            _ if json => context.write_json_line(&data)?,
            Data::Bytes(bytes) => {
                context.write(Chunk::Bytes(&[bytes.strip_suffix(b"\n").unwrap_or(bytes), b"\n"].concat()))?
            }
            Data::List(_) | Data::Record(_) if columns.may_format(&self.lua) => {
                let (mut shown, value) = (data.clone(), convert::for_scripts(&self.lua, object)?);
                self.guarded(context, || columns.format(&self.lua, &value, &mut shown))?;
                write(&shown)?;
            }
            _ => write(&data)?,
        }
        Ok(data)
    }

    /// Reads a long list once before it is shown, so that all its rows line up.
    async fn measure(self: &Rc<Self>, context: &Context, emitted: &Emitted, list: &Table) -> Result<(), Fault> {
        let (columns, length) = (context.columns(), list.raw_len());
        let read = |index| {
            let value: Value = list.raw_get(index)?;
            let mut data = convert::data(&self.lua, &value, true)?;
            columns.format(&self.lua, &value, &mut data).map(|()| data)
        };
        for first in (1..=length).step_by(PART) {
            let part: Vec<_> = self.guarded(context, || (first..=length.min(first + PART - 1)).map(read).collect())?;
            let records: Vec<_> = part.iter().filter_map(Data::fields).collect();
            if records.is_empty() {
                break;
            }
            emitted.shown.borrow_mut().get_or_insert_default().table.measure(&records, columns.list(), context.width());
            context.cancel.guard(yield_now()).await?;
        }
        Ok(())
    }
}
