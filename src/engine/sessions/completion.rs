//! Completion with the parts that need scripts: `available` checks and completer functions.

use std::rc::Rc;

use super::BETWEEN_KEYS;
use crate::command::{Completions, Feeder, Typed};
use crate::engine::Engine;
use crate::script::{self, Columns, CommandInput, Context, Fault, Pipe};
use crate::session::Session;

impl Engine {
    /// `cursor` is a byte offset. Scripts get one second in all, and one that fails only costs its own candidates.
    pub async fn complete(self: &Rc<Self>, session: &Rc<Session>, line: &str, cursor: usize) -> Completions {
        let (runtime, load, mut context) = (&self.runtime, self.runtime.live(), self.background_context(session));
        let _limit = context.cancel.cut_off_after(BETWEEN_KEYS);
        let or_complain = |context: &Context, result: Result<_, Fault>| {
            result.map_err(|fault| self.complain(context, "the completer", &fault)).unwrap_or_default()
        };
        let answer = &line[..line.floor_char_boundary(cursor)];
        if let Some(suggestions) = script::run_answer_completer(runtime, &context, answer).await {
            return Typed::answer(answer).offer(or_complain(&context, suggestions));
        }
        if line.len() > crate::line::MAX_LINE {
            return Completions::default();
        }
        let plan = self.vocabulary(session, None).plan(line, cursor);
        let reading = plan.vocabulary.read(&plan.words);
        context.module = reading.module.cloned();
        let columns = plan.feeder.as_ref().and_then(|feeder| match feeder {
            Feeder::Declares(command) => load.columns(command),
            Feeder::Makes(names) => Some(Columns::named(names)),
        });
        if let Some(columns) = columns {
            // An empty pipe, from which a completer can learn the columns.
            let pipe = Rc::<Pipe>::default();
            pipe.columns.replace(columns);
            pipe.end();
            context.input = CommandInput::Pipe(pipe);
        }
        let mut suggestions = Vec::new();
        for (suggestion, check) in plan.suggestions {
            match check {
                Some(check)
                    if matches!(
                        script::check_available(runtime, &context, &load, check).await,
                        Err(Fault::Failed(_))
                    ) => {}
                _ => suggestions.push(suggestion),
            }
        }
        // Completing the words of a refused command would tell what the refusal is there to keep, such as file names.
        for check in reading.path.iter().filter_map(|command| command.available) {
            if script::check_available(runtime, &context, &load, check).await.is_err() {
                return Completions::default();
            }
        }
        if let Some(completer) = plan.completer {
            let (prefix, binding) = (&plan.typed.prefix, reading.bind_leniently(load.presets(session)));
            let suggested = script::run_completer(runtime, &context, &load, completer, prefix, binding).await;
            suggestions.extend(or_complain(&context, suggested));
        }
        plan.typed.offer(suggestions)
    }
}
