// What the snippets beside this call, to make the gateway report progress and put questions to its client. It also has
// the prompts and resources that the suite's scenarios ask for by name.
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
  addPrompt() {
    prompts[`added_${Object.keys(prompts).length}`] = prompts.test_simple_prompt;
    send({ method: "notifications/prompts/list_changed" });
    return done("added");
  },
};

const PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPhfDwAChwGA60e6kgAAAABJRU5ErkJggg==";
const say = (...blocks) => ({ messages: blocks.map((content) => ({ role: "user", content })) });
const words = (text) => ({ type: "text", text });
const requestedSchema = { type: "object", properties: { context: { type: "string" } } };
const question = { method: "elicitation/create", params: { message: "What context?", requestedSchema } };

const prompts = {
  test_simple_prompt: () => say(words("A simple prompt.")),
  test_prompt_with_arguments: ({ arguments: { arg1, arg2 } }) => say(words(`arg1='${arg1}', arg2='${arg2}'`)),
  test_prompt_with_embedded_resource: ({ arguments: { resourceUri: uri } }) =>
    say({ type: "resource", resource: { uri, mimeType: "text/plain", text: "Embedded." } }, words("Read it.")),
  test_prompt_with_image: () => say({ type: "image", data: PIXEL, mimeType: "image/png" }, words("Look at it.")),
  test_input_required_result_prompt: ({ inputResponses }) =>
    inputResponses ? say(words("With context.")) : { resultType: "input_required", inputRequests: { question } },
};

const resources = {
  "test://static-text": { mimeType: "text/plain", text: "Some text." },
  "test://static-binary": { mimeType: "image/png", blob: PIXEL },
  "test://watched-resource": { mimeType: "text/plain", text: "Watched." },
};

function read({ uri }) {
  const id = uri.match(/^test:\/\/template\/(\w+)\/data$/)?.[1];
  const content = id ? { mimeType: "application/json", text: JSON.stringify({ id }) } : resources[uri];
  return content
    ? { contents: [{ uri, ...content }] }
    : Promise.reject({ code: -32602, message: "Resource not found" });
}

const methods = {
  "server/discover": () => ({
    supportedVersions: ["2026-07-28"],
    capabilities: { tools: {}, prompts: { listChanged: true }, resources: {}, completions: {} },
  }),
  "subscriptions/listen": () => new Promise(() => {}),
  "prompts/list": () => ({ prompts: Object.keys(prompts).map((name) => ({ name, description: name })) }),
  "prompts/get": (params) => prompts[params.name](params),
  "resources/list": () => ({ resources: Object.keys(resources).map((uri) => ({ uri, name: uri, description: uri })) }),
  "resources/templates/list": () => ({
    resourceTemplates: [{ uriTemplate: "test://template/{id}/data", name: "data" }],
  }),
  "resources/read": read,
  "completion/complete": () => ({ completion: { values: ["paris", "park"] } }),
  "tools/list": () => ({ tools: Object.keys(tools).map((name) => ({ name, inputSchema: { type: "object" } })) }),
  "tools/call": (params) => tools[params.name](params),
};

createInterface({ input: process.stdin }).on("line", async (line) => {
  const { id, method, params } = JSON.parse(line);
  if (id === undefined) return;
  try {
    send({ id, result: { resultType: "complete", ...(await methods[method](params)) } });
  } catch (error) {
    send({ id, error });
  }
});
