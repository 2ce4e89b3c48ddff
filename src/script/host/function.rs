//! Rust closures as Lua functions, with serde both ways and a panic that fails only the command.

use std::any::Any;
use std::cell::OnceCell;
use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::rc::Rc;
use std::task::Poll;

use mlua::{Function, Value};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::attend::{CloseOnDrop, attend};
use super::call::Call;
use super::environment::{Environment, Spawner};
use super::{arguments, blocking};
use crate::data::Data;
use crate::script::value::{Exact, Failure, convert, describe_panic};
use crate::script::vm::{ApiCall, Library, Raise};
use crate::task::{LocalFuture, channel, race};

type Immediate = dyn Fn(&ApiCall) -> Result<Value, Raise>;
type Waiting = LocalFuture<'static, Result<Value, Raise>>;

#[derive(Clone)]
pub(crate) struct HostFunction(Body);

#[derive(Clone)]
enum Body {
    Immediate(Rc<Immediate>),
    Waiting(Rc<dyn Fn(ApiCall) -> Waiting>),
    /// It heeds a cancel by itself.
    Nesting(Rc<dyn Fn(ApiCall) -> Waiting>),
}

pub(super) fn contained<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(Failure::new(describe_panic(&*panic))))
}

fn arguments<A: DeserializeOwned>(call: &ApiCall) -> Result<A, Raise> {
    arguments::deserialize(call.lua(), &call.args).map_err(|error| {
        let why = if let mlua::Error::DeserializeError(why) = &error { why.clone() } else { error.to_string() };
        format!("bad argument to '{}' ({why})", call.name).into()
    })
}

/// Calls `work` with whatever state is lent.
pub(super) fn with_call<T>(call: &ApiCall, work: impl FnOnce(&mut Call) -> Result<T, Failure>) -> Result<T, Raise> {
    let environment = Environment::of(call.lua());
    environment.lent.with(|state| contained(|| work(&mut Call::new(call, state)))).map_err(Raise::Fail)
}

/// A command's result does not become a Lua value unless a script asks for it, since Lua cannot hold every value.
fn exactly(call: &ApiCall, result: &impl Serialize) -> mlua::Result<Value> {
    let (data, fields) = Data::from_rust(result).map_err(mlua::Error::runtime)?;
    call.context().add_columns(&fields);
    match data {
        Data::Null => Ok(Value::Nil),
        data => call.lua().create_any_userdata(Exact(data)).map(Value::UserData),
    }
}

impl HostFunction {
    pub(super) fn immediate<R: Serialize>(body: impl Fn(&ApiCall) -> Result<R, Raise> + 'static) -> Self {
        Self(Body::Immediate(Rc::new(move |call| {
            let environment = Environment::of(call.lua());
            let _entered = environment.enter();
            Ok(convert::from_serde(call.lua(), &body(call)?)?)
        })))
    }

