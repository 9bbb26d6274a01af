// What scripts do with data, as a script that Node.js can import too. Each case makes its data, and gives its work.

const orders = () =>
  Array.from({ length: 50_000 }, (_, id) => ({
    id,
    customer: `Müller ${(id * 7919) % 50_021}`,
    city: `city ${id % 300}`,
    cents: (id * 31) % 9973,
    tags: ["web", "paid"],
  }));

/** @type {(times: number, line: (n: number) => string) => string} */
const thousandLines = (times, line) =>
  Array.from({ length: 1000 }, (_, n) => `${line(n)}\n`)
    .join("")
    .repeat(times);

/** About 10 MB. */
const log = () =>
  thousandLines(
    160,
    (n) =>
      `2026-01-${10 + (n % 18)}T10:00:${10 + (n % 50)}Z ${n % 7 ? "INFO" : "ERROR"} user=u${n} request handled in ${n % 900} ms`,
  );

const sheet = () => thousandLines(100, (n) => `${n},Name ${n},city ${n % 30},${(n * 31) % 997}.50,2026-01-01`);

/** @type {<T>(data: T, work: (data: T) => unknown) => () => unknown} */
const on = (data, work) => () => work(data);

/** @type {Record<string, () => () => unknown>} */
const cases = {
  group: () =>
    on(
      orders(),
      (rows) =>
        Object.entries(Object.groupBy(rows, (row) => row.city))
          .map(([city, list = []]) => ({ city, cents: list.reduce((sum, row) => sum + row.cents, 0) }))
          .sort((a, b) => b.cents - a.cents)[0].city,
    ),
  join: () =>
    on(orders(), (rows) => {
      const byId = new Map(rows.map((row) => [row.id, row]));
      return rows.map((row) => ({ ...row, other: byId.get(row.cents)?.city })).filter((row) => row.other === row.city)
        .length;
    }),
  localeCompare: () => on(orders(), (rows) => rows.toSorted((a, b) => a.customer.localeCompare(b.customer))[7].id),
  toLocaleString: () => on(orders(), (rows) => rows.map((row) => row.cents.toLocaleString("en-US")).at(-1)),
  includes: () =>
    on(
      orders()
        .slice(0, 6000)
        .map((row) => row.customer),
      (names) => names.filter((name) => names.includes(`${name}0`)).length,
    ),
  indexOf: () =>
    on(
      orders()
        .slice(0, 20_000)
        .map((row) => row.cents),
      (all) => all.filter((cents, i) => all.indexOf(cents) === i).length,
    ),
  json: () => on(orders(), (rows) => JSON.parse(JSON.stringify(rows)).length),
  structuredClone: () => on(orders(), (rows) => structuredClone(rows).length),
  split: () => on(sheet(), (text) => text.split("\n").map((line) => line.split(",")).length),
  splitByRegex: () => on(sheet(), (text) => text.split(/\r?\n/).length),
  matchAll: () =>
    on(log(), (text) => {
      let total = 0;
      for (const match of text.matchAll(/user=(\w+) .*? (\d+) ms/g)) total += Number(match[2]);
      return total;
    }),
  test: () => on(log().split("\n"), (lines) => lines.filter((line) => /error|warn/i.test(line)).length),
  replace: () => on(log(), (text) => text.replace(/\d+ ms/g, "some time").length),
  base64: () => on(log(), (text) => atob(btoa(text)).length),
  fill: () => on(20, (count) => Array.from({ length: count }, (_, n) => new Float64Array(1e6).fill(n)[5]).join()),
};

/** Without a name, it gives all names. @param {{ name: string, times: number }} request */
export default function ({ name, times }) {
  if (name === "") return Object.keys(cases);
  const work = cases[name]();
  let result = null;
  for (let i = 0; i < times; i++) result = work();
  return result;
}
