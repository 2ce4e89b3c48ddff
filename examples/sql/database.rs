//! Runs statements on threads of their own, so that the console stays awake and can interrupt them.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use moonshell::Failure;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, Error};
use serde::Serialize;

/// A result is held whole, so a query that never ends must not be left to fill the memory.
const MOST_ROWS: usize = 1_000_000;

/// How many of SQLite's instructions run between two looks at whether the result is still wanted.
const INSTRUCTIONS: i32 = 1000;

#[derive(Clone)]
pub struct Database(Arc<Mutex<Connection>>);

#[derive(Default, Serialize)]
pub struct Answer {
    columns: Vec<String>,
    rows: Vec<Vec<Cell>>,
    /// How many rows were inserted, updated or deleted.
    changes: u64,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Cell {
    Null,
    Integer(i64),
    Real(f64),
    Text(String),
}

/// The shell drops the future of a command that is cancelled, and this with it.
struct InterruptOnDrop(Arc<AtomicBool>);

impl Drop for InterruptOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Database {
    pub fn open(path: &std::path::Path) -> Result<Self, Error> {
        let connection = Connection::open(path)?;
        // SQLite reads nothing until it must, so this is what refuses a file that is no database.
        connection.execute_batch("pragma schema_version")?;
        Ok(Self(Arc::new(Mutex::new(connection))))
    }

    pub async fn query(self, sql: String) -> Result<Answer, Failure> {
        let unwanted = Arc::new(AtomicBool::new(false));
        let _interrupt = InterruptOnDrop(unwanted.clone());
        let (sender, receiver) = tokio::sync::oneshot::channel();
        std::thread::spawn(move || {
            let mut connection = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            // It may have been cancelled while it waited for another statement.
            if unwanted.load(Ordering::Relaxed) {
                return;
            }
            let watched = connection.progress_handler(INSTRUCTIONS, Some(move || unwanted.load(Ordering::Relaxed)));
            let answer = watched.map_err(explain).and_then(|()| run(&connection, &sql));
            // The next prompt must find the connection free.
            drop(connection);
            _ = sender.send(answer);
        });
        Ok(receiver.await??)
    }

    /// This is for the prompt, so it does not wait for a statement that is running.
    pub fn in_transaction(&self) -> bool {
        self.0.try_lock().is_ok_and(|connection| !connection.is_autocommit())
    }
}

fn run(connection: &Connection, sql: &str) -> Result<Answer, String> {
    let mut statement = match connection.prepare(sql) {
        Err(Error::Empty) => return Ok(Answer::default()),
        prepared => prepared.map_err(explain)?,
    };
    let columns: Vec<_> = statement.column_names().map(str::to_owned).collect();
    let (mut rows, changes_before) = (Vec::new(), connection.total_changes());
    let mut cursor = statement.raw_query();
    while let Some(row) = cursor.next().map_err(explain)? {
        if rows.len() == MOST_ROWS {
            return Err(format!("the result has more than {MOST_ROWS} rows; add a LIMIT"));
        }
        let cells: Result<_, _> = (0..columns.len()).map(|at| row.get_ref(at).map(cell)).collect();
        rows.push(cells.map_err(explain)?);
    }
    Ok(Answer { columns, rows, changes: connection.total_changes() - changes_before })
}

fn cell(value: ValueRef) -> Cell {
    match value {
        ValueRef::Null => Cell::Null,
        ValueRef::Integer(integer) => Cell::Integer(integer),
        ValueRef::Real(real) => Cell::Real(real),
        ValueRef::Text(text) => Cell::Text(String::from_utf8_lossy(text).into_owned()),
        // As SQL writes it, which suits a screen, a pipe and JSON alike.
        ValueRef::Blob(bytes) => {
            Cell::Text(format!("x'{}'", bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>()))
        }
    }
}

/// SQLite's message, and where it names a place, that line of the statement with a caret under it.
fn explain(error: Error) -> String {
    let Error::SqlInputError { msg, sql, offset, .. } = error else { return error.to_string() };
    let Some((before, after)) = usize::try_from(offset).ok().and_then(|at| sql.split_at_checked(at)) else {
        return msg;
    };
    let before = before.rsplit('\n').next().unwrap_or_default().replace('\t', " ");
    let indent = " ".repeat(moonshell::Text::from(before.as_str()).width());
    format!("{msg}\n  {before}{}\n  {indent}^", after.lines().next().unwrap_or_default())
}
