//! The items that a command gives to `shell.emit`, where no pipe takes them: shown as they come, or gathered for a caller.

use std::cell::RefCell;

use mlua::{Table as LuaTable, Value};

use super::output::Output;
use super::state::{Context, Source};
use crate::data::{Data, MAX_HELD, Table};
use crate::script::value::convert::{self, Object};
use crate::script::value::{Fault, describe};
use crate::script::vm::Runtime;
use crate::session::Chunk;
use crate::task::{Alarm, channel};

/// How long items wait for others, so that the rows of a table line up and are written in few pieces.
const DELAY: std::time::Duration = std::time::Duration::from_millis(80);
/// How much memory those that wait may take.
const BATCH_WEIGHT: usize = 1 << 20;
const JSON_BATCH: usize = 64 << 10;

/// How much of a result that has been shown is also wanted as a value.
#[derive(Clone, Copy, Default)]
pub(crate) enum Keep {
    #[default]
    Nothing,
    /// A value whose JSON is longer than this is of no use, however much longer.
    UpTo(usize),
    All,
}

/// One command's.
#[derive(Default)]
pub(crate) struct Emitted {
    /// Those that the command declares.
    pub columns: Vec<String>,
    /// For `shell.run`: the items, and the memory in use before the first.
    gathered: RefCell<Option<(LuaTable, usize)>>,
    shown: RefCell<Option<Box<Shown>>>,
}

#[derive(Default)]
struct Shown {
    table: Table,
    waiting: Vec<Data>,
    waiting_weight: usize,
    /// The part of the JSON array that has not been written.
    json: Vec<u8>,
    /// The rest of it has been, so this command owns the line.
    has_begun_line: bool,
    count: usize,
    kept: Vec<Data>,
    kept_size: usize,
    /// What has the waiting items written in time.
    alarms: Option<[Alarm; 2]>,
}

impl Emitted {
    pub fn new(columns: Vec<String>) -> Self {
        Self { columns, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.gathered.borrow().is_none() && self.shown.borrow().is_none()
    }

    pub fn take_gathered(&self) -> Option<Object> {
        self.gathered.take().map(|(items, _)| Object(Value::Table(items)))
    }
}

impl Shown {
    fn keep(&mut self, item: &Data, keep: Keep) -> Result<(), String> {
        self.kept_size += match keep {
            Keep::UpTo(limit) if self.kept_size <= limit => item.least_json_length(),
            Keep::All if self.kept_size <= MAX_HELD => item.weight(),
            Keep::All => return Err(too_much()),
            _ => return Ok(()),
        };
        self.kept.push(item.clone());
        Ok(())
    }

