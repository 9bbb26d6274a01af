// Times work on data in codemode and in Node.js, and checks that both get the same: node testing/scripts/data-work.mjs.
import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { checkout, median, startGateway } from "./gateway.mjs";

const TIMES = 3;
const ROUNDS = 3;
const code = readFileSync(checkout("benchmarks/src/main/resources/dev/codemode/benchmarks/data-work.js"), "utf8");
const { default: inNode } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
const gateway = await startGateway();

async function inCodemode(arg) {
  const reply = JSON.parse(await gateway.call("execute_code", { code, arg, timeout_ms: 120_000 }));
  if (!reply.ok) throw new Error(JSON.stringify(reply.error));
  return reply.result;
}

async function timed(engine, name, times) {
  const start = performance.now();
  await engine({ name, times });
  return performance.now() - start;
}

/** A script cannot read the real time, so that of making the data is measured apart, and taken off. */
async function millis(engine, name) {
  const all = [];
  for (let round = 0; round < ROUNDS; round++) {
    all.push(((await timed(engine, name, 1 + TIMES)) - (await timed(engine, name, 1))) / TIMES);
  }
  return median(all);
}

console.log(["case", "codemode ms", "Node.js ms", "ratio"].join("\t"));
for (const name of inNode({ name: "" })) {
  deepStrictEqual(await inCodemode({ name, times: 2 }), inNode({ name, times: 2 }));
  const [ours, nodes] = [await millis(inCodemode, name), await millis(inNode, name)];
  console.log([name, ours.toFixed(0), nodes.toFixed(0), (ours / nodes).toFixed(1)].join("\t"));
}
await gateway.close();
