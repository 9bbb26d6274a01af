// Run several times by each heavy worker, with one canned answer. It does the kinds of work that scripts do with data.

/** @type {{ id: number, name: string }[]} */
const [seed] = await Reflect.get(globalThis, "server").list({ limit: 1 });
const STATES = ["open", "closed", "merged", "draft"];

const made = Array.from({ length: 2500 }, (_, n) => ({
  number: n + seed.id,
  title: `${seed.name} change ${(n * 37) % 1009}`,
  author: `person${n % 97}`,
  state: STATES[n % STATES.length],
  hours: (n % 41) / 4,
  labels: n % 3 === 0 ? [] : ["bug", `area-${n % 7}`],
}));
/** @type {typeof made} */
const changes = [...JSON.parse(JSON.stringify(made.slice(0, 500))), ...made.slice(500)];

const teams = new Map(changes.map((change) => [change.author, { team: `team${change.number % 9}` }]));
const ranked = changes
  .filter((change) => change.state !== "draft" || change.labels.includes("bug"))
  .map((change) => ({ ...change, team: teams.get(change.author)?.team ?? "none" }))
  .sort((a, b) => b.hours - a.hours || (a.title > b.title ? 1 : -1));

/** @type {Record<string, number>} */
const hoursByTeam = {};
const words = new Set();
const table = ranked.map(({ number, team, hours, title }) => [number, team, hours, title].join("\t")).join("\n");
for (const row of table.split("\n")) {
  const [, team, hours, title] = row.split("\t");
  hoursByTeam[team] = (hoursByTeam[team] || 0) + Number(hours);
  if (/\d{3}$/.test(title)) words.add(title.toLowerCase().slice(2));
}

let checksum = 0;
for (let step = 0; step < 20_000; step++) checksum = (checksum * 31 + step) % 65_521;
await Promise.all(Object.entries(hoursByTeam).map(async ([team, hours]) => [team, hours + words.size + checksum]));
