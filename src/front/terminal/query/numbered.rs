//! Menus for a terminal that cannot move its cursor: a numbered list, and a line of numbers or labels.

use super::Answer;
use crate::front::terminal::MainLoop;
use crate::link::{MenuItem, Reply};
use crate::text::{Text, visible};

impl MainLoop {
    pub(super) fn numbered_menu(&mut self, question: &Text, items: &[MenuItem], multiple: bool) -> Answer {
        self.take_keyboard();
        let (mut choices, mut rows) = (Vec::new(), vec![self.lead(question, None)]);
        for (at, item) in items.iter().enumerate() {
            let number = if item.separator { String::new() } else { format!("  {}) ", choices.len() + 1) };
            let reason = item.disabled.as_ref().map(|why| format!(" ({})", visible(why))).unwrap_or_default();
            rows.push(Text::from(number) + item.label.visible() + reason);
            choices.extend((!item.separator).then_some(at));
        }
        self.shared.screen().settle(&Text::join(&"\n".into(), rows));
        let ticked =
            choices.iter().zip(1..).filter(|(at, _)| items[**at].checked).map(|(_, number)| number.to_string());
        let default = ticked.take(if multiple { usize::MAX } else { 1 }).collect::<Vec<_>>().join(",");
        let what = if multiple { "Numbers, with commas between:" } else { "Number:" };
        let lead = self.lead(&what.into(), Some(default.as_str()).filter(|default| !default.is_empty()));
        loop {
            let Some(answer) = self.read_short(&lead)? else { return Ok(Reply::End) };
            let picked = match (answer.trim(), multiple) {
                ("", true) => Ok(choices.iter().copied().filter(|at| items[*at].checked).collect()),
                ("", false) => pick(&default, items, &choices).map(|at| vec![at]),
                (answer, false) => pick(answer, items, &choices).map(|at| vec![at]),
                (answer, true) => answer.split(',').map(|word| pick(word.trim(), items, &choices)).collect(),
            };
            match picked {
                Ok(picked) => {
                    let kept = |at: &usize| picked.contains(at) || (multiple && is_fixed_on(&items[*at]));
                    return Ok(Reply::Picked(choices.into_iter().filter(kept).collect()));
                }
                Err(why) => self.shared.screen().settle(&Text::from(why).visible()),
            }
        }
    }
}

fn is_fixed_on(item: &MenuItem) -> bool {
    item.checked && item.disabled.is_some()
}

fn pick(word: &str, items: &[MenuItem], choices: &[usize]) -> Result<usize, String> {
    let by_number = word.parse::<usize>().ok().and_then(|number| choices.get(number.checked_sub(1)?));
    let by_label = || choices.iter().find(|at| items[**at].label.plain().to_lowercase() == word.to_lowercase());
    let at =
        *by_number.or_else(by_label).ok_or_else(|| format!("Answer with a number from 1 to {}.", choices.len()))?;
    items[at].disabled.as_ref().map_or(Ok(at), |why| Err(format!("{}: {why}", items[at].label)))
}
