"""drive.py REVISION reload|fixed PROGRAM ARGUMENT…: prints what the official Python client saw of app.lua, as JSON."""

import asyncio
import contextlib
import json
import os
import sys

import mcp.client.session
from mcp import Client, MCPError, StdioServerParameters, types

revision, reloading, program, *arguments = sys.argv[1:]
has_handshake = revision < "2026"
if has_handshake:
    # The client has no setting for the revision that it offers.
    mcp.client.session.LATEST_HANDSHAKE_VERSION = revision
seen = {"questions": []}
answers = []
changed = asyncio.Event()


async def elicit(_context, params):
    seen["questions"].append([params.message, params.requested_schema["properties"]["answer"]])
    if answers:
        return types.ElicitResult(action="accept", content={"answer": answers.pop(0)})
    return types.ElicitResult(action="decline")


async def notice(message):
    if isinstance(message, types.ToolListChangedNotification):
        changed.set()


async def drive(client):
    async def call(name, values=None, **options):
        result = await client.call_tool(name, values, **options)
        return {"failed": result.content[0].text} if result.is_error else (result.structured_content or {}).get("value")

    async def names():
        return sorted(tool.name for tool in (await client.list_tools()).tools)

    seen["revision"] = client.protocol_version
    seen["tools"] = await names()
    add = next(tool for tool in (await client.list_tools()).tools if tool.name == "add")
    seen["add"] = [add.input_schema["required"], add.annotations.read_only_hint]
    seen["sum"] = await call("add", {"a": 2, "b": 3})
    seen["failure"] = await call("fail")
    try:
        await call("missing")
    except MCPError as error:
        seen["unknown"] = error.code

    for name, given in [("accepted", [True, "Ann", "large"]), ("declined", []), ("unanswered", [True])]:
        answers[:] = given
        seen[name] = await call("order")

    progressed = asyncio.Event()

    async def progress(done, total, message):
        if done == 3:
            seen["progress"] = [int(done), int(total), message]
            progressed.set()

    working = asyncio.create_task(call("work", progress_callback=progress))
    await progressed.wait()
    await asyncio.gather(call("seen"), working)

    hanging = asyncio.create_task(call("hang"))
    seen["beside"] = await call("begun")
    hanging.cancel()
    seen["cancelled"] = await call("cleaned")
    seen["sums"] = await asyncio.gather(*(call("add", {"a": n, "b": n}) for n in range(8)))

    if reloading == "reload":
        async with contextlib.nullcontext() if has_handshake else client.listen(tools_list_changed=True) as changes:
            with open("app.lua", "a") as app:
                app.write('command { name = "fresh", run = function() return "new" end }\n')
            await (changed.wait() if has_handshake else anext(changes))
        seen["reloaded"] = ["fresh" in await names(), await call("fresh")]


async def main():
    server = StdioServerParameters(command=program, args=arguments, env=dict(os.environ))
    mode = "legacy" if has_handshake else "auto"
    async with Client(server, mode=mode, elicitation_callback=elicit, message_handler=notice) as client:
        await drive(client)
    print(json.dumps(seen))


asyncio.run(main())
