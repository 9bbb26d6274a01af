// Run once by each worker as it starts, with one canned answer. It touches what most scripts do.

/** @type {{ id: number, name: string }[]} */
const rows = await Reflect.get(globalThis, "server").list({ limit: 1 });
const names = [];
for (const { id, name } of rows.filter((row) => row.id > 0)) names.push(`${id + 1} ${name}`);
await Promise.all(names.map(async (name) => ({ name, size: name.length * 2 })));
