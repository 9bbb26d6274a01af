// A gateway with a home of its own, between the official MCP client and the test upstream.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";

const checkout = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

export async function startGateway() {
  const home = mkdtempSync(join(tmpdir(), "codemode-"));
  const config = join(home, "config.json");
  const up = { command: process.execPath, args: [checkout("fixtures/upstream.mjs")] };
  writeFileSync(config, JSON.stringify({ mcpServers: { up } }));
  const transport = new StdioClientTransport({
    command: checkout("bin/codemode"),
    args: ["serve"],
    env: { ...process.env, CODEMODE_HOME: home, CODEMODE_CONFIG: config },
  });
  const client = new Client({ name: "measure", version: "1" });
  await client.connect(transport);
  return {
    pid: transport.pid,
    async execute(code, timeoutMs) {
      const { content } = await client.callTool({ name: "execute_code", arguments: { code, timeout_ms: timeoutMs } });
      return JSON.parse(content[0].text);
    },
    async close() {
      await client.close();
      rmSync(home, { recursive: true });
    },
  };
}
