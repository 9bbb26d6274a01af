// Measures how the snippet library and the search for earlier scripts grow:
// node testing/scripts/library.mjs snippets COUNT, or node testing/scripts/library.mjs runs COUNT.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createHome, median, startGateway, upstream } from "./gateway.mjs";

const count = Number(process.argv[3]);

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The first half of the rounds warms the gateway up. */
async function report(label, work, before = async () => {}) {
  const durations = [];
  for (let i = 0; i < 100; i++) {
    await before(i);
    durations.push(await timed(() => work(i)));
  }
  console.log(`${label}: ${median(durations.slice(50)).toFixed(1)} ms`);
}

async function succeed(gateway, tool, input) {
  const reply = await gateway.call(tool, input);
  if (!JSON.parse(reply).ok) throw new Error(reply);
}

async function measureUse(place, home) {
  const gateway = await startGateway(home);
  const use = () => succeed(gateway, "job-0", { n: 1 });
  await report(`calling a snippet of ${place}`, use);
  await report("tools/list after a call", gateway.listTools, use);
  await gateway.close();
}

async function measureSnippets() {
  const home = createHome();
  const folder = join(home.folder, "pack");
  mkdirSync(folder);
  for (let i = 0; i < count; i++) {
    const header = `// @name: job-${i}\n// @description: Adds ${i} to a number\n`;
    writeFileSync(join(folder, `job-${i}.js`), `${header}return await up.add({ a: args.n, b: ${i} })\n`);
  }
  home.run("optimize");
  const importMs = await timed(() => home.run("snippets", "import", folder));
  console.log(`importing ${count} files: ${(importMs / 1000).toFixed(1)} s`);
  await measureUse("the library", home);

  const other = createHome();
  const settings = { mcpServers: { up: upstream() }, codemode: { snippets: { folders: [folder] } } };
  writeFileSync(other.env.CODEMODE_CONFIG, JSON.stringify(settings));
  other.run("snippets", "list");
  await measureUse("a folder", other);
}

async function measureRuns() {
  const gateway = await startGateway();
  const run = (intent, b) => succeed(gateway, "execute_code", { intent, code: `await up.add({ a: 1, b: ${b} })` });
  const ask = () => gateway.call("get_tool_definitions", { query: "total the open invoices by customer" });
  await run("Total open invoices by customer", 0);
  await report("a query with 1 run in the journal", ask);
  for (let i = 1; i < count; i++)
    await run(`Check the ${["open tickets", "customer", "stock"][i % 3]} of shop ${i}`, i);
  await report(`a query with ${count} runs in the journal`, ask);
  console.log(`the first run is found: ${(await ask()).includes("b: 0 }")}`);
  await gateway.close();
}

await { snippets: measureSnippets, runs: measureRuns }[process.argv[2]]();
