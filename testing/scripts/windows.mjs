// Opens, closes and kills agents' windows at random, and kills the daemon under them: windows.mjs [SECONDS] [SEED].
// It checks every answer, that no write arrives twice or at another window's server, and that no process is left.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { checkout, createHome, startGateway, upstream } from "./gateway.mjs";

const WINDOWS = 4;
const [seconds = 300, firstSeed = 1] = process.argv.slice(2).map(Number);
let seed = firstSeed;
function random(below) {
  seed = (seed * 48271) % 2147483647;
  return seed % below;
}

// biome-ignore lint/suspicious/noTemplateCurlyInString: These are the configuration's placeholders.
const variables = { CALL_LOG: "${CODEMODE_HOME}/calls", WINDOW: "${WINDOW}", SOAK: "${SOAK}" };
const home = createHome({ up: { ...upstream(), env: variables } });
const env = { ...home.env, CODEMODE_DAEMON: "on", CODEMODE_DAEMON_IDLE: "2", SOAK: String(process.pid) };
const counts = { windows: 0, killedWindows: 0, killedDaemons: 0, answers: 0, resumed: 0, background: 0, commands: 0 };
const reportedDone = [];
const end = Date.now() + seconds * 1000;
let lastWrite = 0;

function readProcess(pid, file) {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

/** Workers have no variables, but they run in the home. */
const ownProcesses = () =>
  readdirSync("/proc").filter(
    (pid) =>
      /^\d+$/.test(pid) &&
      (readProcess(pid, "environ").split("\0").includes(`SOAK=${process.pid}`) ||
        readProcess(pid, "cmdline").includes(join(home.folder, "workers"))),
  );

/** A write that was under way when the daemon died has an unknown outcome, which the script is told. */
function script(writes) {
  return `const done = []
    for (const n of ${JSON.stringify(writes)}) {
      await up.write({ n, ms: 30 }).then(() => done.push(n), error => { if (error.code !== "OUTCOME_UNKNOWN") throw error })
    }
    return { done, sum: (await up.add({ a: ${writes[0]}, b: 1 })).sum, window: (await up.process()).env.WINDOW }`;
}

async function askOnce(gateway, name) {
  const writes = Array.from({ length: 1 + random(8) }, () => ++lastWrite);
  const wait = random(2) === 0 ? { wait_ms: random(100) } : {};
  const execute = async (input) => JSON.parse(await gateway.call("execute_code", { ...input, ...wait }));
  let reply = await execute({ code: script(writes) });
  while (reply.running || reply.error?.code === "INTERRUPTED") {
    counts[reply.running ? "background" : "resumed"]++;
    reply = await execute({ resume: reply.run });
  }
  assert.equal(reply.result?.sum, writes[0] + 1, JSON.stringify(reply));
  assert.equal(reply.result.window, name);
  assert.ok(reply.result.done.every((n) => writes.includes(n)));
  reportedDone.push(...reply.result.done);
  counts.answers++;
}

async function openWindows() {
  while (Date.now() < end) {
    const name = `window-${++counts.windows}`;
    const gateway = await startGateway({ env: { ...env, WINDOW: name } });
    for (let left = 1 + random(5); left > 0; left--) await askOnce(gateway, name);
    if (random(2) === 0) {
      const unanswered = gateway.call("execute_code", {
        code: script([++lastWrite, ++lastWrite]),
        wait_ms: random(50),
      });
      await Promise.race([unanswered, sleep(random(80))]);
      process.kill(gateway.pid, "SIGKILL");
      await unanswered.catch(() => {});
      counts.killedWindows++;
    }
    await gateway.close();
  }
}

async function giveCommands() {
  for (let turn = 0; Date.now() < end; turn++) {
    const name = `shell-${turn % 2}`;
    const output = await promisify(execFile)(checkout("bin/codemode"), ["eval", "(await up.process()).env.WINDOW"], {
      env: { ...env, WINDOW: name },
    }).catch((failure) => failure);
    assert.ok(output.stdout === `${name}\n` || output.stderr.startsWith("INTERRUPTED"), output.stdout + output.stderr);
    counts.commands++;
    await sleep(random(500));
  }
}

async function killDaemons() {
  while (Date.now() < end) {
    const target = counts.answers + 5 + random(25);
    while (counts.answers < target && Date.now() < end) await sleep(20);
    const pid = readFileSync(join(home.folder, "daemon", "latest"), "utf8");
    if (ownProcesses().includes(pid)) {
      process.kill(Number(pid), "SIGKILL");
      counts.killedDaemons++;
    }
  }
}

try {
  await Promise.all([...Array.from({ length: WINDOWS }, openWindows), giveCommands(), killDaemons()]);
  for (let waited = 0; ownProcesses().length > 0; waited += 100) {
    assert.ok(waited < 60_000, `these are left: ${ownProcesses().map((pid) => readProcess(pid, "cmdline"))}`);
    await sleep(100);
  }
} finally {
  for (const pid of ownProcesses()) process.kill(Number(pid), "SIGKILL");
}
const log = join(home.folder, "calls");
const received = (existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : [])
  .map((line) => JSON.parse(line))
  .filter((call) => call.tool === "write")
  .map((call) => call.args.n);
const distinct = new Set(received);
assert.equal(distinct.size, received.length, "a write arrived twice");
assert.ok(
  reportedDone.every((n) => distinct.has(n)),
  "a write that was reported as done never arrived",
);
console.log(JSON.stringify({ ...counts, writes: received.length }));