    fn waiting<R, F>(start: impl Fn(&ApiCall) -> Result<F, Raise> + 'static) -> Self
    where
        R: Serialize + Send + 'static,
        F: Future<Output = Result<R, Failure>> + Send + 'static,
    {
        Self(Body::Waiting(Rc::new(move |call| {
            let environment = Environment::of(call.lua());
            let entered = environment.enter();
            let future = start(&call);
            drop(entered);
            Box::pin(async move {
                let result = finish(future?, environment.spawner.as_ref()).await.map_err(Raise::Fail)?;
                Ok(convert::from_serde(call.lua(), &result)?)
            })
        })))
    }

    pub fn plain<A: DeserializeOwned, R: Serialize>(function: impl Fn(A) -> Result<R, Failure> + 'static) -> Self {
        Self::immediate(move |call| arguments(call).and_then(|args| contained(|| function(args)).map_err(Raise::Fail)))
    }

    pub fn with_state<S: Any, A: DeserializeOwned, R: Serialize>(
        function: impl Fn(&mut S, A) -> Result<R, Failure> + 'static,
    ) -> Self {
        Self::immediate(move |call| {
            arguments(call).and_then(|args| with_call(call, |call| function(call.state()?, args)))
        })
    }

    pub fn asynchronous<A, R, F>(function: impl Fn(A) -> F + 'static) -> Self
    where
        A: DeserializeOwned,
        R: Serialize + Send + 'static,
        F: Future<Output = Result<R, Failure>> + Send + 'static,
    {
        Self::waiting(move |call| {
            arguments(call).and_then(|args| contained(|| Ok(function(args))).map_err(Raise::Fail))
        })
    }

    pub(super) fn handler<R: Serialize>(handler: impl Fn(&mut Call) -> Result<R, Failure> + 'static) -> Self {
        let handler = Rc::new(handler);
        Self(Body::Waiting(Rc::new(move |call| {
            let handler = handler.clone();
            Box::pin(async move {
                let run = |backlog: &_| {
                    let environment = Environment::of(call.lua());
                    let _entered = environment.enter();
                    let result = environment.lent.with(|state| {
                        let mut own = Call::new(&call, state.map(|state| &mut *state));
                        own.backlog = Some(backlog);
                        contained(|| handler(&mut own))
                    });
                    Ok(exactly(&call, &result.map_err(Raise::Fail)?)?)
                };
                blocking::run(&call, run).await
            })
        })))
    }

    pub(super) fn check(check: impl Fn(&mut Call) -> Result<(), Failure> + 'static) -> Self {
        Self::immediate(move |call| with_call(call, &check).map(|()| true))
    }

    pub(super) fn async_handler<R, F>(handler: impl Fn(&mut Call) -> Result<F, Failure> + 'static) -> Self
    where
        R: Serialize + Send + 'static,
        F: Future<Output = Result<R, Failure>> + Send + 'static,
    {
        Self(Body::Nesting(Rc::new(move |call| {
            let (environment, exchange) = (Environment::of(call.lua()), OnceCell::new());
            let entered = environment.enter();
            let future = environment.lent.with(|state| {
                let mut own = Call::new(&call, state.map(|state| &mut *state));
                own.exchange = Some(&exchange);
                contained(|| handler(&mut own))
            });
            drop(entered);
            let exchange = exchange.into_inner().map(CloseOnDrop);
            Box::pin(async move {
                let future = finish(future.map_err(Raise::Fail)?, environment.spawner.as_ref());
                let result = match exchange {
                    Some(exchange) => attend(&call, &exchange.0, future).await?,
                    None => call.cancel().guard(future).await?.map_err(Raise::Fail)?,
                };
                Ok(exactly(&call, &result)?)
            })
        })))
    }

    pub(in crate::script) fn add_to(&self, library: &Library, name: &str) -> mlua::Result<Function> {
        match self.0.clone() {
            Body::Immediate(body) => library.function(name, move |call| body(call)),
            Body::Waiting(body) => library.waiting(name, move |call| body(call)),
            Body::Nesting(body) => library.nesting(name, move |call| body(call)),
        }
    }
}

/// Runs `future` on the host's executor if it gave one, or else on the engine's. Dropping this drops the future too.
async fn finish<R: Send + 'static>(
    future: impl Future<Output = Result<R, Failure>> + Send + 'static,
    spawner: Option<&Spawner>,
) -> Result<R, Failure> {
    let future = async {
        let mut future = pin!(future);
        poll_fn(|context| {
            contained(|| Ok(future.as_mut().poll(context))).unwrap_or_else(|panic| Poll::Ready(Err(panic)))
        })
        .await
    };
    let Some(spawn) = spawner else { return future.await };
    let ((report, result), (_still_wanted, unwanted)) = (channel(), channel::<()>());
    let task =
        async move { race(async { _ = unwanted.receive().await }, async { _ = report.send(future.await) }).await };
    contained(|| {
        spawn(Box::pin(task));
        Ok(())
    })?;
    result.receive().await.unwrap_or_else(|| Err(Failure::new("the host's executor dropped the task")))
}
