// Times commands with and without the daemon, and shows what memory it gives back: daemon.mjs [LAUNCHER].
// With the launcher of a package that has never run, it times that package's first start instead.

import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { checkout, createHome, median } from "./gateway.mjs";

const IDLE_SECONDS = 100;
const launcher = process.argv[2] ?? checkout("bin/codemode");
const env = { ...createHome().env, CODEMODE_DAEMON: "on", CODEMODE_DAEMON_IDLE: String(IDLE_SECONDS) };
const run = (...words) => execFileSync(launcher, words, { env, encoding: "utf8", stdio: "pipe" });

function time(...words) {
  const start = performance.now();
  run(...words);
  return performance.now() - start;
}

async function timeFirstStart() {
  const start = performance.now();
  const client = new Client({ name: "measure", version: "1" }, { versionNegotiation: { mode: "legacy" } });
  await client.connect(new StdioClientTransport({ command: launcher, args: ["serve"], env }));
  console.log(`initialize is answered after ${Math.round(performance.now() - start)} ms`);
  await client.close();
}

function timeCommands() {
  for (const script of ["6 * 7", "up.add({a: 40, b: 2})"]) {
    run("eval", script);
    const pairs = Array.from({ length: 11 }, () => [time("eval", script), time("eval", "--no-daemon", script)]);
    const [warm, alone] = [0, 1].map((side) => Math.round(median(pairs.map((pair) => pair[side]))));
    console.log(`eval '${script}': ${warm} ms, and ${alone} ms without the daemon`);
  }
}

async function showMemory() {
  const memory = () => JSON.parse(run("daemon", "status", "--json"))[0].memoryMb;
  run("search", "--wait", "arithmetic");
  run("eval", "1");
  const busy = memory();
  await sleep(IDLE_SECONDS * 700);
  console.log(`with a worker, the model and a server: ${busy} MB; idle: ${memory()} MB`);
}

try {
  if (process.argv[2]) {
    await timeFirstStart();
  } else {
    timeCommands();
    await showMemory();
  }
} finally {
  run("daemon", "stop");
}
