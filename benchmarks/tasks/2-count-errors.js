// @name: count-errors
// @description: Count the errors in six logs by kind
const listing = await filesystem.list_directory({ path: "logs" });
const paths = listing.content.split("\n").map((line) => line.replace("[FILE] ", "logs/"));
const { content } = await filesystem.read_multiple_files({ paths });
const counts = {};
for (const [, kind] of content.matchAll(/ERROR (.*)/g)) counts[kind] = (counts[kind] ?? 0) + 1;
return counts;
