//! A command's questions as data, and answering them.

use super::HostConsole;
use crate::Failure;
use crate::link::{MenuItem, Query, Reply, Request};
use crate::session::{pick_by_name, yes_or_no};
use crate::text::{Text, visible};

/// What a command is waiting to be told. It goes away once it is answered, or its command is stopped.
///
/// ```
/// use moonshell::{QuestionKind, Shell};
/// use std::time::Duration;
///
/// let app = r#"app { history = { file = false } }
///     command { name = "go", run = function() shell.select("Where?", { "cave", "town" }) shell.confirm("Sure?") end }"#;
/// let mut shell = Shell::builder().source("app.lua", app).build()?;
/// let mut console = shell.handle().console()?;
/// console.enter("go");
/// shell.poll(Duration::from_secs(1));
/// console.events();
/// let QuestionKind::Select { choices, .. } = &console.question().unwrap().kind else { panic!() };
/// assert_eq!(choices[1].label.plain(), "town");
/// assert!(console.answer("sea").is_err());
/// console.pick(&[1]).unwrap();
///
/// shell.poll(Duration::from_secs(1));
/// console.events();
/// assert_eq!(console.question().unwrap().text.plain(), "Sure?");
/// console.dismiss();
/// assert!(console.question().is_none());
/// # Ok::<(), moonshell::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Question {
    /// Tells it from the next, which may have the same text.
    pub id: u64,
    /// It is empty for `io.read`, which reads after whatever was last printed.
    pub text: Text,
    /// What answers it.
    pub kind: QuestionKind,
    /// Ctrl-C drops the typed answer and leaves the command running.
    droppable: bool,
}

/// What answers a [`Question`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum QuestionKind {
    /// A line of text.
    #[non_exhaustive]
    Ask {
        /// What an empty answer stands for, to show beside the question.
        default: Option<String>,
        /// What is typed must not be shown.
        secret: bool,
    },
    /// Yes or no.
    #[non_exhaustive]
    Confirm {
        /// What an empty answer stands for.
        default: Option<bool>,
    },
    /// A pick from a list.
    #[non_exhaustive]
    Select {
        /// The list's rows.
        choices: Vec<Choice>,
        /// Any number may be picked, and not exactly one.
        multiple: bool,
    },
}

/// One row of a [`QuestionKind::Select`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// What to show, on one line.
    pub label: Text,
    /// A heading, which cannot be picked and has no number.
    pub separator: bool,
    /// Ticked to begin with; where only one is picked, the default.
    pub checked: bool,
    /// Why it cannot be picked or changed.
    pub disabled: Option<String>,
}

impl From<MenuItem> for Choice {
    fn from(MenuItem { label, separator, checked, disabled }: MenuItem) -> Self {
        Self { label: label.visible(), separator, checked, disabled: disabled.map(|why| visible(&why).into_owned()) }
    }
}

impl HostConsole {
    /// The question to show in place of the prompt.
    pub fn question(&self) -> Option<&Question> {
        self.questions.front()
    }

    /// Answers the question with what a person typed: any text, `y` or `n`, or labels or numbers from 1 with commas
    /// between them. An empty answer takes the default.
    ///
    /// # Errors
    /// If there is no question, or this does not answer it. It then stays open, and the message is for the user.
    pub fn answer(&mut self, typed: &str) -> Result<(), Failure> {
        let reply = match self.open_kind()? {
            QuestionKind::Ask { .. } => Reply::Text(typed.to_owned()),
            QuestionKind::Confirm { default } => {
                let flag = if typed.trim().is_empty() { *default } else { yes_or_no(typed) };
                Reply::Flag(flag.ok_or("answer y or n")?)
            }
            QuestionKind::Select { choices, multiple } if typed.trim().is_empty() => {
                let is_default = |at: &usize| choices[*at].checked && refusal(&choices[*at], *multiple).is_none();
                let most = if *multiple { usize::MAX } else { 1 };
                let positions: Vec<_> = (0..choices.len()).filter(is_default).take(most).collect();
                return self.pick(&positions);
            }
            QuestionKind::Select { choices, multiple } => {
                let item =
                    |Choice { label, separator, checked, disabled }| MenuItem { label, separator, checked, disabled };
                let items: Vec<_> = choices.iter().cloned().map(item).collect();
                Reply::Picked(pick_by_name(typed, &items, *multiple)?)
            }
        };
        self.reply(reply);
        Ok(())
    }

    /// Answers a [`QuestionKind::Select`] with positions in its `choices`.
    ///
    /// # Errors
    /// As [`answer`](Self::answer).
    pub fn pick(&mut self, positions: &[usize]) -> Result<(), Failure> {
        let QuestionKind::Select { choices, multiple } = self.open_kind()? else {
            return Err("the question has no choices".into());
        };
        if !multiple && positions.len() != 1 {
            return Err("pick one".into());
        }
        for &position in positions {
            let choice = choices.get(position).ok_or_else(|| format!("there is no choice at position {position}"))?;
            if let Some(why) = refusal(choice, *multiple) {
                return Err(format!("'{}' cannot be picked: {why}", choice.label).into());
            }
        }
        self.reply(Reply::Picked(positions.to_vec()));
        Ok(())
    }

    /// Leaves the question unanswered, as Ctrl-D would.
    pub fn dismiss(&mut self) {
        self.reply(Reply::End);
    }

    /// False unless the question is one that takes Ctrl-C for itself.
    pub(super) fn drop_answer(&mut self) -> bool {
        let is_droppable = self.question().is_some_and(|question| question.droppable);
        if is_droppable {
            self.reply(Reply::Dropped);
        }
        is_droppable
    }

    pub(super) fn receive_query(&mut self, id: u64, query: Query) {
        let droppable = matches!(&query, Query::Ask(ask) if ask.droppable);
        let (text, kind) = match query {
            Query::Ask(ask) => {
                let default = ask.default.map(|default| visible(&default).into_owned());
                (ask.question, QuestionKind::Ask { default, secret: ask.secret })
            }
            Query::Confirm { question, default } => (question, QuestionKind::Confirm { default }),
            Query::Menu { question, items, multiple } => {
                (question, QuestionKind::Select { choices: items.into_iter().map(Choice::from).collect(), multiple })
            }
            // The rest needs a terminal.
            _ => return self.link.send(Request::Reply { id, reply: Reply::End }),
        };
        self.questions.push_back(Question { id, text: text.visible_lines(), kind, droppable });
    }

    fn open_kind(&self) -> Result<&QuestionKind, Failure> {
        Ok(&self.question().ok_or("no question is open")?.kind)
    }

    fn reply(&mut self, reply: Reply) {
        if let Some(question) = self.questions.pop_front() {
            self.link.send(Request::Reply { id: question.id, reply });
        }
    }
}

/// Why `choice` cannot be among the picked. One that is ticked for good may be.
fn refusal(choice: &Choice, multiple: bool) -> Option<&str> {
    if choice.separator {
        return Some("it is a heading");
    }
    choice.disabled.as_deref().filter(|_| !(multiple && choice.checked))
}
