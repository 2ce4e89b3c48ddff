//! The parameters and options of commands written in Rust.

use std::fmt::Display;
use std::ops::{Bound, RangeBounds};
use std::str::FromStr;

use serde::Serialize;

use super::call::Call;
use super::spec::{Field, Spec};
use super::{callbacks, typed};
use crate::command::{Exists, Type};
use crate::script::value::Failure;

/// A parameter of a [`Command`](crate::Command), as `param{}` declares one.
///
/// ```
/// use moonshell::{Param, Type};
///
/// let factors = Param::new("factors").kind(Type::Number).list(2..=4);
/// let speed = Param::new("speed").choices(["slow", "fast"]).default("slow");
/// let mode = Param::new("mode").parse_with(|text| u32::from_str_radix(text, 8));
/// let zone = Param::new("zone").complete_described(|_, _prefix| Ok(vec![("eu", "Frankfurt"), ("us", "Ohio")]));
/// ```
#[derive(Clone)]
#[must_use]
pub struct Param(pub(super) Spec);

/// An option of a [`Command`](crate::Command), as `option{}` declares one. It is a flag until it is given a
/// [`kind`](Self::kind) or anything else that only a value can have.
///
/// ```
/// use moonshell::{Exists, Opt, Type};
///
/// let verbose = Opt::long("verbose").short('v').description("Shows each step");
/// let all = Opt::letter('a');
/// let count = Opt::long("count").kind(Type::Integer).min(1).default(10);
/// let into = Opt::long("into").value_name("DIR").kind(Type::Path).exists(Exists::Directory);
/// let labels = Opt::long("label").kind(Type::Pair).repeatable().separator(",");
/// ```
#[derive(Clone)]
#[must_use]
pub struct Opt(pub(super) Spec);

