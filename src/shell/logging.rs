//! Shows the host's `log` records and `tracing` events above the prompt.

use super::Handle;
use crate::session::LogLevel;

/// A handle is a logger: `log::set_boxed_logger(Box::new(shell.handle()))`. The host still sets `log::set_max_level`.
#[cfg(feature = "log")]
impl log::Log for Handle {
    /// Leaves out the line editor's own records, which describe every key and so would feed on themselves.
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        !metadata.target().starts_with("rustyline")
    }

    fn log(&self, record: &log::Record) {
        let level = match record.level() {
            log::Level::Error => LogLevel::Error,
            log::Level::Warn => LogLevel::Warn,
            log::Level::Info => LogLevel::Info,
            log::Level::Debug | log::Level::Trace => LogLevel::Debug,
        };
        if self.enabled(record.metadata()) {
            Handle::log(self, level, record.args().to_string());
        }
    }

    fn flush(&self) {}
}

/// A handle is a layer: `tracing_subscriber::registry().with(shell.handle()).init()`.
#[cfg(feature = "tracing")]
impl<S: tracing_core::Subscriber> tracing_subscriber::Layer<S> for Handle {
    fn on_event(&self, event: &tracing_core::Event, _: tracing_subscriber::layer::Context<S>) {
        use std::fmt::{Debug, Write};
        use tracing_core::{Field, Level};

        let level = match *event.metadata().level() {
            Level::ERROR => LogLevel::Error,
            Level::WARN => LogLevel::Warn,
            Level::INFO => LogLevel::Info,
            _ => LogLevel::Debug,
        };
        let (mut message, mut fields, mut is_editors) = (String::new(), String::new(), false);
        event.record(&mut |field: &Field, value: &dyn Debug| match field.name() {
            "message" => _ = write!(message, "{value:?}"),
            // Records that came by way of `log` carry their origin in these.
            "log.target" => is_editors = format!("{value:?}").starts_with("\"rustyline"),
            name if name.starts_with("log.") => {}
            name => _ = write!(fields, " {name}={value:?}"),
        });
        if !is_editors {
            self.log(level, (message + &fields).trim_start());
        }
    }
}
