// What the snippets beside this call, to make the gateway report progress and put questions to its client.
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

const send = (message) => console.log(JSON.stringify({ jsonrpc: "2.0", ...message }));
const done = (value) => ({ content: [{ type: "text", text: JSON.stringify(value) }] });

const tools = {
  ask: ({ arguments: question, inputResponses }) =>
    inputResponses ? done(inputResponses.question) : { resultType: "input_required", inputRequests: { question } },
  async progress({ _meta }) {
    for (const progress of [0, 50, 100]) {
      send({ method: "notifications/progress", params: { progressToken: _meta.progressToken, progress, total: 100 } });
      await sleep(50);
    }
    return done("finished");
  },
};

const methods = {
  "server/discover": () => ({ supportedVersions: ["2026-07-28"], capabilities: { tools: {} } }),
  "tools/list": () => ({ tools: Object.keys(tools).map((name) => ({ name, inputSchema: { type: "object" } })) }),
  "tools/call": (params) => tools[params.name](params),
};

createInterface({ input: process.stdin }).on("line", async (line) => {
  const { id, method, params } = JSON.parse(line);
  if (id !== undefined) send({ id, result: { resultType: "complete", ...(await methods[method](params)) } });
});
