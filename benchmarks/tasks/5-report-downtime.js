// @name: report-downtime
// @description: Sum 30 remembered incidents by area, into a file
const { entities } = await memory.search_nodes({ query: "incident" });
const minutes = {};
for (const { observations } of entities) {
  const facts = Object.fromEntries(observations.map((text) => text.split(": ")));
  minutes[facts.area] = (minutes[facts.area] ?? 0) + Number(facts.minutes);
}
const content = Object.entries(minutes).map((row) => row.join(",")).join("\n");
await filesystem.write_file({ path: "downtime.csv", content });
return minutes;
