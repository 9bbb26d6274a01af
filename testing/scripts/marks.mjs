// Measures `codemode marks` on a catalogue whose tools have annotations: node testing/scripts/marks.mjs FOLDER [--list].
// The folder has catalog.json, {"servers": {name: {"tools": [...]}}}. The gateway is shown the tools without their
// annotations, which then say what was right. --list names each tool that it got wrong.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { createHome, upstream } from "./gateway.mjs";

const [folder, flag] = process.argv.slice(2);
if (!folder) {
  console.error("usage: node testing/scripts/marks.mjs FOLDER [--list]");
  process.exit(2);
}

const isAnnotated = (tool) => Object.keys(tool.annotations ?? {}).length > 0;
const { servers } = JSON.parse(readFileSync(resolve(folder, "catalog.json"), "utf8"));
const names = Object.keys(servers).filter((name) => servers[name].tools.some(isAnnotated));

const home = createHome();
const bare = join(home.folder, "catalog.json");
const entries = (make) => Object.fromEntries(names.map((name) => [name, make(name)]));
const withoutAnnotations = (name) => ({ tools: servers[name].tools.map(({ annotations: _, ...tool }) => tool) });
writeFileSync(bare, JSON.stringify({ servers: entries(withoutAnnotations) }));
writeFileSync(
  home.env.CODEMODE_CONFIG,
  JSON.stringify({ mcpServers: entries((name) => upstream("--catalogue", bare, name)) }),
);
const suggested = JSON.parse(home.run("marks", "--json", ...names));

// As in MCP, annotations without readOnlyHint describe a write.
const tools = names.flatMap((server) =>
  servers[server].tools.filter(isAnnotated).map(({ name, annotations }) => ({
    server,
    name,
    reads: annotations.readOnlyHint === true,
    isSuggested: suggested[server].readOnly.includes(name),
  })),
);

function share(some) {
  const count = some.filter((tool) => tool.isSuggested).length;
  return `${count} of ${some.length}${some.length ? ` (${((100 * count) / some.length).toFixed(1)}%)` : ""}`;
}

function report(label, some) {
  const reads = some.filter((tool) => tool.reads);
  const writes = some.filter((tool) => !tool.reads);
  console.log(`${label}: suggested ${share(reads)} reads, and ${share(writes)} writes`);
}

for (const server of names) {
  const own = tools.filter((tool) => tool.server === server);
  report(server, own);
  for (const { name, reads, isSuggested } of flag === "--list" ? own : []) {
    if (reads !== isSuggested) console.log(`  ${reads ? "missed read" : "suggested write"}: ${name}`);
  }
}
report("all", tools);
