//! A call's output and ending, as a tool's result.

use serde_json::{Value as Json, json};

use crate::front::remote::wire::rpc;
use crate::link::{Done, Stream};

/// The most bytes of a result's text, and of its value as JSON.
const LONGEST: usize = 1 << 20;

/// The same for what was written to standard error, and for a failure's message.
const LONGEST_ASIDE: usize = 64 << 10;

/// Some clients' parsers give up not far beyond this, and their request would never be answered.
const DEEPEST: usize = 100;

#[derive(Default)]
pub(super) struct Printed {
    stdout: Kept<LONGEST>,
    stderr: Kept<LONGEST_ASIDE>,
}

#[derive(Default)]
struct Kept<const LIMIT: usize> {
    start: Vec<u8>,
    length: u64,
}

impl<const LIMIT: usize> Kept<LIMIT> {
    fn add(&mut self, bytes: &[u8]) {
        self.start.extend_from_slice(&bytes[..bytes.len().min(LIMIT - self.start.len())]);
        self.length += bytes.len() as u64;
    }

    fn text(&self) -> String {
        let text = String::from_utf8_lossy(&self.start);
        if self.length <= LIMIT as u64 {
            return text.into_owned();
        }
        // The cut may fall inside a character.
        let text = text.strip_suffix(char::REPLACEMENT_CHARACTER).unwrap_or(&text);
        format!("{text}\n[cut: these are the first {} KiB of {} bytes]\n", LIMIT >> 10, self.length)
    }
}

impl Printed {
    pub fn add(&mut self, stream: Stream, bytes: &[u8]) {
        if stream == Stream::Stdout { self.stdout.add(bytes) } else { self.stderr.add(bytes) }
    }

    pub fn result(self, done: Done) -> Json {
        let has_lost_value =
            done.value_is_lost || depth(&done.value) > DEEPEST || rpc::encode(&done.value).len() > LONGEST;
        let (mut text, mut aside) = (self.stdout.text(), self.stderr.text());
        if has_lost_value {
            append(
                &mut aside,
                "[cut: the returned value is left out, since its JSON is over 1 MiB or nested too deeply]\n",
            );
        }
        if done.status != 0 {
            let mut message = Kept::<LONGEST_ASIDE>::default();
            message.add(done.error.unwrap_or_else(|| format!("failed with status {}", done.status)).as_bytes());
            append(&mut text, &std::mem::take(&mut aside));
            // The shell has shown it, unless that was cut or the command failed without a word.
            if !self.stderr.text().contains(&message.text()) {
                append(&mut text, &format!("error: {}\n", message.text()));
            }
        }
        let texts = [text].into_iter().chain(Some(aside).filter(|aside| !aside.is_empty()));
        let content: Json = texts.map(|text| json!({ "type": "text", "text": text })).collect();
        let mut result = json!({ "content": content, "isError": done.status != 0 });
        if !has_lost_value && !done.value.is_null() {
            result["structuredContent"] = Json::from_iter([("value", done.value)]);
        }
        result
    }

    /// For a call that ended outside its command.
    pub fn failure(self, why: impl Into<String>) -> Json {
        self.result(Done { status: 1, error: Some(why.into()), ..Done::default() })
    }
}

fn depth(value: &Json) -> usize {
    match value {
        Json::Array(items) => 1 + items.iter().map(depth).max().unwrap_or(0),
        Json::Object(fields) => 1 + fields.values().map(depth).max().unwrap_or(0),
        _ => 0,
    }
}

/// Adds `more` on a line of its own.
fn append(text: &mut String, more: &str) {
    if !text.is_empty() && !text.ends_with('\n') && !more.is_empty() {
        text.push('\n');
    }
    text.push_str(more);
}
