//! `shell.jobs`.

use serde_json::json;

use crate::script::api::tables::Tables;
use crate::script::context::JobInfo;
use crate::script::value::convert;
use crate::script::vm::{ApiCall, Raise};

fn id(call: &ApiCall, position: usize) -> Result<u64, Raise> {
    call.integer(position)?.try_into().map_err(|_| call.bad(position, "job id"))
}

pub(in crate::script::api) fn install(Tables { shell, .. }: &Tables) -> mlua::Result<()> {
    let jobs = shell.section("jobs")?;
    jobs.function("list", |call| {
        let record = |job: JobInfo| {
            let state = if job.stopping { "stopping" } else if job.is_job { "job" } else { "running" };
            json!({ "id": job.id, "session": job.session, "state": state, "seconds": job.age.as_secs(), "line": job.line })
        };
        Ok(convert::from_serde(call.lua(), &call.engine()?.jobs(call.context()).into_iter().map(record).collect::<Vec<_>>())?)
    })?;
    jobs.nesting("wait", async |call| {
        Ok(call.engine()?.wait(call.frame.inner_context(), call.optional(1, id)?).await?)
    })?;
    jobs.nesting("cancel", async |call| {
        Ok(call.engine()?.cancel(call.frame.inner_context(), call.optional(1, id)?).await?)
    })?;
    Ok(())
}
