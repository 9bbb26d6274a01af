// Times the console's pages over a long journal: console.mjs RUNS [POSTGRES_URL]. It needs Node.js 22.13, and psql for PostgreSQL.
// It makes 500 real runs, and then copies their rows.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { DatabaseSync } from "node:sqlite";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const REAL = 500;
const [count = "100000", database] = process.argv.slice(2);
const inCheckout = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const home = mkdtempSync(join(tmpdir(), "codemode-console-"));
writeFileSync(
  join(home, "config.json"),
  JSON.stringify({
    mcpServers: { up: { command: "node", args: [inCheckout("testing/fixtures/upstream.mjs")] } },
    codemode: { database, promotion: "off", policy: [{ match: "up.remove", action: "ask" }] },
  }),
);
const server = spawn(inCheckout("bin/codemode"), ["serve", "--port", "0"], {
  env: { ...process.env, CODEMODE_HOME: home },
  stdio: ["ignore", "ignore", "pipe"],
});
process.on("exit", () => server.kill());
const url = await new Promise((resolve) =>
  createInterface({ input: server.stderr }).on("line", (line) => {
    const found = line.match(/http:\/\/127[\d.:]+/);
    if (found) resolve(found[0]);
  }),
);

for (let i = 0; i < REAL; i++) {
  const ending = i % 100 === 0 ? "await up.remove({})" : i % 10 === 0 ? "order.missing.length" : "order.id";
  const code = `const order = await up.echo({ id: ${i}, note: "${"Deliver to the side door. ".repeat(20)}" })
    await up.add({ a: order.id, b: 1 })
    await up.write({ id: order.id })
    return ${ending}`;
  await fetch(`${url}/api/runs`, { method: "POST", body: JSON.stringify({ code, intent: `Check order ${i}` }) });
}

const copies = `with recursive copies(n) as (select 1 union all select n + 1 from copies where n < ${count / REAL - 1})`;
const copy = (table, renamed, kept, order = "") =>
  `${copies} insert into ${table} (${renamed.join(", ")}, ${kept})
   select ${renamed.map((column) => `${column} || '-' || n`).join(", ")}, ${kept} from copies, ${table} ${order};`;
const statements = [
  copy("families", ["id"], "seed, epoch_millis, time_zone, history_session, history_size, bytes, used_at"),
  copy(
    "runs",
    ["id", "family"],
    "session, dry_run, state, error_code, error_message, started_at, ended_at, code, argument, intent",
    "order by n, sequence",
  ),
  copy(
    "calls",
    ["run"],
    "number, event_key, tool, exact_tool, digest, occurrence, writes, state, line, started_at, ended_at, failure, arguments, result",
    "order by n, id",
  ),
  copy("run_outputs", ["run"], "logs, warnings, result"),
  copy("approval_requests", ["id", "run"], "number, cut_short, decision, rest, decided_by"),
  copy("foreseen_calls", ["request"], "number, tool, exact_tool, digest, occurrence, writes, spent, arguments"),
].join("\n");
if (database) await promisify(execFile)("psql", ["--command", `${statements} analyze`, database]);
else new DatabaseSync(join(home, "codemode.db")).exec(`pragma busy_timeout = 10000; begin; ${statements} commit`);

const [{ run }] = await (await fetch(`${url}/api/runs?limit=1`)).json();
const old = run.replace(/-\d+$/, "-1");
for (const path of [
  "/",
  "/runs",
  `/runs?before=${old}`,
  `/runs/${old}`,
  "/approvals",
  "/runs?state=failed&tool=up.write&query=missing",
  "/runs?state=running",
  "/runs?until=2020-01-01",
  "/runs?snippet=unused",
  "/runs?tool=up.unused",
  "/runs?query=unheard+of",
]) {
  const times = [];
  for (let round = 0; round < 11; round++) {
    const start = performance.now();
    const response = await fetch(url + path);
    await response.text();
    if (!response.ok) throw new Error(`${path}: ${response.status}`);
    times.push(performance.now() - start);
  }
  console.log(
    `${times
      .sort((a, b) => a - b)[5]
      .toFixed(0)
      .padStart(6)} ms  ${path}`,
  );
}
server.kill();
await once(server, "exit");
rmSync(home, { recursive: true });
