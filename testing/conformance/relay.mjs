// The "client" that the conformance suite starts: relay.mjs DRIVER SERVER. It has the driver, in the test's JVM, play
// the scenario, since starting a JVM for each would take minutes. Dozens start at once, and loading `fetch` would
// cost each more than all the rest.
import { request } from "node:http";

const [driver, url] = process.argv.slice(2);
const { MCP_CONFORMANCE_SCENARIO: scenario, MCP_CONFORMANCE_CONTEXT: context = "{}" } = process.env;
request(driver, { method: "POST" }, (response) => {
  process.exitCode = response.statusCode === 200 ? 0 : 1;
  response.pipe(process.stderr);
}).end(JSON.stringify({ url, scenario, context: JSON.parse(context) }));
