// Measures declarations and search on a catalogue: node testing/scripts/catalogue.mjs FOLDER.
// The folder has catalog.json, {"servers": {name: {"tools": [...]}}}, and perhaps queries.jsonl, where each line is
// {"query", "gold": ["server/tool"]}, or has "gold_groups" of which any member counts.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { checkout, createHome, median, startGateway, upstream } from "./gateway.mjs";

const file = resolve(process.argv[2], "catalog.json");
const queriesFile = resolve(process.argv[2], "queries.jsonl");
const { servers } = JSON.parse(readFileSync(file, "utf8"));
const home = createHome(
  Object.fromEntries(Object.keys(servers).map((name) => [name, upstream("--catalogue", file, name)])),
);

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function medianMs(times, work) {
  const durations = [];
  for (let i = 0; i < times; i++) durations.push(await timed(() => work(i)));
  return median(durations.slice(times / 2)).toFixed(1);
}

const { tools, directTokens, declaredTokens, gatewayTokens } = JSON.parse(home.run("tools", "--json"));
console.log(`${tools.length} tools; tokens: ${directTokens} as JSON Schema, ${declaredTokens} declared`);
console.log(`ratio ${(declaredTokens / directTokens).toFixed(3)}; standing tokens ${gatewayTokens}`);

home.run("types", "--output", join(home.folder, "types.ts"));
const tsc = spawnSync(checkout("node_modules/.bin/tsc"), ["--strict", "--noEmit", "--lib", "esnext", "types.ts"], {
  cwd: home.folder,
  encoding: "utf8",
});
console.log(`tsc --strict: ${tsc.status === 0 ? "passes" : tsc.stdout}`);

console.log(`vectors: ${Math.round((await timed(() => home.run("search", "--wait"))) / 1000)} s`);
const gateway = await startGateway(home);

// First, so that the gateway is equally warm whatever the size of the catalogue.
const called = `${tools[0].path}({}).catch(() => 0)`;
console.log(`warm run of one call: ${await medianMs(600, (i) => gateway.execute(`await ${called}; ${i}`))} ms`);

async function search(query) {
  const reply = await gateway.execute(
    `searchTools(${JSON.stringify(query)}, 5).map(hit => hit.server + "/" + hit.name)`,
  );
  if (!reply.ok) throw new Error(`${query}: ${JSON.stringify(reply)}`);
  return reply.result;
}

let invalid = 0;
for (const { path } of tools) {
  const declaration = await gateway.call("get_tool_definitions", { tools: [path], include_examples: true });
  const reply = await gateway.execute(declaration.match(/@example (await .*) \*\/$/m)?.[1] ?? "throw 'no example'");
  if (!reply.ok && ++invalid <= 5) console.log(`${path}: ${reply.error.message}`);
}
console.log(`examples that are refused: ${invalid}`);

if (existsSync(queriesFile)) {
  const queries = readFileSync(queriesFile, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  let recall = 0;
  for (const { query, gold, gold_groups: groups = gold.map((tool) => [tool]) } of queries) {
    const hits = await search(query);
    recall += groups.filter((group) => group.some((tool) => hits.includes(tool))).length / groups.length;
  }
  console.log(`recall@5 over ${queries.length} queries: ${(recall / queries.length).toFixed(3)}`);
}

const topic = (i) => tools[(i * 37) % tools.length].description.slice(0, 60) || "tool";
console.log(`warm search: ${await medianMs(200, (i) => gateway.call("get_tool_definitions", { query: topic(i) }))} ms`);
await gateway.close();
