//! Questions that are answered with a line of text.

use super::menu::restyled;
use super::{Answer, Unanswered};
use crate::front::terminal::MainLoop;
use crate::front::terminal::editor::Purpose;
use crate::front::terminal::field::{Content, ReadOutcome};
use crate::link::{Ask, Draft, Reply};
use crate::text::{Text, visible};

impl MainLoop {
    pub(super) fn ask(&mut self, ask: &Ask) -> Answer {
        let default = ask.default.as_ref().filter(|default| !ask.secret && !default.is_empty());
        let lead = match ask.question.is_empty() {
            true => self.shared.screen().take_tail().visible_lines(),
            false => self.lead(&ask.question, default.map(String::as_str)),
        };
        let mut draft = Draft::default();
        let outcome = match ask.secret {
            // rustyline would keep a secret in its kill ring, and show it wherever it cannot highlight.
            true => self.read_field(|_| lead.clone(), &mut draft, Content::Secret),
            false => self.read_line(Purpose::Answer { lead, complete: ask.complete }, &mut draft),
        };
        if ask.droppable && outcome == ReadOutcome::Cancelled {
            return Ok(Reply::Dropped);
        }
        Ok(line(outcome, draft)?.map_or(Reply::End, Reply::Text))
    }

    /// It waits for Enter, so that one typed out of habit does not answer the next question.
    pub(super) fn confirm(&mut self, question: &Text, default: Option<bool>) -> Answer {
        let choices = default.map_or("y/n", |yes| if yes { "Y/n" } else { "y/N" });
        let lead = self.lead(question, Some(choices));
        loop {
            let Some(answer) = self.read_short(&lead)? else { return Ok(Reply::End) };
            match (answer.trim().to_lowercase().as_str(), default) {
                ("y" | "yes", _) => return Ok(Reply::Flag(true)),
                ("n" | "no", _) => return Ok(Reply::Flag(false)),
                ("", Some(default)) => return Ok(Reply::Flag(default)),
                _ => self.shared.screen().settle(&"Answer y or n.".into()),
            }
        }
    }

    /// A line with no history or completion, or `None` for Ctrl-D.
    pub(super) fn read_short(&mut self, lead: &Text) -> Result<Option<String>, Unanswered> {
        let mut draft = Draft::default();
        let outcome = self.read_field(|_| lead.clone(), &mut draft, Content::Answer);
        line(outcome, draft)
    }

    /// The question in the theme's style, then a note in brackets, and a space.
    pub(super) fn lead(&self, question: &Text, note: Option<&str>) -> Text {
        let theme = self.shared.screen().theme.clone();
        let mut lead = restyled(&question.visible_lines(), theme.style("QUESTION"));
        if !lead.plain().ends_with([' ', '\n']) {
            lead.push_str(" ");
        }
        match note {
            Some(note) => lead + Text::styled(format!("[{}]", visible(note)), theme.style("HINT")) + " ",
            None => lead,
        }
    }
}

fn line(outcome: ReadOutcome, draft: Draft) -> Result<Option<String>, Unanswered> {
    match outcome {
        ReadOutcome::Accepted => Ok(Some(draft.text)),
        ReadOutcome::End => Ok(None),
        ReadOutcome::Cancelled => Err(Unanswered::Cancelled),
        ReadOutcome::Yielded | ReadOutcome::Bound(_) => Err(Unanswered::Dropped),
    }
}
