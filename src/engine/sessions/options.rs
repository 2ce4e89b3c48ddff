//! Checks the app's options that a session is to start with, before it opens.

use std::rc::Rc;
use std::time::Duration;

use crate::command::{Binding, OptionValues, Slot};
use crate::engine::Engine;
use crate::line::Word;
use crate::script::{self, Failure, Fault, status};

/// How long the options' `parse` functions may take, since no front is there yet to cancel them.
const TIME_LIMIT: Duration = Duration::from_secs(5);

impl Engine {
    pub(crate) async fn read_session_options(self: Rc<Self>, words: Vec<String>) -> Result<OptionValues, Fault> {
        let (runtime, load) = (&self.runtime, self.runtime.live());
        let wrong = |why: String| Fault::new(status::USAGE, why);
        let (vocabulary, words) = (self.vocabulary(&runtime.background, None), words.into_iter().map(Word::given));
        let words: Vec<_> = words.collect();
        let values = vocabulary.read(&words).session_values().map_err(wrong)?;
        let mut binding = Binding::new();
        for option in &vocabulary.registry.options {
            if let Some(preset) = values.get(&option.field) {
                binding.push((Slot::Option(option), preset.convert_alone(option).map_err(wrong)?));
            }
        }
        let context = self.background_context(&runtime.background);
        let _limit = context.cancel.time_out_after(TIME_LIMIT);
        let scrub = |failure: Failure| Failure { message: context.scrub(failure.message), ..failure };
        script::build_arguments(runtime, &context, &load, binding).await.map_err(|fault| fault.map(scrub))?;
        Ok(values)
    }
}