    fn add_json(&mut self, item: &Data) -> Result<(), String> {
        let before = self.json.len();
        self.json.push(if self.count == 0 { b'[' } else { b',' });
        let written = serde_json::to_writer(&mut self.json, item).map_err(|error| error.to_string());
        written
            .and(if self.json.len() > MAX_HELD { Err(too_much()) } else { Ok(()) })
            .inspect_err(|_| self.json.truncate(before))
    }
}

fn too_much() -> String {
    "the items held are larger than the limit of 256 MiB".to_owned()
}

impl Runtime {
    /// Passes one item on. It may call a metamethod, so the caller sees to it that a cancel can reach that.
    pub(in crate::script) fn emit(&self, context: &Context, item: &Value) -> Result<(), String> {
        match (&context.output, &context.emitted) {
            (_, Some(emitted)) if context.quiet => self.gather(emitted, item),
            (Output::Pipe(pipe), _) => {
                pipe.push(item.clone());
                Ok(())
            }
            _ => {
                let data = convert::data(&self.lua, item, !context.json);
                self.show_item(context, data.map_err(|error| describe(&error))?)
            }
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

    pub(in crate::script) fn show_item(&self, context: &Context, item: Data) -> Result<(), String> {
        // A timer or a hook has no result for the item to become part of.
        let Some(emitted) = &context.emitted else { return context.show_alone(item) };
        let mut state = emitted.shown.borrow_mut();
        let shown = state.get_or_insert_default();
        if context.json {
            shown.add_json(&item)?;
        }
        shown.count += 1;
        shown.keep(&item, context.shared.keep)?;
        if !context.json {
            if item.fields().is_none() {
                drop(state);
                return context.show_alone(item);
            }
            shown.waiting_weight += item.weight();
            shown.waiting.push(item);
        }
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

impl Context {
    /// The order of the columns: the command's own, or else that of the command which its records come from.
    pub fn columns(&self) -> Vec<String> {
        match (&self.emitted, &self.input) {
            (Some(emitted), _) if !emitted.columns.is_empty() => emitted.columns.clone(),
            (_, Source::Pipe(pipe)) => pipe.columns.borrow().clone(),
            _ => Vec::new(),
        }
    }

    /// A string is written as `print` would write it.
    fn show_alone(&self, item: Data) -> Result<(), String> {
        match item {
            _ if self.json => self.write_json_line(&item),
            Data::Bytes(bytes) => self.write(Chunk::Bytes(&[&bytes[..], b"\n"].concat())),
            Data::Text(text) => self.write(Chunk::Styled(&(text + crate::text::Text::from("\n")))),
            other => {
                self.write(Chunk::Styled(&Data::List(vec![other]).show(&[], self.width(), &self.session().theme())))
            }
        }
    }

    /// Writes a whole value, though not into the middle of another command's.
    pub fn write_json_line(&self, value: &Data) -> Result<(), String> {
        self.write_whole_line((value.to_json_line()? + "\n").as_bytes())
    }

    fn write_whole_line(&self, line: &[u8]) -> Result<(), String> {
        match &mut *self.held_lines().borrow_mut() {
            Some(held) if held.len() > MAX_HELD => Err(too_much()),
            Some(held) => {
                held.extend_from_slice(line);
                Ok(())
            }
            None => self.write_now(Chunk::Bytes(line)),
        }
    }

    /// Writes the rows that wait, ahead of whatever the command writes next.
    pub(super) fn write_waiting_rows(&self) -> Result<(), String> {
        let Some(emitted) = &self.emitted else { return Ok(()) };
        let mut state = emitted.shown.borrow_mut();
        let Some(shown) = state.as_mut().filter(|shown| !shown.waiting.is_empty()) else { return Ok(()) };
        let waiting = std::mem::take(&mut shown.waiting);
        (shown.waiting_weight, shown.alarms) = (0, None);
        let records: Vec<_> = waiting.iter().filter_map(Data::fields).collect();
        self.write_now(Chunk::Styled(&shown.table.add(
            &records,
            &self.columns(),
            self.width(),
            &self.session().theme(),
        )))
    }

    fn write_waiting(&self) -> Result<(), String> {
        let Some(emitted) = self.emitted.as_ref().filter(|_| self.json) else { return self.write_waiting_rows() };
        let mut state = emitted.shown.borrow_mut();
        let Some(shown) = state.as_mut() else { return Ok(()) };
        shown.alarms = None;
        // A job that began a line would hold up the results of every other command of its session.
        let may_begin = self.shared.foreground || matches!(self.output, Output::File(_));
        if !shown.has_begun_line && may_begin && self.held_lines().borrow().is_none() {
            self.held_lines().replace(Some(Vec::new()));
            shown.has_begun_line = true;
        }
        if shown.has_begun_line {
            self.write_now(Chunk::Bytes(&std::mem::take(&mut shown.json)))?;
        }
        Ok(())
    }

    /// Ends the table or the array, however the command has ended, and gives the items that were to be kept.
    pub fn finish_emitted(&self) -> Result<Data, Fault> {
        let written = self.write_waiting_rows();
        let Some(mut shown) = self.emitted.as_ref().and_then(|emitted| emitted.shown.take()) else {
            return Ok(Data::Null);
        };
        if self.json && shown.count > 0 {
            shown.json.extend_from_slice(b"]\n");
            if shown.has_begun_line {
                shown.json.extend(self.held_lines().take().unwrap_or_default());
            }
            self.write_whole_line(&shown.json)?;
        }
        written?;
        Ok(Data::List(shown.kept))
    }
}
