// @name: collect-todos
// @description: Collect the TODOs of six source files in a report
const listing = await filesystem.list_directory({ path: "src" });
const lines = [];
for (const path of listing.content.split("\n").map((line) => line.replace("[FILE] ", "src/"))) {
  const { content } = await filesystem.read_text_file({ path });
  content.split("\n").forEach((line, index) => {
    if (line.includes("TODO")) lines.push(`- ${path}:${index + 1} ${line.split("TODO: ")[1]}`);
  });
}
await filesystem.write_file({ path: "TODO.md", content: lines.join("\n") });
return `${lines.length} TODOs written to TODO.md`;
