// A gateway with a home of its own, between the official MCP client and the test upstream.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";

export const checkout = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** An entry for the configuration, with these flags for the test upstream. */
export const upstream = (...flags) => ({
  command: process.execPath,
  args: [checkout("testing/fixtures/upstream.mjs"), ...flags],
});

export function createHome(mcpServers = { up: upstream() }) {
  const folder = mkdtempSync(join(tmpdir(), "codemode-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const config = join(folder, "config.json");
  writeFileSync(config, JSON.stringify({ mcpServers }));
  // The measurements look at the process that they start, so that has to be the gateway.
  const env = { ...process.env, CODEMODE_DAEMON: "off", CODEMODE_HOME: folder, CODEMODE_CONFIG: config };
  const run = (...words) =>
    execFileSync(checkout("bin/codemode"), words, { env, encoding: "utf8", maxBuffer: 2 ** 28, stdio: "pipe" });
  return { folder, env, run };
}

export async function startGateway({ env } = createHome()) {
  const transport = new StdioClientTransport({ command: checkout("bin/codemode"), args: ["serve"], env });
  const client = new Client({ name: "measure", version: "1" });
  await client.connect(transport);
  const call = async (name, input) => (await client.callTool({ name, arguments: input })).content[0].text;
  return {
    pid: transport.pid,
    call,
    execute: async (code, timeoutMs) => JSON.parse(await call("execute_code", { code, timeout_ms: timeoutMs })),
    listTools: () => client.listTools(),
    close: () => client.close(),
  };
}
