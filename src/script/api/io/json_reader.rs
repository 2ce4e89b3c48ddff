//! `shell.json.reader`: a command's input as a JSON document or as JSON Lines.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use futures_lite::future::poll_once;
use mlua::{Function, Table, Value};
use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::byte_source::ByteSource;
use crate::data::{JsonSplitter, MAX_HELD, Place};
use crate::script::api::json::explain;
use crate::script::context::CommandInput;
use crate::script::value::convert;
use crate::script::vm::{ApiCall, Library, Raise};
use crate::session::LogLevel;
use crate::text::{self, BlockDecoder, Unread};

const BLOCK: usize = 64 << 10;
const BATCH: usize = 256;

pub(in crate::script::api) fn reader(call: &ApiCall) -> Result<Function, Raise> {
    let reader = Rc::new(RefCell::new(Reader::default()));
    let library = Library::new(call.runtime(), call.lua().create_table()?, "");
    Ok(library.waiting("read", move |call| next_batch(call, reader.clone()))?)
}

/// The next items, and with the first of them their keys.
async fn next_batch(call: ApiCall, reader: Rc<RefCell<Reader>>) -> Result<(Option<Table>, Option<Vec<String>>), Raise> {
    loop {
        let batch = reader.borrow_mut().batch(&call)?;
        if batch.is_some() || reader.borrow().is_all {
            return Ok((batch, reader.borrow_mut().keys.take()));
        }
        let block = next_block(&call).await?;
        reader.borrow_mut().push(&block);
    }
}

/// Empty at the end of the input.
async fn next_block(call: &ApiCall) -> Result<Vec<u8>, Raise> {
    if matches!(call.context().input, CommandInput::Empty) {
        return Ok(Vec::new());
    }
    let source = ByteSource::of(call);
    let take = |unread: &mut Unread, is_all: bool| (is_all || !unread.is_empty()).then(|| unread.take(BLOCK));
    let mut block = source.until(take).await?;
    // A pipe gives a line at a time.
    while matches!(source, ByteSource::Pipe(..)) && block.len() < BLOCK {
        match poll_once(source.until(take)).await {
            Some(Ok(line)) if !line.is_empty() => block.extend(line),
            // That the writer has failed comes up again, once what it wrote has been passed on.
            None | Some(Ok(_) | Err(Raise::Cancel(_))) => break,
            Some(Err(raise)) => return Err(raise),
        }
    }
    Ok(block)
}

#[derive(Default)]
struct Reader {
    decoder: BlockDecoder,
    splitter: JsonSplitter,
    is_all: bool,
    has_begun: bool,
    has_warned: bool,
    /// An array that came first. It is the document, unless another value follows.
    document: Option<Table>,
    keys: Option<Vec<String>>,
    /// It is raised after the items before it have been given.
    mistake: Option<String>,
}

impl Reader {
    fn push(&mut self, block: &[u8]) {
        self.is_all = block.is_empty();
        self.splitter.push(&self.decoder.decode(block, self.is_all));
    }

    /// The items that are complete, if there are any.
    fn batch(&mut self, call: &ApiCall) -> Result<Option<Table>, Raise> {
        let mut items = Vec::new();
        while items.len() < BATCH && self.mistake.is_none() {
            let is_first = !self.has_begun;
            match self.next_value(call) {
                Ok(None) => break,
                Ok(Some(Value::Table(list))) if is_first && convert::list_length(call.lua(), &list).is_some() => {
                    self.document = Some(list);
                }
                Ok(Some(value)) => items.extend(self.document.take().map(Value::Table).into_iter().chain([value])),
                Err(why) => self.mistake = Some(why),
            }
        }
        if !items.is_empty() {
            return Ok(Some(call.lua().create_sequence_from(items)?));
        }
        let is_over = self.is_all || self.mistake.is_some();
        match (self.document.take_if(|_| is_over), &self.mistake) {
            (None, Some(why)) => Err(Raise::fail(why.clone())),
            (document, _) => Ok(document),
        }
    }

    fn next_value(&mut self, call: &ApiCall) -> Result<Option<Value>, String> {
        let Some((json, place)) = self.splitter.next_value(self.is_all) else {
            return self.check_size(call).map(|()| None);
        };
        // A good multi-byte character beside the fault shows that this is no other encoding.
        let utf8 = str::from_utf8(json);
        let fault = utf8.err().map(|fault| &json[..fault.valid_up_to()]);
        if let Some(before) = fault.filter(|_| json.utf8_chunks().any(|chunk| !chunk.valid().is_ascii())) {
            let Place { line, column, .. } = place.after(before);
            return Err(format!("invalid JSON: a byte that is not UTF-8 at line {line} column {column}"));
        }
        let text = utf8.map_or_else(|_| text::decode_line(json), Into::into);
        let value = convert::decode_json(call.lua(), text.as_bytes()).map_err(|error| locate(&error, &text, place))?;
        if fault.is_some() && !std::mem::replace(&mut self.has_warned, true) {
            call.context().log(LogLevel::Warn, text::guess_warning(&format!("line {} of the JSON", place.line)).into());
        }
        if !std::mem::replace(&mut self.has_begun, true) {
            // It stops with an error after an array's first item.
            _ = FirstKeys(self.keys.insert(Vec::new())).deserialize(&mut serde_json::Deserializer::from_str(&text));
        }
        Ok(Some(value))
    }

    fn check_size(&self, call: &ApiCall) -> Result<(), String> {
        let (held, line) = (self.splitter.held(), self.splitter.place().line);
        if held > MAX_HELD {
            Err(format!("the JSON value at line {line} is larger than the limit of 256 MiB"))
        } else if call.runtime().options.memory_limit.is_some_and(|limit| held > limit) {
            Err("not enough memory".to_owned())
        } else {
            Ok(())
        }
    }
}

/// The parser counts from the start of the value, and the message from the start of the input.
fn locate(error: &serde_json::Error, json: &str, start: Place) -> String {
    let message = explain(error);
    let Some((cause, _)) = message.rsplit_once(" at line ") else { return message };
    let lines_before = json.split_inclusive('\n').take(error.line().saturating_sub(1));
    let read = lines_before.map(str::len).sum::<usize>() + error.column();
    let offset = read.min(json.trim_end().len()).saturating_sub(1);
    let Place { line, column, .. } = start.after(&json.as_bytes()[..offset]);
    let mut message = format!("{cause} at line {line} column {column}");
    if cause.ends_with("expected value") {
        let rest = json[json.floor_char_boundary(offset)..].chars();
        message += &format!(", near '{}'", rest.take_while(|next| !next.is_control()).take(20).collect::<String>());
    }
    // A line that is cut short shows only in the next one.
    if line > start.line { format!("{message}, in the value that starts at line {}", start.line) } else { message }
}

/// Collects the keys of an object, or of an array's first item, in the order that a Lua table forgets.
struct FirstKeys<'a>(&'a mut Vec<String>);

impl<'de> DeserializeSeed<'de> for FirstKeys<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for FirstKeys<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        items.next_element_seed(self).map(drop)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
        while let Some((key, IgnoredAny)) = fields.next_entry()? {
            self.0.push(key);
        }
        Ok(())
    }
}