/// The methods that parameters and options share.
macro_rules! value_methods {
    () => {
        fn set(self, key: &'static str, value: impl Serialize) -> Self {
            self.set_field(key, Field::data(value))
        }

        fn set_field(mut self, key: &'static str, field: Field) -> Self {
            self.0.set(key, field);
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
            self.set_field("default", Field::value(value))
        }

        /// The smallest number that it accepts.
        pub fn min(self, min: impl Serialize) -> Self {
            self.set_field("min", Field::value(min))
        }

        /// The largest number that it accepts.
        pub fn max(self, max: impl Serialize) -> Self {
            self.set_field("max", Field::value(max))
        }

        /// The environment variable that gives the value when the line does not.
        pub fn env(self, name: &str) -> Self {
            self.set("env", name)
        }

        /// Its placeholder in usage, as `FILE` in `--out <FILE>`.
        pub fn value_name(self, name: &str) -> Self {
            self.set("value_name", name)
        }

        /// Splits each word of a list or a repeatable option into several values.
        pub fn separator(self, separator: &str) -> Self {
            self.set("separator", separator)
        }

        /// What a [`Type::Path`] must name.
        pub fn exists(self, kind: Exists) -> Self {
            self.set("exists", kind)
        }

        /// Keeps the value out of history, `jobs`, logs and errors.
        pub fn secret(self) -> Self {
            self.set("secret", true)
        }

        /// Gives the candidates for Tab. The shell filters them by what has been typed, and quotes them.
        pub fn complete(self, candidates: impl Fn(&mut Call) -> Result<Vec<String>, Failure> + 'static) -> Self {
            self.set_field("complete", callbacks::with_text(move |call, _| candidates(call)))
        }

        /// Like [`complete`](Self::complete), with a description for each. The closure is also given what has been typed.
        pub fn complete_described<V: ToString, D: ToString>(
            self,
            candidates: impl Fn(&mut Call, &str) -> Result<Vec<(V, D)>, Failure> + 'static,
        ) -> Self {
            self.set_field("complete", callbacks::described(candidates))
        }

        /// Accepts what a `T` can be parsed from; anything else is a usage error. The handler asks for a `T`, or for a
        /// [`Parsed<T>`](crate::Parsed) if serde does not read one from its text.
        ///
        /// ```
        /// # use moonshell::{Command, Param, Parsed, Shell};
        /// # use std::net::IpAddr;
        /// let ping = Command::new("ping").param(Param::new("to").parse::<IpAddr>());
        /// let ping = ping.run(|call| Ok(call.arg::<Parsed<IpAddr>>("to")?.0.is_loopback()));
        /// let mut shell = Shell::builder().command(ping).build()?;
        /// assert_eq!((shell.eval("ping ::1").output(), shell.eval("ping home").status()), ("true\n", 2));
        /// # Ok::<(), moonshell::Error>(())
        /// ```
        pub fn parse<T: FromStr<Err: Display> + 'static>(self) -> Self {
            self.parse_with(typed::checked::<T>)
        }

        /// Gives the handler what `parse` makes of the text; Lua's `parse`. An error is a usage error.
        pub fn parse_with<R: Serialize, E: Display>(self, parse: impl Fn(&str) -> Result<R, E> + 'static) -> Self {
            self.set_field("parse", callbacks::parser(parse))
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

    /// Makes the last parameter one string: all that follows the earlier words, as it was typed.
    ///
    /// ```
    /// # use moonshell::{Command, Param, Shell};
    /// let query = Param::new("query").raw().terminator(";").syntax("sql");
    /// let sql = Command::new("sql").param(query).run(|call| call.arg::<String>("query"));
    /// let outcome = Shell::builder().command(sql).build()?.eval("sql select 'a' > 1; | head");
    /// assert_eq!(outcome.output(), "select 'a' > 1\n");
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    pub fn raw(self) -> Self {
        self.set("raw", true)
    }

    /// Lets [`raw`](Self::raw) text run over line ends, up to the first `terminator` outside quotes.
    pub fn terminator(self, terminator: &str) -> Self {
        self.set("terminator", terminator)
    }

    /// Highlights [`raw`](Self::raw) text: `lua`, `json`, `sql`, or the name of a nanorc file.
    pub fn syntax(self, syntax: &str) -> Self {
        self.set("syntax", syntax)
    }
}

impl Opt {
    /// An option with a long name, given without its dashes.
    pub fn long(name: &str) -> Self {
        Self(Spec::default()).alias(name)
    }

    /// An option with only a one-letter name.
    pub fn letter(letter: char) -> Self {
        Self(Spec::default()).short(letter)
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

    /// Adds an option that cannot be given together with this one.
    ///
    /// ```
    /// # use moonshell::{Command, Opt, Shell};
    /// let copy = Command::new("copy")
    ///     .option(Opt::long("safe"))
    ///     .option(Opt::long("fast").conflicts("safe"))
    ///     .option(Opt::long("force").requires("fast"));
    /// let mut shell = Shell::builder().command(copy.run(|_| Ok(()))).build()?;
    /// assert_eq!(shell.eval("copy --fast --force").status(), 0);
    /// assert_eq!(shell.eval("copy --fast --safe").status(), 2);
    /// assert_eq!(shell.eval("copy --force").status(), 2);
    /// # Ok::<(), moonshell::Error>(())
    /// ```
    pub fn conflicts(mut self, other: &str) -> Self {
        self.0.add("conflicts", Field::data(other));
        self
    }

    /// Adds an option that must be given whenever this one is.
    pub fn requires(mut self, other: &str) -> Self {
        self.0.add("requires", Field::data(other));
        self
    }

    /// Leaves it out of help and completion.
    pub fn hidden(self) -> Self {
        self.set("hidden", true)
    }

    /// Makes it warn when it is given, and leaves it out of completion. `advice` says what to use instead, or is empty.
    pub fn deprecated(self, advice: &str) -> Self {
        self.set("deprecated", advice)
    }
}
