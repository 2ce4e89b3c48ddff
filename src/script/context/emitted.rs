//! The items that a command gives to `shell.emit`, where no pipe takes them: shown as they come, or gathered for a caller.

use std::cell::RefCell;

use mlua::{Table as LuaTable, Value};

use crate::data::{Data, MAX_HELD, Table};
use crate::script::value::{Columns, Object};
use crate::task::Alarm;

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
    /// Those that the command has declared or set.
    pub(in crate::script) columns: RefCell<Option<Columns>>,
    /// For `shell.run`: the items, and the memory in use before the first.
    pub(in crate::script) gathered: RefCell<Option<(LuaTable, usize)>>,
    pub(in crate::script) shown: RefCell<Option<Box<Shown>>>,
}

#[derive(Default)]
pub(in crate::script) struct Shown {
    pub(in crate::script) table: Table,
    pub(in crate::script) waiting: Vec<Data>,
    pub(in crate::script) waiting_weight: usize,
    /// The part of the JSON array that has not been written.
    pub(in crate::script) json: Vec<u8>,
    /// The rest of it has been, so this command owns the line.
    pub(super) has_begun_line: bool,
    pub(in crate::script) count: usize,
    pub(super) kept: Vec<Data>,
    kept_size: usize,
    /// What has the waiting items written in time.
    pub(in crate::script) alarms: Option<[Alarm; 2]>,
}

impl Emitted {
    pub fn new(columns: Option<Columns>) -> Self {
        Self { columns: RefCell::new(columns), ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.gathered.borrow().is_none() && self.shown.borrow().is_none()
    }

    pub fn take_gathered(&self) -> Option<Object> {
        self.gathered.take().map(|(items, _)| Object(Value::Table(items)))
    }
}

impl Shown {
    pub(in crate::script) fn keep(&mut self, item: &Data, keep: Keep) -> Result<(), String> {
        self.kept_size += match keep {
            Keep::UpTo(limit) if self.kept_size <= limit => item.least_json_length(),
            Keep::All if self.kept_size <= MAX_HELD => item.weight(),
            Keep::All => return Err(too_much()),
            _ => return Ok(()),
        };
        self.kept.push(item.clone());
        Ok(())
    }

    pub(in crate::script) fn add_json(&mut self, item: &impl serde::Serialize) -> Result<(), String> {
        let before = self.json.len();
        self.json.push(if self.count == 0 { b'[' } else { b',' });
        let written = serde_json::to_writer(&mut self.json, item).map_err(|error| error.to_string());
        written
            .and(if self.json.len() > MAX_HELD { Err(too_much()) } else { Ok(()) })
            .inspect_err(|_| self.json.truncate(before))
    }
}

pub(in crate::script) fn too_much() -> String {
    "the items held are larger than the limit of 256 MiB".to_owned()
}
