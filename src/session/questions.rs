//! Questions and menus: answered from the command line, at the terminal, or by a line of standard input.

use super::{Chunk, GivenAnswers, Session};
use crate::command::did_you_mean;
use crate::link::{Ask, MenuItem, Query, Reply, Stream};
use crate::text::Text;

/// Asks on behalf of one command.
pub(crate) struct Asker<'a> {
    pub session: &'a Session,
    /// A job or a timer must not take the keyboard from the prompt.
    pub foreground: bool,
    /// The command's own answers, which come before the session's.
    pub given: Option<&'a GivenAnswers>,
}

pub(crate) enum Answer {
    /// By a person, who can be asked again.
    Typed(String),
    Scripted(String),
    None,
}

impl Asker<'_> {
    pub fn has_keyboard(&self) -> bool {
        self.foreground && self.session.facts().keyboard
    }

    pub fn has_terminal(&self) -> bool {
        self.foreground && self.session.has_terminal()
    }

    /// Whether the next answer would be a line of a pipe or a file.
    pub fn reads_piped_input(&self) -> bool {
        self.may_take_piped_input() && !self.has_keyboard() && !self.has_given_answer()
    }

    /// Whether standard input is a pipe or a file that carries no commands, and this command may have it.
    pub fn may_take_piped_input(&self) -> bool {
        self.foreground && self.session.has_input_for_commands() && self.session.facts().piped
    }

    fn answers(&self) -> impl Iterator<Item = &GivenAnswers> {
        self.given.into_iter().chain([&self.session.answers])
    }

    fn has_given_answer(&self) -> bool {
        self.answers().any(|answers| !answers.texts.borrow().is_empty())
    }

    fn goes_to_front(&self) -> bool {
        (self.has_keyboard() || (self.foreground && self.session.facts().questions)) && !self.has_given_answer()
    }

    /// The failure of a question that got no answer and has no default.
    pub fn unanswered(&self, question: &Text) -> String {
        let hint = match (self.foreground, self.has_keyboard()) {
            (false, _) => " (only the command in the foreground can ask)",
            (true, false) if self.session.facts().questions => "",
            (true, false) if self.session.facts().agent => " (this client cannot put questions to a person)",
            (true, false) => " (there is no terminal: give one with --answer)",
            (true, true) => "",
        };
        format!("no answer to \"{}\"{hint}", question.plain().trim())
    }

    /// An answer that needs no keyboard. `shown` is for a person at a terminal that the front cannot draw on.
    async fn without_terminal(&self, shown: impl FnOnce() -> Text) -> Result<Answer, String> {
        let session = self.session;
        if let Some(answer) = self.answers().find_map(|answers| answers.texts.borrow_mut().pop_front()) {
            return Ok(Answer::Scripted(answer));
        }
        if !self.foreground || !session.has_input_for_commands() {
            return Ok(Answer::None);
        }
        let typed = !session.facts().piped;
        if typed {
            session.write(Stream::Stderr, Chunk::Styled(&shown()));
        }
        Ok(session
            .read_line()
            .await
            .transpose()?
            .map_or(Answer::None, if typed { Answer::Typed } else { Answer::Scripted }))
    }

    pub async fn ask(&self, ask: Ask) -> Result<Answer, String> {
        Ok(self.ask_unless_dropped(ask).await?.unwrap_or(Answer::None))
    }

    /// `None` for Ctrl-C, if the question is droppable.
    pub async fn ask_unless_dropped(&self, ask: Ask) -> Result<Option<Answer>, String> {
        // A bare `io.read` has no question to pass on.
        let needs_keyboard = ask.secret || ask.question.is_empty();
        if !self.goes_to_front() || (needs_keyboard && !self.has_keyboard()) {
            return self.without_terminal(|| ask.question.clone() + Text::from(" ")).await.map(Some);
        }
        match self.session.query(Query::Ask(ask)).await {
            Reply::Text(text) => Ok(Some(Answer::Typed(text))),
            Reply::Dropped => Ok(None),
            Reply::Failed(why) => Err(why),
            _ => Ok(Some(Answer::None)),
        }
    }

    pub async fn confirm(&self, question: Text, default: Option<bool>) -> Result<bool, String> {
        if self.answers().any(|answers| answers.yes) {
            return Ok(true);
        }
        let answer = if self.goes_to_front() {
            match self.session.query(Query::Confirm { question: question.clone(), default }).await {
                Reply::Flag(answer) => Some(answer),
                // Ctrl-D must not agree to anything.
                _ => None,
            }
        } else {
            match self.without_terminal(|| question.clone() + Text::from(" [y/n] ")).await? {
                Answer::None => default,
                Answer::Typed(text) | Answer::Scripted(text) if text.trim().is_empty() => default,
                Answer::Typed(text) | Answer::Scripted(text) => {
                    Some(yes_or_no(&text).ok_or_else(|| format!("'{text}' is not yes or no (for \"{question}\")"))?)
                }
            }
        };
        answer.ok_or_else(|| self.unanswered(&question))
    }

    /// The positions of the picked items, in order.
    pub async fn menu(&self, question: Text, items: Vec<MenuItem>, multiple: bool) -> Result<Vec<usize>, String> {
        let ticked = |item: &MenuItem| item.checked && !item.separator && (multiple || item.disabled.is_none());
        let default: Vec<_> = (0..items.len()).filter(|&at| ticked(&items[at])).collect();
        let picked = if self.goes_to_front() {
            match self.session.query(Query::Menu { question: question.clone(), items: items.clone(), multiple }).await {
                Reply::Picked(picked) => Some(picked),
                _ => None,
            }
        } else {
            match self.without_terminal(|| numbered(&question, &items)).await? {
                Answer::Typed(text) | Answer::Scripted(text) if multiple || !text.trim().is_empty() => {
                    let picked =
                        pick_by_name(&text, &items, multiple).map_err(|why| format!("{why} (for \"{question}\")"))?;
                    Some(picked)
                }
                _ => Some(default.clone()).filter(|default| !default.is_empty()),
            }
        };
        let mut picked = picked.ok_or_else(|| self.unanswered(&question))?;
        // A disabled item keeps its state, whatever a client claims.
        picked.retain(|&at| items.get(at).is_some_and(|item| !item.separator && item.disabled.is_none()));
        picked.extend(default.into_iter().filter(|&at| items[at].disabled.is_some()));
        picked.sort_unstable();
        picked.dedup();
        if multiple || !picked.is_empty() { Ok(picked) } else { Err(self.unanswered(&question)) }
    }
}

