// Measures what the search for repeated behaviour adds to a run: node testing/scripts/promotion.mjs COUNT.
// It is the worst case: all runs use the same tool and have the same words, and no two do the same.
import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { createHome, median, startGateway, upstream } from "./gateway.mjs";

const BASELINE_RUNS = 2000;
const reads = (n) => `const r = await up.add({ a: ${n}, b: 1 }), s = await up.add({ a: ${n}, b: 2 })\n`;
const unlikeAny = (n) =>
  `${reads(n)}return [${[...n.toString(2)].map((bit) => (bit === "1" ? "r.sum" : "s.sum"))}].join()`;

async function run(gateway, code) {
  const start = performance.now();
  const reply = await gateway.execute(code);
  if (!reply.ok) throw new Error(JSON.stringify(reply));
  return { ...reply, ms: performance.now() - start };
}

async function report(label, gateway, from, to) {
  const durations = [];
  for (let n = from; n < to; n++) durations.push((await run(gateway, unlikeAny(n))).ms);
  const mean = durations.reduce((sum, ms) => sum + ms) / durations.length;
  console.log(`  ${label}: median ${median(durations).toFixed(1)} ms, mean ${mean.toFixed(1)} ms`);
}

for (const promotion of ["off", "auto"]) {
  console.log(`promotion ${promotion}`);
  const count = promotion === "off" ? BASELINE_RUNS : Number(process.argv[2]);
  const home = createHome();
  writeFileSync(home.env.CODEMODE_CONFIG, JSON.stringify({ mcpServers: { up: upstream() }, codemode: { promotion } }));
  let gateway = await startGateway(home);
  await run(gateway, `${reads(10)}return { product: r.sum * s.sum }`);
  await run(gateway, `${reads(20)}const product = s.sum * r.sum; return { product }`);
  await report(`${count} runs in a row`, gateway, 1, count + 1);
  await gateway.close();

  gateway = await startGateway(home);
  await run(gateway, "await up.echo()");
  await sleep(10_000);
  const third = await run(gateway, `${reads(30)}return { product: [r, s].reduce((p, x) => p * x.sum, 1) }`);
  console.log(`  the third run of a job from before those: ${third.ms.toFixed(0)} ms, promoted: ${third.promoted}`);
  await report("10 more, with the whole allowance", gateway, count + 1, count + 11);
  await gateway.close();
}
