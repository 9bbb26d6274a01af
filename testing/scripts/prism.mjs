// Prism, in a thread, as the judge of requests for one operation at a time. It answers 200, or 422 with its objections.
import { createRequire } from "node:module";
import { join } from "node:path";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";

const PATIENCE_MS = 20_000;

/** A schema can keep Prism busy for ever, so its thread is replaced when it does not answer. */
export async function startPrism(packages) {
  let worker;
  let port = 0;
  const answer = () =>
    new Promise((resolve) => {
      const timer = setTimeout(() => done({ stuck: "it did not answer" }), PATIENCE_MS);
      const fail = (error) => done({ stuck: error.message });
      const thread = worker.on("message", done).on("error", fail);
      function done(message) {
        clearTimeout(timer);
        thread.off("message", done).off("error", fail);
        resolve(message);
      }
    });
  async function restart() {
    await worker?.terminate();
    worker = new Worker(new URL(import.meta.url), { workerData: { packages, port } }).on("error", () => {});
    const started = await answer();
    if (started.stuck) throw new Error(`Prism did not start: ${started.stuck}`);
    port = started.port;
  }
  await restart();
  return {
    url: `http://127.0.0.1:${port}`,
    /** Returns why Prism cannot read the document, if it cannot. */
    async expect(document) {
      worker.postMessage(document);
      const { stuck, problem } = await answer();
      if (stuck) await restart();
      return stuck ?? problem;
    },
    restart,
    close: () => worker.terminate(),
  };
}

if (!isMainThread) {
  const require = createRequire(join(workerData.packages, "/"));
  const { createLogger } = require("@stoplight/prism-core");
  const { getHttpOperationsFromSpec } = require("@stoplight/prism-http");
  const { createServer } = require("@stoplight/prism-http-server");
  console.warn = () => {};
  const operations = [];
  // In place of a made-up response, whose status would not say whether the request was valid.
  const mock =
    ({ input: { validations } }) =>
    () => ({
      _tag: "Right",
      right: {
        statusCode: validations.length === 0 ? 200 : 422,
        headers: { "x-objections": encodeURIComponent(JSON.stringify(validations.slice(0, 3)).slice(0, 2000)) },
      },
    });
  const server = createServer(operations, {
    cors: false,
    config: { validateRequest: true, checkSecurity: true, validateResponse: false, mock: {} },
    components: { logger: createLogger("prism", { level: "silent" }), mock },
  });
  parentPort.on("message", async (document) => {
    try {
      operations.splice(0, operations.length, ...(await getHttpOperationsFromSpec(document)));
      parentPort.postMessage({});
    } catch (error) {
      parentPort.postMessage({ problem: error.message });
    }
  });
  parentPort.postMessage({ port: Number(new URL(await server.listen(workerData.port, "127.0.0.1")).port) });
}
