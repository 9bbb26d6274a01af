// Does a little of what scripts commonly do with text, and writes. See JitWarmUp.java.
/** @typedef {{ content: string, size: number }} File */

/**
 * @type {{
 *   practice: { read(query: object): Promise<File>, save(change: object): Promise<object> },
 *   mapLimit: <T, R>(items: T[], limit: number, work: (item: T) => Promise<R>) => Promise<R[]>,
 *   console: { log(...values: unknown[]): void },
 * }}
 */
const { practice, mapLimit, console } = /** @type {any} */ (globalThis);

const paths = ["north", "south"].map((name) => `stock/${name}.txt`);
const files = await mapLimit(paths, 2, (path) => practice.read({ path }));
const lines = files.flatMap(({ content }) => content.trim().split(/\r?\n/));

/** @type {Map<string, { kilos: number, places: Set<string> }>} */
const byProduct = new Map();
for (const [index, line] of lines.entries()) {
  if (line.startsWith("#") || !line.includes(";")) continue;
  const [product, weight, ...rest] = line.split(";").map((cell) => cell.trim());
  const shelf = rest.join(" ").match(/shelf (\d+)/)?.[1] ?? String(index);
  const entry = byProduct.get(product) || { kilos: 0, places: new Set() };
  entry.kilos += Number(weight) * 1.5 + Number.parseFloat(shelf) / 100;
  entry.places.add(shelf.padStart(3, "0"));
  byProduct.set(product, entry);
}

const summary = [...byProduct]
  .map(([product, { places, ...amounts }]) => ({ product, ...amounts, places: [...places].sort() }))
  .filter(({ product, places }) => places.some((place) => !place.endsWith("9")) || /^\w+$/.test(product))
  .sort((a, b) => b.kilos - a.kilos || a.product.localeCompare(b.product));

/** @param {string} text */
function slug(text) {
  return text.toLowerCase().replace(/\s+/g, "-").replaceAll("_", "").slice(0, 20);
}

const rounded = Object.fromEntries(summary.map((row) => [slug(row.product), Math.round(row.kilos * 100) / 100]));
const notes = [];
for (const key in rounded) notes.push(`${key.toUpperCase()}: ${rounded[key].toFixed(2)}`);

try {
  await practice.save({ path: paths[0], entries: [{ notes, heaviest: Math.max(...Object.values(rounded)) }] });
} catch (error) {
  throw new Error(`not saved: ${error instanceof Error ? error.message : error}`);
}
console.log("saved", Object.keys(rounded).length, JSON.parse(JSON.stringify(summary.find((row) => row.kilos > 0))));

await Promise.resolve({ rounded, last: summary.at(-1), at: new Date().toISOString(), all: notes.every(Boolean) });
