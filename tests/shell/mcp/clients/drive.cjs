// drive.cjs REVISION reload|fixed PROGRAM ARGUMENT…: prints what the official TypeScript client saw of app.lua, as JSON.

const { appendFileSync } = require("node:fs");
const { Client } = require("@modelcontextprotocol/client");
const { StdioClientTransport } = require("@modelcontextprotocol/client/stdio");

// The client asks for Node 20 and Debian 12 has 18, in which these steps lack only this.
Array.prototype.toReversed ??= function () {
  return [...this].reverse();
};

const [revision, reloading, command, ...args] = process.argv.slice(2);
const hasHandshake = revision < "2026";
const seen = { questions: [] };
let answers = [];

const client = new Client(
  { name: "drive", version: "1" },
  {
    capabilities: { elicitation: {} },
    ...(hasHandshake ? { supportedProtocolVersions: [revision] } : { versionNegotiation: { mode: "auto" } }),
  },
);
client.onerror = (error) => (seen.errors ??= []).push(error.message);
client.setRequestHandler("elicitation/create", ({ params }) => {
  seen.questions.push([params.message, params.requestedSchema.properties.answer]);
  return answers.length ? { action: "accept", content: { answer: answers.shift() } } : { action: "decline" };
});

async function call(name, values, options) {
  const result = await client.callTool({ name, arguments: values }, options);
  return result.isError ? { failed: result.content[0].text } : result.structuredContent?.value;
}

const names = async () => (await client.listTools()).tools.map((tool) => tool.name).sort();

async function drive() {
  seen.revision = client.getNegotiatedProtocolVersion();
  seen.tools = await names();
  const add = (await client.listTools()).tools.find((tool) => tool.name === "add");
  seen.add = [add.inputSchema.required, add.annotations.readOnlyHint];
  seen.sum = await call("add", { a: 2, b: 3 });
  seen.failure = await call("fail");
  seen.unknown = await call("missing").catch((error) => error.code);

  for (const [name, given] of Object.entries({ accepted: [true, "Ann", "large"], declined: [], unanswered: [true] })) {
    answers = given;
    seen[name] = await call("order");
  }

  let working;
  seen.progress = await new Promise((resolve) => {
    const onprogress = ({ progress, total, message }) => progress === 3 && resolve([progress, total, message]);
    working = call("work", {}, { onprogress });
  });
  await Promise.all([call("seen"), working]);

  const cancel = new AbortController();
  call("hang", {}, { signal: cancel.signal }).catch(() => {});
  seen.beside = await call("begun");
  cancel.abort();
  seen.cancelled = await call("cleaned");
  seen.sums = await Promise.all([...Array(8).keys()].map((n) => call("add", { a: n, b: n })));

  if (reloading === "reload") {
    const changed = new Promise((resolve) => client.setNotificationHandler("notifications/tools/list_changed", resolve));
    if (!hasHandshake) await client.listen({ toolsListChanged: true });
    appendFileSync("app.lua", 'command { name = "fresh", run = function() return "new" end }\n');
    await changed;
    seen.reloaded = [(await names()).includes("fresh"), await call("fresh")];
  }
}

(async () => {
  await client.connect(new StdioClientTransport({ command, args, env: process.env }));
  await drive();
  await client.close();
  console.log(JSON.stringify(seen));
})();
