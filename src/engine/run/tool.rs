//! Runs a command that is called as a tool. From its reading on, it goes the way of a typed one.

use super::line::{Ran, Runner};
use crate::command::{Effect, ToolCall, quoted};
use crate::script::{Context, Failure, Fault, status};

impl Runner {
    pub async fn perform_tool(&self, context: &Context, call: &ToolCall) -> Result<(), Fault> {
        let alarms = self.time_limit(context);
        let ran = self.tool(context, call).await.unwrap_or_else(|fault| Err(fault).into());
        self.finish(context, Ran { _alarms: alarms, ..ran }).await
    }

    async fn tool(&self, context: &Context, call: &ToolCall) -> Result<Ran, Fault> {
        if let Some(reason) = context.cancel.reason() {
            return Err(reason.into());
        }
        let (load, vocabulary) = (self.engine.runtime.live(), self.vocabulary(context));
        let tool = vocabulary.registry.tools().into_iter().find(|tool| tool.name == call.name);
        let tool = tool.ok_or_else(|| Fault::new(status::UNKNOWN, format!("unknown tool {}", quoted(&call.name))))?;
        if call.read_only && tool.effect() != Some(Effect::Reads) {
            return Err(Fault::new(status::UNAVAILABLE, format!("'{}' does more than read", tool.name)));
        }
        let arguments = tool.arguments(&vocabulary, &call.arguments).map_err(|why| Fault::new(status::USAGE, why))?;
        let _running = self.engine.register_line(context, crate::line::join(tool.words()).into());
        let reading = tool.read(&vocabulary, &arguments);
        let mut ran = self.dispatch(context, &load, &vocabulary, &reading, reading.hand_over_values()).await;
        let with_keys =
            |failure: Failure| Failure { message: tool.with_keys(&vocabulary, &failure.message), ..failure };
        ran.result =
            ran.result.map_err(|fault| if fault.status() == status::USAGE { fault.map(with_keys) } else { fault });
        Ok(ran)
    }
}
