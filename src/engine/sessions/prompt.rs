//! Works out a session's prompt, and sends it again when something in it changes.

use std::rc::Rc;

use super::BETWEEN_KEYS;
use super::entry::SessionEntry;
use crate::engine::Engine;
use crate::help::Layout;
use crate::link::{Event, Prompt};
use crate::script;

impl Engine {
    pub(crate) async fn prompt(self: &Rc<Self>, entry: &SessionEntry) -> Prompt {
        let (session, load) = (&entry.session, self.runtime.live());
        let function = load.settings().prompt_function;
        let mut custom = None;
        if let Some(function) = function {
            let context = self.background_context(session);
            let _limit = context.cancel.cut_off_after(BETWEEN_KEYS);
            self.prompting.update(|count| count + 1);
            let result = script::run_prompt_function(&self.runtime, &context, &load, function).await;
            self.prompting.update(|count| count - 1);
            let failure = result.as_ref().err().map(|fault| fault.message().to_owned());
            if entry.prompt_failure.replace(failure.clone()) != failure {
                result
                    .as_ref()
                    .err()
                    .into_iter()
                    .for_each(|fault| self.complain(&context, "the prompt function", fault));
            }
            custom = result.ok();
        }
        let (load, vocabulary) = (self.runtime.live(), self.vocabulary(session, None));
        let text = custom.unwrap_or_else(|| {
            let module = vocabulary.module.as_ref().filter(|_| vocabulary.registry.modules.len() > 1);
            let (module, index) = (module.map(|module| module.name.as_str()), || self.runtime.history.count());
            Layout { theme: &session.theme(), width: 0 }.prompt(
                &load.settings().prompt,
                &vocabulary.registry.name,
                module,
                index,
            )
        });
        Prompt { text, vocabulary, editor: load.settings().editor, bindings: load.bound_keys() }
    }

    pub(super) async fn send_prompt(self: &Rc<Self>, entry: &SessionEntry) {
        entry.session.send(Event::Prompt(self.prompt(entry).await));
    }

    /// However many changes come before it runs, they cost one refresh.
    pub(crate) fn refresh_soon(self: &Rc<Self>) {
        // A prompt function that binds a key, say, must not set off the next refresh for ever.
        if self.prompting.get() > 0 || self.refreshing.replace(true) {
            return;
        }
        let engine = self.clone();
        self.runtime.executor.spawn(async move {
            engine.refreshing.set(false);
            engine.update_watcher();
            engine.refresh_tools();
            // A session that is running a line gets its prompt when that ends.
            for entry in
                engine.session_entries().iter().filter(|entry| entry.session.facts().interactive && entry.is_idle())
            {
                engine.send_prompt(entry).await;
            }
        });
    }
}
