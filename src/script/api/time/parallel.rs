//! `shell.parallel` and `shell.timeout`, which call functions as part of the running command.

use std::cell::{Cell, OnceCell};

use mlua::{MultiValue, Table, Value};

use crate::script::api::tables::Tables;
use crate::script::context::Context;
use crate::script::value::{Fault, convert};
use crate::script::vm::{ApiCall, Raise};
use crate::task::{Reason, join_many};

const DEFAULT_LIMIT: usize = 8;

/// A call that is under way takes several of mlua's references, of which there are about a million.
const MOST_AT_ONCE: usize = 50_000;

fn limit(call: &ApiCall) -> Result<usize, Raise> {
    match call.options(3, &["limit"])?.get::<f64>("limit")? {
        None => Ok(DEFAULT_LIMIT),
        Some(limit) if limit >= 1.0 && limit.floor() == limit => Ok((limit as usize).min(MOST_AT_ONCE)),
        Some(_) => Err(format!("{}: 'limit' must be a whole number, 1 or more", call.name).into()),
    }
}

async fn parallel(call: ApiCall) -> Result<Table, Raise> {
    let (items, function, limit) = (call.table(1)?, call.function(2)?, limit(&call)?);
    let count = convert::list_length(call.lua(), &items).ok_or_else(|| call.bad(1, "list with no nil in it"))?;
    let (runtime, results) = (call.runtime(), call.lua().create_table()?);
    let all = Context { is_parallel: true, ..call.context().for_callback(call.cancel().branch())? };
    let (begun, first_fault) = (Cell::new(0), OnceCell::new());

    let run_item = async |context: &Context, index: usize| -> Result<(), Fault> {
        let returned = runtime.call(context, &function, (items.raw_get::<Value>(index)?, index)).await?;
        Ok(results.raw_set(index, runtime.verdict(context, returned)?)?)
    };
    let work = async || {
        let context = all.with_cancel(all.cancel.branch());
        while begun.get() < count && first_fault.get().is_none() {
            begun.update(|begun| begun + 1);
            if let Err(fault) = run_item(&context, begun.get()).await {
                first_fault.get_or_init(|| fault);
                all.cancel.request(Reason::Interrupt);
            }
        }
    };
    join_many((0..limit.min(count)).map(|_| Box::pin(work()) as _).collect()).await;
    first_fault.into_inner().map_or(Ok(results), |fault| Err(fault.into()))
}

async fn timeout(call: ApiCall) -> Result<MultiValue, Raise> {
    let time = call.duration(1)?;
    call.function(2)?;
    let outer = call.cancel();
    let context = call.context().for_callback(outer.child())?;
    let (runtime, function_and_arguments) = (call.runtime(), call.args.iter().skip(1).cloned().collect());
    let _alarm = context.cancel.time_out_after(time);
    match runtime.call_in(runtime.new_frame(context), Ok(function_and_arguments)).await {
        Err(Fault::Cancelled(reason @ Reason::Timeout)) if outer.reason().is_none() => {
            call.or_nil(Err::<Value, _>(Fault::new(reason.status(), format!("timed out after {time:?}"))))
        }
        result => Ok(result?),
    }
}

pub(in crate::script::api) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    shell.nesting("parallel", parallel)?;
    shell.nesting("timeout", timeout)?;
    Ok(())
}
