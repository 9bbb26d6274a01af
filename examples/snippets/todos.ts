// @name: todos
// @description: List the TODO and FIXME notes in the --files folder, by file
// @input: {"type": "object", "properties": {"glob": {"type": "string", "default": "**"}}}
// @tags: files, review
type Hit = { path: string; line: number; text: string };

const hits: Hit[] = await snippets.grep({ pattern: "\\b(TODO|FIXME)\\b", glob: args.glob });
const notes: Record<string, string[]> = {};
for (const { path, line, text } of hits) (notes[path] ??= []).push(`${line}: ${text}`);
return notes;
