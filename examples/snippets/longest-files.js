// @name: longest-files
// @description: The files with the most lines in the --files folder
// @input: {"type": "object", "required": ["glob"], "properties": {
//   "glob": {"type": "string", "description": "Such as src/**/*.java"},
//   "limit": {"type": "integer", "default": 10}}}
// @tags: files, review
const paths = await files.list({ glob: args.glob });
const sizes = await Promise.all(
  paths.map(async (path) => ({ path, lines: (await files.read({ path })).trimEnd().split("\n").length })),
);
return sizes.toSorted((a, b) => b.lines - a.lines).slice(0, args.limit);
