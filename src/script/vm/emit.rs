//! Passes on the items of `shell.emit`: down a pipe, to a caller, or to be shown.

use std::rc::Rc;

use mlua::{Table, Value};

use super::runtime::Runtime;
use crate::data::{Data, MAX_HELD};
use crate::script::context::{Context, Emitted, Keep, Output, too_much};
use crate::script::value::convert::FlatRecord;
use crate::script::value::{Fault, Object, convert, describe};
use crate::task::{Alarm, channel};

/// How long items wait for others, so that the rows of a table line up and are written in few pieces.
const DELAY: std::time::Duration = std::time::Duration::from_millis(80);

/// How much memory those that wait may take.
const BATCH_WEIGHT: usize = 1 << 20;

const JSON_BATCH: usize = 64 << 10;

impl Runtime {
    /// Emits each item of a returned list, or the one value.
    pub async fn emit_all(self: &Rc<Self>, context: &Context, object: Object) -> Result<(), Fault> {
        if let Some(emitted) = &context.emitted {
            emitted.columns.replace(Some(self.columns_of(context, Some(&object))));
        }
        let stays_in_lua = context.quiet || matches!(context.output, Output::Pipe(_));
        let value = convert::for_scripts(&self.lua, object)?;
        let is_shown_as_text = |table: &Table| !stays_in_lua && !context.json && convert::has_tostring(table);
        let list = value
            .as_table()
            .filter(|table| !is_shown_as_text(table))
            .and_then(|table| Some((table, convert::list_length(&self.lua, table)?)));
        for index in 1..=list.map_or(1, |(_, length)| length) {
            let item = list.map_or(Ok(value.clone()), |(list, _)| list.raw_get(index))?;
            if stays_in_lua {
                self.emit(context, &item)?;
            } else {
                self.guarded(context, || Ok(self.show_item(context, &item, true)))??;
            }
            if let Some(room) = context.backed_up().filter(|_| !context.quiet) {
                context.cancel.guard(room).await?;
            }
        }
        Ok(())
    }

    /// Passes one item on. It may call a metamethod, so the caller sees to it that a cancel can reach that.
    pub(in crate::script) fn emit(&self, context: &Context, item: &Value) -> Result<(), String> {
        match (&context.output, &context.emitted) {
            (_, Some(emitted)) if context.quiet => self.gather(emitted, item),
            (Output::Pipe(pipe), _) => {
                pipe.columns.replace(context.columns());
                pipe.push(item.clone());
                Ok(())
            }
            _ => self.show_item(context, item, false),
        }
    }

    fn gather(&self, emitted: &Emitted, item: &Value) -> Result<(), String> {
        let (lua, known) = (&self.lua, emitted.gathered.borrow().clone());
        let begun = known.map_or_else(|| lua.create_table().map(|items| (items, lua.used_memory())), Ok);
        let pushed = begun.and_then(|(items, before)| items.raw_push(item).map(|()| (items, before)));
        let (items, before) = pushed.map_err(|error| describe(&error))?;
        emitted.gathered.replace(Some((items, before)));
        // After a collection, a little less must be enough, or every further item would set off another.
        let holds = |bytes| lua.used_memory() > before + bytes;
        if holds(MAX_HELD) && lua.gc_collect().is_ok() && holds(MAX_HELD / 8 * 7) {
            return Err(too_much());
        }
        Ok(())
    }

    fn show_item(&self, context: &Context, value: &Value, is_returned: bool) -> Result<(), String> {
        if let Some(emitted) = &context.emitted
            && self.add_flat_json(context, emitted, value)?
        {
            return self.write_in_time(context, emitted);
        }
        let mut item = convert::data(&self.lua, value, !context.json).map_err(|error| describe(&error))?;
        // A timer or a hook has no result for the item to become part of.
        let Some(emitted) = &context.emitted else { return context.show_alone(item) };
        let mut state = emitted.shown.borrow_mut();
        let shown = state.get_or_insert_default();
        if context.json {
            shown.add_json(&item)?;
        }
        shown.count += 1;
        shown.keep(&item, context.activity.keep)?;
        drop(state);
        if !context.json && item.fields().is_none() {
            // A returned list has its control characters spelled out, while an emitted line is as a printed one.
            return context.show_alone(if is_returned && value.is_string() { Data::List(vec![item]) } else { item });
        } else if !context.json {
            context.columns().format(&self.lua, value, &mut item).map_err(|error| describe(&error))?;
        }
        if !context.json {
            let mut state = emitted.shown.borrow_mut();
            let shown = state.get_or_insert_default();
            shown.waiting_weight += item.weight();
            shown.waiting.push(item);
        }
        self.write_in_time(context, emitted)
    }

    /// Adds a flat record to the JSON without making a copy of it, if none is to be kept. False if it has not.
    fn add_flat_json(&self, context: &Context, emitted: &Emitted, value: &Value) -> Result<bool, String> {
        let is_only_written = context.json && matches!(context.activity.keep, Keep::Nothing);
        let Some(table) = value.as_table().filter(|_| is_only_written) else { return Ok(false) };
        // SAFETY: the record is only measured and written to a buffer.
        let record = unsafe { FlatRecord::of(&self.lua, table) };
        let Some(record) = record.filter(|record| record.size() < MAX_HELD) else { return Ok(false) };
        let mut state = emitted.shown.borrow_mut();
        let shown = state.get_or_insert_default();
        shown.add_json(&record)?;
        shown.count += 1;
        Ok(true)
    }

    /// Writes the items that wait: now if they are many, and else soon.
    fn write_in_time(&self, context: &Context, emitted: &Emitted) -> Result<(), String> {
        let mut state = emitted.shown.borrow_mut();
        let shown = state.get_or_insert_default();
        if shown.waiting_weight >= BATCH_WEIGHT || shown.json.len() >= JSON_BATCH {
            drop(state);
            return context.write_waiting();
        }
        shown.alarms.get_or_insert_with(|| self.write_soon(context.clone()));
        Ok(())
    }

    /// The task is an urgent one, so that a script which never gives way still shows its rows.
    fn write_soon(&self, context: Context) -> [Alarm; 2] {
        let (ring, rung) = channel();
        self.executor.spawn_urgent(|| true, async move {
            if rung.receive().await.is_some() {
                // A failure to write comes up again at the command's end.
                _ = context.write_waiting();
                context.flush_file();
            }
        });
        [self.interrupter.after(DELAY, move || _ = ring.send(())), self.interrupter.hurry()]
    }
}
