// Keeps one heavy worker busy with scripts of many kinds, so that the optimising compiler gets to all of its code:
// bin/soak heavy [SECONDS]. Fails on a wrong answer, or if the worker does not last.
import { deepStrictEqual, notStrictEqual, strictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { checkout, startGateway } from "./gateway.mjs";

const SECONDS = Number(process.argv[2] ?? 300);
const SCRIPTS_PER_CASE = 100;

const corpus = checkout("core/runtime/src/test/resources/dev/codemode/runtime/corpus");
const modelScripts = readdirSync(corpus)
  .filter((file) => file.startsWith("chat-"))
  .flatMap((file) =>
    readFileSync(`${corpus}/${file}`, "utf8")
      .split(/^===.*\n/m)
      .slice(1),
  );
const code = readFileSync(checkout("benchmarks/src/main/resources/dev/codemode/benchmarks/data-work.js"), "utf8");
const { default: inNode } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
const cases = inNode({ name: "" }).map((name) => ({ name, times: 1 }));
const expected = cases.map(inNode);

const gateway = await startGateway();
const work = async (arg) => JSON.parse(await gateway.call("execute_code", { code, arg })).result;

function heavyWorker() {
  const lines = execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,rss=,args="], { encoding: "utf8" }).split("\n");
  const [pid, , kb] =
    lines
      .map((line) => line.trim().split(/\s+/))
      .find((words) => Number(words[1]) === gateway.pid && words.includes("-Dcodemode.gear=HEAVY")) ?? [];
  return { pid, mb: Math.round(Number(kb) / 1024) };
}

await work({ name: "matchAll", times: 2 });
const { pid } = heavyWorker();
notStrictEqual(pid, undefined, "no heavy worker was started");

const end = performance.now() + SECONDS * 1000;
const memory = [];
let runs = 0;
for (let round = 0; performance.now() < end; round++) {
  deepStrictEqual(await work(cases[round % cases.length]), expected[round % cases.length]);
  for (let i = 0; i < SCRIPTS_PER_CASE; i++, runs++) {
    // These scripts want other servers, so they are only parsed.
    const reply = await gateway.execute(`async function unused() {\n${modelScripts[runs % modelScripts.length]}\n}
      return (await up.add({a: ${runs}, b: 1})).sum`);
    deepStrictEqual(reply.result ?? reply.error, runs + 1);
  }
  const worker = heavyWorker();
  strictEqual(worker.pid, pid, "the heavy worker was lost");
  memory.push(worker.mb);
}
const quarter = (n) => Math.max(...memory.slice((memory.length * n) / 4, (memory.length * (n + 1)) / 4));
console.log(
  `${runs + memory.length} runs on one worker; its most MB by quarter: ${[0, 1, 2, 3].map(quarter).join(", ")}`,
);
await gateway.close();
