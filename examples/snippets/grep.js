// @name: grep
// @description: Find the lines that match a regular expression, in the files of the --files folder
// @input: {"type": "object", "required": ["pattern"], "properties": {
//   "pattern": {"type": "string", "description": "A JavaScript regular expression"},
//   "glob": {"type": "string", "default": "**"},
//   "ignoreCase": {"type": "boolean", "default": false}}}
// @tags: files, search
const pattern = new RegExp(args.pattern, args.ignoreCase ? "i" : "");
const paths = await files.list({ glob: args.glob });
// A file that is not text has no lines to match.
const texts = await Promise.all(paths.map((path) => files.read({ path }).catch(() => "")));
return paths.flatMap((path, file) =>
  texts[file].split("\n").flatMap((text, index) => (pattern.test(text) ? { path, line: index + 1, text: text.trim() } : [])),
);
