//! The parameters and options of commands written in Rust.

use std::ops::{Bound, RangeBounds};

use serde::Serialize;

use super::function::HostFunction;
use super::spec::{Field, Spec};
use crate::command::Type;
use crate::script::value::Failure;

/// A parameter of a [`Command`](crate::Command), as `param{}` declares one.
///
/// ```
/// use moonshell::{Param, Type};
///
/// let factors = Param::new("factors").kind(Type::Number).list(2..=4);
/// let speed = Param::new("speed").choices(["slow", "fast"]).default("slow");
/// ```
#[derive(Clone)]
#[must_use]
pub struct Param(pub(super) Spec);

/// An option of a [`Command`](crate::Command), as `option{}` declares one. It is a flag until it is given a
/// [`kind`](Self::kind) or anything else that only a value can have.
///
/// ```
/// use moonshell::{Opt, Type};
///
/// let verbose = Opt::long("verbose").short('v').description("Shows each step");
/// let count = Opt::long("count").kind(Type::Integer).min(1).default(10);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Opt(pub(super) Spec);

/// The methods that parameters and options share.
macro_rules! value_methods {
    () => {
        fn set(mut self, key: &'static str, value: impl Serialize) -> Self {
            self.0.set(key, Field::data(value));
            self
        }

        /// What help and completion say about it.
        pub fn description(self, description: &str) -> Self {
            self.set("description", description)
        }

        /// What it accepts; Lua's `type`.
        pub fn kind(self, kind: Type) -> Self {
            self.set("type", kind)
        }

        /// The only values that it accepts, in any case.
        pub fn choices<'a>(self, choices: impl IntoIterator<Item = &'a str>) -> Self {
            self.set("choices", choices.into_iter().collect::<Vec<_>>())
        }

        /// The value when none is given.
        pub fn default(self, value: impl Serialize) -> Self {
            self.set("default", value)
        }

        /// The smallest number that it accepts.
        pub fn min(self, min: impl Serialize) -> Self {
            self.set("min", min)
        }

        /// The largest number that it accepts.
        pub fn max(self, max: impl Serialize) -> Self {
            self.set("max", max)
        }

        /// The environment variable that gives the value when the line does not.
        pub fn env(self, name: &str) -> Self {
            self.set("env", name)
        }

        /// Keeps the value out of history, `jobs`, logs and errors.
        pub fn secret(self) -> Self {
            self.set("secret", true)
        }

        /// Gives the candidates for Tab. The shell filters them by what has been typed, and quotes them.
        pub fn complete(
            mut self,
            candidates: impl Fn(&mut super::call::Call) -> Result<Vec<String>, Failure> + 'static,
        ) -> Self {
            self.0.set("complete", Field::Function(HostFunction::completer(candidates)));
            self
        }
    };
}

impl Param {
    /// A required parameter that accepts any text.
    pub fn new(name: &str) -> Self {
        Self(Spec::default()).set("name", name)
    }

    value_methods!();

    /// Lets it be left out.
    pub fn optional(self) -> Self {
        self.set("optional", true)
    }

    /// Makes the last parameter a list of so many values: `..` for any number, `1..` for at least one.
    pub fn list(self, count: impl RangeBounds<usize>) -> Self {
        let included = |bound: Bound<&usize>, step: isize| match bound {
            Bound::Included(count) => Some(*count),
            Bound::Excluded(count) => Some(count.saturating_add_signed(step)),
            Bound::Unbounded => None,
        };
        self.set(
            "list",
            serde_json::json!({ "min": included(count.start_bound(), 1), "max": included(count.end_bound(), -1) }),
        )
    }

    /// Makes the last parameter a list of every remaining word, dashes or not.
    pub fn rest(self) -> Self {
        self.set("rest", true)
    }
}

impl Opt {
    /// An option with a long name, given without its dashes.
    pub fn long(name: &str) -> Self {
        Self(Spec::default()).alias(name)
    }

    /// Adds a further long name.
    pub fn alias(mut self, name: &str) -> Self {
        self.0.add("long", Field::data(name));
        self
    }

    /// Its one-letter name.
    pub fn short(self, letter: char) -> Self {
        self.set("short", letter)
    }

    value_methods!();

    /// Makes it take a value, which must be given.
    pub fn required(self) -> Self {
        self.set("required", true)
    }

    /// Makes a flag a count, and a value a list.
    pub fn repeatable(self) -> Self {
        self.set("repeatable", true)
    }
}