pub(crate) fn yes_or_no(answer: &str) -> Option<bool> {
    match answer.trim().to_lowercase().as_str() {
        "y" | "yes" | "true" | "on" | "1" => Some(true),
        "n" | "no" | "false" | "off" | "0" => Some(false),
        _ => None,
    }
}

/// The items that have a number, which are all but the separators, with their positions.
fn choices(items: &[MenuItem]) -> impl Iterator<Item = (usize, &MenuItem)> {
    items.iter().enumerate().filter(|(_, item)| !item.separator)
}

fn numbered(question: &Text, items: &[MenuItem]) -> Text {
    let mut list = Text::default();
    for (number, (_, item)) in (1..).zip(choices(items)) {
        let why = item.disabled.as_ref().map(|why| format!(" ({why})")).unwrap_or_default();
        list.append(&Text::from(format!("  {number}) {}{why}", item.label)).visible());
        list.push_str("\n");
    }
    list + question.clone() + Text::from(" ")
}

/// Reads labels or numbers. A label wins over a number, and one that holds commas over its parts.
pub(crate) fn pick_by_name(answer: &str, items: &[MenuItem], multiple: bool) -> Result<Vec<usize>, String> {
    let labelled = |word: &str| {
        let exact = choices(items).find(|(_, item)| item.label.plain() == word);
        exact.or_else(|| choices(items).find(|(_, item)| item.label.plain().to_lowercase() == word.to_lowercase()))
    };
    let one = |word: &str| {
        let numbered = || choices(items).nth(word.parse::<usize>().ok()?.checked_sub(1)?);
        match labelled(word).or_else(numbered) {
            Some((at, item)) => match item.disabled.as_ref().filter(|_| !(multiple && item.checked)) {
                Some(why) => Err(format!("'{}' cannot be picked: {why}", item.label)),
                None => Ok(at),
            },
            None => {
                let labels: Vec<_> = choices(items).map(|(_, item)| item.label.plain()).collect();
                let listed = if labels.len() <= 20 { labels.join(", ") } else { format!("the {} items", labels.len()) };
                Err(format!("'{word}' is not one of {listed}{}", did_you_mean(word, labels)))
            }
        }
    };
    if !multiple {
        return Ok(vec![one(answer.trim())?]);
    }
    let most_parts = choices(items).map(|(_, item)| item.label.plain().split(',').count()).max().unwrap_or(1);
    let (parts, mut picked): (Vec<_>, _) = (answer.split(',').collect(), Vec::new());
    let mut rest = &parts[..];
    while !rest.is_empty() {
        let joined = |count: usize| rest[..count].join(",").trim().to_owned();
        let count = (2..=most_parts.min(rest.len())).rfind(|count| labelled(&joined(*count)).is_some()).unwrap_or(1);
        if !joined(count).is_empty() {
            picked.push(one(&joined(count))?);
        }
        rest = &rest[count..];
    }
    Ok(picked)
}
