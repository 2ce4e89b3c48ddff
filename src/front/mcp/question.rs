//! A command's question as an elicitation's form, and the filled form as its reply.

use serde_json::{Map, Value as Json, json};

use super::revision::Revision;
use crate::link::{MenuItem, Query, Reply};

/// The form's one field.
const FIELD: &str = "answer";

pub(super) struct Question {
    /// The query's.
    pub id: u64,
    pub query: Query,
    pub message: String,
}

impl Question {
    /// `None` for a query that needs a terminal, and for a secret, which a form must never ask for.
    pub fn new(id: u64, query: Query) -> Option<Self> {
        let text = match &query {
            Query::Ask(ask) if !ask.secret => &ask.question,
            Query::Confirm { question, .. } | Query::Menu { question, .. } => question,
            _ => return None,
        };
        Some(Self { id, message: text.plain().trim().to_owned(), query })
    }

    /// The params of `elicitation/create`.
    pub fn form(&self, revision: Revision) -> Json {
        let one = |mut field: Json, default: Option<Json>, is_required: bool| {
            default.into_iter().for_each(|default| field["default"] = default);
            let required = if is_required { vec![FIELD] } else { Vec::new() };
            json!({ "type": "object", "properties": { FIELD: field }, "required": required })
        };
        let schema = match &self.query {
            Query::Ask(ask) => {
                one(json!({ "type": "string" }), ask.default.clone().map(Json::from), ask.default.is_none())
            }
            Query::Confirm { default, .. } => one(json!({ "type": "boolean" }), default.map(Json::from), true),
            Query::Menu { items, multiple, .. } => {
                let choices = choices(items);
                let labels: Vec<_> = choices.iter().map(|(label, _)| label).collect();
                let mut ticked = choices.iter().filter(|(_, at)| items[*at].checked).map(|(label, _)| json!(label));
                let choice = json!({ "type": "string", "enum": labels });
                if !multiple {
                    one(choice, ticked.next(), true)
                } else if revision != Revision::June2025 && !choices.is_empty() {
                    one(json!({ "type": "array", "items": choice }), Some(ticked.collect()), true)
                } else {
                    // That revision's forms have no lists, so each item is a field.
                    let field = |(label, at): &(String, usize)| {
                        (label.clone(), json!({ "type": "boolean", "title": label, "default": items[*at].checked }))
                    };
                    json!({ "type": "object", "properties": choices.iter().map(field).collect::<Map<_, _>>() })
                }
            }
            _ => Json::Null,
        };
        let mut params = json!({ "message": self.message, "requestedSchema": schema });
        if revision != Revision::June2025 {
            params["mode"] = "form".into();
        }
        params
    }

    /// Only a form that is accepted with `true` in it confirms.
    pub fn reply(&self, result: &Json) -> Reply {
        let (content, answer) = (&result["content"], &result["content"][FIELD]);
        match (result["action"].as_str(), &self.query) {
            (Some("accept"), Query::Ask(ask)) => match answer {
                Json::String(text) => Reply::Text(text.clone()),
                Json::Number(_) | Json::Bool(_) => Reply::Text(answer.to_string()),
                Json::Null if ask.default.is_some() => Reply::Text(String::new()),
                _ => self.unanswered(),
            },
            (Some("accept"), Query::Confirm { .. }) => answer.as_bool().map_or(Reply::End, Reply::Flag),
            (Some("accept"), Query::Menu { items, multiple, .. }) => {
                picked(items, *multiple, content).map_or(Reply::End, Reply::Picked)
            }
            (Some("decline"), Query::Confirm { .. }) => Reply::Flag(false),
            (Some("decline" | "cancel"), Query::Ask(ask)) if ask.droppable => Reply::Dropped,
            _ => self.unanswered(),
        }
    }

    /// A person who turns a question down has not chosen its default.
    fn unanswered(&self) -> Reply {
        Reply::Failed(format!("no answer to \"{}\"", self.message))
    }
}

/// The items that can be picked: a label that no other has, and the position.
fn choices(items: &[MenuItem]) -> Vec<(String, usize)> {
    let mut taken = rustc_hash::FxHashSet::default();
    let open = items.iter().enumerate().filter(|(_, item)| !item.separator && item.disabled.is_none());
    let labelled = open.map(|(at, item)| {
        let mut label = item.label.plain().to_owned();
        while !taken.insert(label.clone()) {
            label += &format!(" ({})", at + 1);
        }
        (label, at)
    });
    labelled.collect()
}

fn picked(items: &[MenuItem], multiple: bool, content: &Json) -> Option<Vec<usize>> {
    let choices = choices(items);
    let position = |answer: &Json| choices.iter().find(|(label, _)| answer == label).map(|(_, at)| *at);
    match &content[FIELD] {
        answer if !multiple => Some(vec![position(answer)?]),
        Json::Array(answers) => answers.iter().map(position).collect(),
        Json::Null | Json::Bool(_) => {
            let is_ticked = |(label, at): &&(String, usize)| content[label].as_bool().unwrap_or(items[*at].checked);
            Some(choices.iter().filter(is_ticked).map(|(_, at)| *at).collect())
        }
        _ => None,
    }
}
