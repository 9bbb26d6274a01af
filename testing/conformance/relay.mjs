// The "client" that the conformance suite starts: relay.mjs DRIVER SERVER. It has the driver, in the test's JVM, play
// the scenario, since starting a JVM for each would take minutes.
const [driver, url] = process.argv.slice(2);
const { MCP_CONFORMANCE_SCENARIO: scenario, MCP_CONFORMANCE_CONTEXT: context = "{}" } = process.env;
const response = await fetch(driver, {
  method: "POST",
  body: JSON.stringify({ url, scenario, context: JSON.parse(context) }),
});
console.error(await response.text());
process.exitCode = response.ok ? 0 : 1;
