//! Writes emitted items as the rows of a table or as a JSON array.

use super::emitted::too_much;
use super::state::{CommandInput, Context, Output};
use crate::data::{Data, MAX_HELD};
use crate::script::value::{Columns, Fault};
use crate::session::Chunk;

impl Context {
    /// The command's own columns, or else those of the command which its records come from.
    pub fn columns(&self) -> Columns {
        self.own_columns().unwrap_or_else(|| self.input_columns())
    }

    /// Puts those of `names` that the command's columns lack after them.
    pub(in crate::script) fn add_columns(&self, names: &[&str]) {
        if let Some((emitted, longer)) = self.emitted.as_ref().zip(self.columns().followed_by(names)) {
            emitted.columns.replace(Some(longer));
        }
    }

    pub(in crate::script) fn own_columns(&self) -> Option<Columns> {
        self.emitted.as_ref()?.columns.borrow().clone()
    }

    pub(in crate::script) fn input_columns(&self) -> Columns {
        match &self.input {
            CommandInput::Pipe(pipe) => pipe.columns.borrow().clone(),
            _ => Columns::default(),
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
        self.write_now(Chunk::Escaped(&shown.table.add(
            &records,
            self.columns().list(),
            self.width(),
            &self.session().theme(),
        )))
    }

    pub(in crate::script) fn write_waiting(&self) -> Result<(), String> {
        let Some(emitted) = self.emitted.as_ref().filter(|_| self.json) else { return self.write_waiting_rows() };
        let mut state = emitted.shown.borrow_mut();
        let Some(shown) = state.as_mut() else { return Ok(()) };
        shown.alarms = None;
        // A job that began a line would hold up the results of every other command of its session.
        let may_begin = self.activity.foreground || matches!(self.output, Output::File(_));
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
        let footer = shown.table.footer(self.width(), &self.session().theme());
        if !footer.is_empty() {
            self.write_now(Chunk::Escaped(&footer))?;
        }
        Ok(Data::List(shown.kept))
    }
}
