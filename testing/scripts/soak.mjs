// Sends one gateway many mixed runs, a few at a time, one in twenty a runaway: bin/soak [RUNS].
// Fails on a wrong answer, on growing memory, or on a process that is left over.
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { median, startGateway } from "./gateway.mjs";

const RUNS = Number(process.argv[2] ?? 2000);
const AT_ONCE = 4;
const RUNAWAY_TIMEOUT_MS = 500;
const ALLOWED_GROWTH = 1.25;

const good = [
  (n) => [`(await up.add({a: ${n}, b: 1})).sum`, n + 1],
  (n) => [`(await Promise.all([1, 2, 3].map(b => up.add({a: ${n}, b})))).map(r => r.sum)`, [n + 1, n + 2, n + 3]],
  (n) => [`await new Promise(done => setTimeout(done, 10)); (await up.write({n: ${n}, ms: 20})).written.n`, n],
  (n) => [`enum Step { Size = 2 }\nconst n: number = ${n}\nn * Step.Size`, n * 2],
  (n) => {
    const chars = (n % 5 === 0 ? 5_000_000 : 100_000) + n;
    return [`(await up.big({chars: ${chars}})).length`, chars];
  },
  (n) => [`typeof leaked + (globalThis.leaked = ${n})`, `undefined${n}`],
];
const runaways = [
  ["await up.echo(); for (;;) {}", "TIMEOUT"],
  ["for (;;) await null", "TIMEOUT"],
  ["/^(a+)+\\1b$/.test('a'.repeat(60))", "TIMEOUT"],
  ["7n ** 90000000n", "TIMEOUT"],
  ["({toJSON() { for (;;) {} }})", "TIMEOUT"],
  ["const all = []; for (;;) all.push(new Array(1e5).fill(0))", "MEMORY_LIMIT"],
  ["const all = new Map(); for (let i = 0; ; i++) all.set(i, {i})", "MEMORY_LIMIT"],
  ["const f = () => 1 + f(); f()", "LIMIT_EXCEEDED"],
];

function processes() {
  return execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss=,stat="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , , state]) => !state.startsWith("Z"))
    .map(([pid, parent, kb]) => ({ pid: Number(pid), parent: Number(parent), mb: kb / 1024 }));
}

const gateway = await startGateway();
const children = new Set();
const samples = [];
const problems = [];
const slowest = {};
let next = 0;

function sample() {
  const all = processes();
  const own = all.filter(({ parent }) => parent === gateway.pid);
  for (const { pid } of own) children.add(pid);
  samples.push({
    gateway: all.find(({ pid }) => pid === gateway.pid).mb,
    total: [...own, all.find(({ pid }) => pid === gateway.pid)].reduce((sum, { mb }) => sum + mb, 0),
  });
}

async function runOne(n) {
  const isRunaway = n % 20 === 19;
  const [code, expected] = isRunaway ? runaways[Math.floor(n / 20) % runaways.length] : good[n % good.length](n);
  const start = performance.now();
  const reply = await gateway.execute(code, expected === "TIMEOUT" ? RUNAWAY_TIMEOUT_MS : undefined);
  const kind = isRunaway ? expected : "good";
  slowest[kind] = Math.max(slowest[kind] ?? 0, Math.round(performance.now() - start));
  if (!isDeepStrictEqual(isRunaway ? reply.error?.code : reply.result, expected)) {
    problems.push(`${code} gave ${JSON.stringify(reply)}`);
  }
  if (n % 10 === 0) sample();
}

const start = performance.now();
await Promise.all(
  Array.from({ length: AT_ONCE }, async () => {
    while (next < RUNS) await runOne(next++);
  }),
);
const seconds = Math.round((performance.now() - start) / 1000);
await gateway.close();
await sleep(2000);

const quarter = (index, part) =>
  Math.round(
    median(samples.slice((samples.length * index) / 4, (samples.length * (index + 1)) / 4).map((mb) => mb[part])),
  );
const leftOver = processes().filter(({ pid }) => pid === gateway.pid || children.has(pid));
if (leftOver.length > 0) problems.push(`left over: ${leftOver.map(({ pid }) => pid)}`);
if (quarter(3, "gateway") > quarter(1, "gateway") * ALLOWED_GROWTH) problems.push("the gateway's memory grew");

console.log(`${RUNS} runs in ${seconds} s; slowest in ms: ${JSON.stringify(slowest)}`);
for (const part of ["gateway", "total"]) {
  console.log(`${part} memory, median MB by quarter: ${[0, 1, 2, 3].map((index) => quarter(index, part)).join(" ")}`);
}
console.log(problems.length === 0 ? "no problems" : problems.join("\n"));
process.exitCode = problems.length === 0 ? 0 : 1;
