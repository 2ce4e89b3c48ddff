//! Takes both of clap's kinds of type with one type argument, and has clap parse.
//!
//! clap gives a `Subcommand` enum and a `Parser` struct no trait in common that yields their definition, so
//! [`Derived`] has an impl for each, told apart by a second type. `.clap::<T>(…)` cannot name that type, nor the handler's
//! result. Both are therefore `impl Trait` arguments, which the compiler infers: [`For`] makes it look for the kind.

use std::any::Any;
use std::ffi::OsString;
use std::panic::catch_unwind;

use clap::error::ErrorKind;
use serde::Serialize;

use crate::command::{Refusal, Verdict};
use crate::script::host::Call;
use crate::script::value::{Failure, describe_panic};

/// An enum that derives `Parser` is a `Subcommand` too.
pub struct Enum;
pub struct Struct;

#[diagnostic::on_unimplemented(message = "`{Self}` must derive clap's `Parser` or `Subcommand`")]
pub trait Definition<Kind>: clap::FromArgMatches + 'static {
    fn as_derived() -> clap::Command;
}

impl<T: clap::Subcommand + 'static> Definition<Enum> for T {
    fn as_derived() -> clap::Command {
        T::augment_subcommands(clap::Command::new("")).subcommand_required(true)
    }
}

impl<T: clap::Parser + clap::Args + 'static> Definition<Struct> for T {
    fn as_derived() -> clap::Command {
        T::command()
    }
}

pub(crate) trait Derived<Kind>: Definition<Kind> {
    /// Made anew for each line, since clap reads the environment as it makes one.
    fn definition() -> clap::Command {
        Self::as_derived().multicall(false).no_binary_name(true)
    }

    fn verdict(words: &[OsString]) -> Verdict {
        let parse = || Self::from_arg_matches_mut(&mut Self::definition().try_get_matches_from(words)?);
        match catch_unwind(parse) {
            Ok(Ok(parsed)) => Ok(Box::new(parsed) as Box<dyn Any>),
            Ok(Err(error)) => Err(refusal(&error)),
            Err(panic) => Err(Refusal::Broken(describe_panic(&*panic))),
        }
    }
}

impl<T: Definition<Kind>, Kind> Derived<Kind> for T {}

/// The shell adds its own `error:` and usage, so clap's are left out.
fn refusal(error: &clap::Error) -> Refusal {
    let text = error.to_string();
    match error.kind() {
        ErrorKind::DisplayHelp | ErrorKind::DisplayVersion => Refusal::Page(text),
        ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => {
            Refusal::Usage("missing a subcommand or an argument".into())
        }
        _ => {
            let mut message = text.strip_prefix("error: ").unwrap_or(&text);
            for ending in ["\n\nFor more information, try ", "\n\nUsage:"] {
                message = message.rsplit_once(ending).map_or(message, |(before, _)| before);
            }
            Refusal::Usage(message.trim_end().replace("\n\n", "\n"))
        }
    }
}

/// A function from a [`Call`] and a `T` to any value that can be shown.
pub trait Handler<T>: Fn(&mut Call, T) -> Result<<Self as Handler<T>>::Value, Failure> + 'static {
    type Value: Serialize;
}

impl<T, R: Serialize, F: Fn(&mut Call, T) -> Result<R, Failure> + 'static> Handler<T> for F {
    type Value = R;
}

/// Is `H`, provided that `T` is of this kind.
pub type For<T, Kind, H> = <(T, Kind, H) as Last>::Type;

pub trait Last {
    type Type;
}

impl<T: Definition<Kind>, Kind, H> Last for (T, Kind, H) {
    type Type = H;
}

/// Says `T: Definition<Self>` in a form that `impl Trait` can carry.
pub trait KindOf<T>: Sized + Names<T, Type = T> + Names<T, Type: Definition<Self>> {}

impl<T: Definition<Kind>, Kind> KindOf<T> for Kind {}

pub trait Names<T> {
    type Type;
}

impl<T, Kind> Names<T> for Kind {
    type Type = T;
}
