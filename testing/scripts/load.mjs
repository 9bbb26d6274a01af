// Starts a team server on loopback and holds clients on it, each sending its next script when the last is answered.
// Half speak a classic revision and half 2026-07-28. Every answer is checked, and so is the upstream's count of writes.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { startRelay } from "./relay.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    delay: { type: "string", default: "0" },
    nodes: { type: "string", default: "1" },
    "write-every": { type: "string", default: "10" },
    "warm-up": { type: "string", default: "0" },
  },
});
const [clients = 200, seconds = 60] = positionals.slice(0, 2).map(Number);
const [delay, nodes, writeEvery, warmUp] = ["delay", "nodes", "write-every", "warm-up"].map((name) =>
  Number(values[name]),
);
const USERS = Math.ceil(clients / 50);
const MODERN = "2026-07-28";
const root = join(import.meta.dirname, "../..");
const home = mkdtempSync(join(tmpdir(), "codemode-load-"));
const callLog = join(home, "calls");

if (positionals[2] === undefined && (delay > 0 || nodes > 1)) throw new Error("--delay and --nodes need PostgreSQL");
const relay = delay > 0 ? await startRelay(positionals[2], delay) : undefined;
const database = relay?.url ?? positionals[2];
const tokens = Array.from({ length: USERS + 1 }, (_, n) => ({ name: `user${n}`, token: crypto.randomUUID() }));
writeFileSync(
  join(home, "config.json"),
  JSON.stringify({
    mcpServers: {
      up: { command: "node", args: [join(root, "testing/fixtures/upstream.mjs")], env: { CALL_LOG: callLog } },
    },
    codemode: { auth: { tokens }, http: { requestsPerMinute: 1_000_000 }, promotion: "off", database },
  }),
);

async function startNode() {
  const server = spawn(join(root, "bin/codemode"), ["serve", "--port", "0"], {
    env: { ...process.env, CODEMODE_HOME: home },
    stdio: ["ignore", "inherit", "pipe"],
  });
  const url = await new Promise((resolve, reject) => {
    server.on("exit", () => reject(new Error("the server ended")));
    createInterface({ input: server.stderr }).on("line", (line) => {
      if (!line.includes('"INFO"')) console.error(line);
      if (line.includes("serving MCP")) resolve(line.match(/http:\S+/)[0]);
    });
  });
  return { server, url };
}
const servers = await Promise.all(Array.from({ length: nodes }, startNode));

const agent = new Agent({ keepAlive: true });
async function post(url, headers, method, params) {
  const all = { ...headers, "Content-Type": "application/json", Accept: "application/json, text/event-stream" };
  const sent = request(url, { method: "POST", agent, headers: all, timeout: 60_000 });
  sent.on("timeout", () => sent.destroy(new Error("no answer")));
  const [response] = await once(sent.end(JSON.stringify({ jsonrpc: "2.0", id: 1, method, params })), "response");
  const body = await text(response);
  return { session: response.headers["mcp-session-id"], message: JSON.parse(body.slice(body.indexOf("{"))) };
}

async function connect(number) {
  const { url } = servers[Math.floor(number / USERS) % nodes];
  const headers = { Authorization: `Bearer ${tokens[number % USERS].token}` };
  let _meta;
  let session;
  if (number < clients / 2) {
    const hello = await post(url, headers, "initialize", { protocolVersion: "2025-11-25", capabilities: {} });
    headers["Mcp-Session-Id"] = hello.session;
  } else {
    Object.assign(headers, { "MCP-Protocol-Version": MODERN, "Mcp-Method": "tools/call", "Mcp-Name": "execute_code" });
    _meta = { "io.modelcontextprotocol/protocolVersion": MODERN, "io.modelcontextprotocol/clientCapabilities": {} };
  }
  return async (code) => {
    const { message } = await post(url, headers, "tools/call", {
      name: "execute_code",
      arguments: { code, session },
      _meta,
    });
    const reply = JSON.parse(message.result.content[0].text);
    session = reply.session;
    return reply;
  };
}

const times = [];
const tally = { wrong: 0, lost: 0, writes: 0 };
async function play(number) {
  const execute = await connect(number);
  for (let turn = 0; performance.now() < end; turn++) {
    const writes = (turn + number) % writeEvery === 0;
    const code = `${writes ? `await up.write({client: ${number}, turn: ${turn}});` : ""}
      return (await up.add({a: ${turn === 0 ? number * 1e6 : `$results[${turn - 1}]`}, b: 1})).sum`;
    const began = performance.now();
    const reply = await execute(code).catch((error) => ({ lost: error.message }));
    if (began >= start) times.push(performance.now() - began);
    tally.writes += writes ? 1 : 0;
    if (reply.result !== number * 1e6 + turn + 1) {
      tally[reply.lost ? "lost" : "wrong"]++;
      return console.error(`client ${number}, turn ${turn}:`, reply);
    }
  }
}

// One more user only looks tools up, and should hardly notice the others.
let slowestLookUp = 0;
async function standBy() {
  const { url } = servers[0];
  const headers = { Authorization: `Bearer ${tokens[USERS].token}` };
  const hello = await post(url, headers, "initialize", { protocolVersion: "2025-11-25", capabilities: {} });
  headers["Mcp-Session-Id"] = hello.session;
  while (performance.now() < end) {
    const began = performance.now();
    await post(url, headers, "tools/call", { name: "get_tool_definitions", arguments: { servers: ["up"] } });
    if (began >= start) slowestLookUp = Math.max(slowestLookUp, Math.round(performance.now() - began));
    await sleep(1000);
  }
}

const start = performance.now() + warmUp * 1000;
const end = start + seconds * 1000;
try {
  const standing = standBy();
  await Promise.all(Array.from({ length: clients }, (_, number) => play(number)));
  const perSecond = Math.round((times.length * 1000) / (performance.now() - start));
  await standing;
  const written = readFileSync(callLog, "utf8").match(/^.*"write".*$/gm);
  times.sort((a, b) => a - b);
  const at = (share) => Math.round(times[Math.floor(share * (times.length - 1))]);
  const figures = { runs: times.length, perSecond, p50: at(0.5), p99: at(0.99), max: at(1), slowestLookUp };
  console.log(JSON.stringify({ clients, seconds, nodes, delay, ...figures, ...tally }));
  const writesMatch = written.length === tally.writes && new Set(written).size === tally.writes;
  if (!writesMatch) console.error(`the upstream got ${written.length} writes`);
  process.exitCode = tally.wrong + tally.lost === 0 && writesMatch ? 0 : 1;
} finally {
  agent.destroy();
  await Promise.all(servers.map(({ server }) => server.kill() && once(server, "exit")));
  relay?.close();
  rmSync(home, { recursive: true });
}
