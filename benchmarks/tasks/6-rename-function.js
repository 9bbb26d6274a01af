// @name: rename-function
// @description: Rename a function across six source files
const listing = await filesystem.list_directory({ path: "src" });
const changed = [];
for (const path of listing.content.split("\n").map((line) => line.replace("[FILE] ", "src/"))) {
  const { content } = await filesystem.read_text_file({ path });
  const uses = content.split("\n").filter((line) => line.includes("fetchJson"));
  const edits = uses.map((oldText) => ({ oldText, newText: oldText.replace("fetchJson", "getJson") }));
  if (edits.length > 0) {
    await filesystem.edit_file({ path, edits });
    changed.push(path);
  }
}
return changed;
