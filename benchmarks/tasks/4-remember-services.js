// @name: remember-services
// @description: Put 40 rows of a CSV file into memory
const { content } = await filesystem.read_text_file({ path: "services.csv" });
const rows = content.trim().split("\n").slice(1).map((line) => line.split(","));
const entities = rows.map(([name, team, tier]) => ({ name, entityType: "service", observations: [`team: ${team}`, `tier: ${tier}`] }));
await memory.create_entities({ entities });
return `${entities.length} services remembered`;
