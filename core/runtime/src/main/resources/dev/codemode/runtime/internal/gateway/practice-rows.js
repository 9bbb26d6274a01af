// Does a little of what scripts commonly do. See JitWarmUp.java.
/** @typedef {{ id: number, title: string, state: string, updated: string, labels: string[], author: { name: string } }} Item */

/** @type {{ arg: { round: number }, practice: { list(query: object): Promise<Item[]>, get(query: object): Promise<Item> } }} */
const { arg, practice } = /** @type {any} */ (globalThis);

const items = await practice.list({ count: arg.round % 16 === 0 ? 500 : 5, state: "open" });
const recent = items.filter((item) => item.updated >= "2000-02" && /^(fix|add)\b/i.test(item.title));
const details = await Promise.all(Array.from({ length: 8 }, (_, id) => practice.get({ id })));

/** @type {Record<string, number>} */
const counts = {};
for (const { author, labels } of items) counts[author.name] = (counts[author.name] ?? 0) + labels.length;

let checksum = 0;
for (let i = 0; i < items.length * 20; i++) checksum = (checksum * 31 + i) % 65521;

for (let page = 1; page <= 3; page++) details.push(await practice.get({ id: page }));

await Promise.resolve({
  total: recent.reduce((sum, item) => sum + item.id, 0),
  titles: details.sort((a, b) => b.id - a.id).map((item) => `#${item.id} ${item.title.split(" ").join("-")}`),
  counts: Object.entries(counts),
  checksum,
});
