// Times how soon runaways are stopped, and how well waiting scripts share a gateway: node testing/scripts/limits.mjs.
import { setTimeout as sleep } from "node:timers/promises";
import { startGateway } from "./gateway.mjs";

const TIMEOUT_MS = 1000;
/** Long enough for a lost worker's replacement to start. */
const REST_MS = 3000;

const spinning = [
  "await up.echo(); for (;;) {}",
  "for (;;) await null",
  "/^(a+)+\\1b$/.test('a'.repeat(60))",
  "7n ** 90000000n",
  "({toJSON() { for (;;) {} }})",
];
const growing = [
  "const all = []; for (;;) all.push({n: all.length})",
  "const all = new Map(); for (let i = 0; ; i++) all.set(i, 'v' + i)",
  "let text = ''; for (;;) text += 'x'.repeat(1000) + text.length",
  "const all = []; for (;;) all.push(new Uint8Array(1e6))",
  "const all = []; for (;;) all.push(new Uint8Array(1e6).fill(1))",
];

const gateway = await startGateway();
const row = (...cells) => console.log(cells.join("\t"));

async function timed(code, timeoutMs) {
  const start = performance.now();
  const reply = await gateway.execute(code, timeoutMs);
  return `${reply.error?.code ?? "ok"} ${Math.round(performance.now() - start)} ms`;
}

await gateway.execute("up.echo()");
row("runaway", "a run meanwhile", "the next run", "script");
for (const code of [...spinning, ...growing]) {
  await sleep(REST_MS);
  const runaway = timed(code, spinning.includes(code) ? TIMEOUT_MS : undefined);
  const meanwhile = await sleep(300).then(() => timed("up.echo()"));
  row(await runaway, meanwhile, await timed("up.echo()"), code);
}

await sleep(REST_MS);
const neighbours = Array.from({ length: 5 }, () => timed("up.sleep({ms: 4000})"));
row(
  await sleep(200).then(() => timed(growing[1])),
  "among five waiting neighbours:",
  ...(await Promise.all(neighbours)),
);

await sleep(REST_MS);
const start = performance.now();
const replies = await Promise.all(Array.from({ length: 50 }, () => gateway.execute("up.sleep({ms: 1000})")));
row(
  `${replies.filter(({ ok }) => ok).length} of 50 scripts that each wait 1 s: ${Math.round(performance.now() - start)} ms`,
);
await gateway.close();
