// Recipes for @modelcontextprotocol/server-filesystem.

/** @import { Call, Data, Recipes, Server } from "./recipes.d.ts" */

/** A larger file that is moved is known by its size and time, and not by its text. */
const MAX_COMPARED_BYTES = 1_000_000;

/** Gives null for a path at which there is nothing. @param {Promise<Data>} read */
async function contentOf(read) {
  try {
    const { content } = await read;
    if (typeof content !== "string") throw new Error("this version of the server gives no structured results");
    return content;
  } catch (/** @type {Data} */ error) {
    if (/^(ENOENT|Parent directory does not exist)/.test(error.message)) return null;
    throw error;
  }
}

/** @type {(files: Server, path: string) => Promise<string | null>} */
const textAt = (files, path) => contentOf(files.read_text_file({ path }));

/** @type {(files: Server, path: string) => Promise<Record<string, string> | null>} */
async function infoAt(files, path) {
  const lines = await contentOf(files.get_file_info({ path }));
  return lines === null ? null : Object.fromEntries(lines.split("\n").map((line) => line.split(": ")));
}

/** What tells the thing at a path from another, wherever it is moved. @type {(files: Server, path: string) => Promise<string | null>} */
async function identityAt(files, path) {
  const info = await infoAt(files, path);
  if (info === null) return null;
  if (info.isDirectory === "true") return "folder";
  return Number(info.size) > MAX_COMPARED_BYTES
    ? `${info.size} bytes, ${info.modified}`
    : `text ${await textAt(files, path)}`;
}

/** @type {(path: string, text: string | null) => Call[]} */
function restore(path, text) {
  if (text === null) throw new Error("it made a new file, and the server has no tool that deletes one");
  // The server decodes a file as UTF-8, and puts this character in place of any bytes that are not.
  if (text.includes("\uFFFD")) throw new Error("the file was not UTF-8 text, and the server can write nothing else");
  return [{ tool: "write_file", args: { path, content: text } }];
}

/** The text that an edit left, from the diff that it answered with. @type {(before: string, diff: string) => string} */
function edited(before, diff) {
  const old = before.replaceAll("\r\n", "\n").match(/[^\n]*\n|[^\n]+/g) ?? [];
  const parts = [];
  let position = 0;
  for (const hunk of diff.split("\n@@ -").slice(1)) {
    const [header, ...lines] = hunk.split("\n");
    const start = Math.max(Number.parseInt(header, 10) - 1, 0);
    parts.push(old.slice(position, start).join(""));
    position = start;
    for (const [index, line] of lines.entries()) {
      const text = line.slice(1) + (lines[index + 1]?.startsWith("\\") ? "" : "\n");
      if (/^[ -]/.test(line) && old[position++] !== text) throw new Error("the file changed just before the edit");
      if (/^[ +]/.test(line)) parts.push(text);
    }
  }
  return parts.join("") + old.slice(position).join("");
}

/** @type {(path: string) => string} */
function normalized(path) {
  const names = [];
  for (const name of path.split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return `/${names.join("/")}`;
}

/** @satisfies {Recipes} */
export default {
  write_file: {
    before: (files, { path }) => textAt(files, path),
    unchanged: async (files, { args }) => (await textAt(files, args.path)) === args.content.toWellFormed(),
    reverse: ({ args, before }) => (before === args.content ? [] : restore(args.path, before)),
    change: ({ args, before }) => ({ before, after: args.content }),
  },

  edit_file: {
    before: async (files, { path, dryRun }) => (dryRun ? null : textAt(files, path)),
    unchanged: async (files, { args, result, before }) =>
      (await textAt(files, args.path)) === edited(before, result.content).toWellFormed(),
    reverse: ({ args, result, before }) =>
      args.dryRun || (before !== null && edited(before, result.content) === before) ? [] : restore(args.path, before),
    change({ args, before }) {
      let after = before;
      for (const { oldText, newText } of args.edits) {
        // The server also matches text that is indented otherwise, by rules of its own.
        if (!after?.includes(oldText)) return null;
        after = after.replace(oldText, () => newText);
      }
      return { before, after };
    },
  },

  move_file: {
    before: async (files, { source, destination }) => ({
      source: await identityAt(files, source),
      replaces: (await infoAt(files, destination)) !== null,
    }),
    unchanged: async (files, { args, before }) =>
      (await infoAt(files, args.source)) === null && (await identityAt(files, args.destination)) === before.source,
    reverse({ args, before }) {
      if (before.replaces) throw new Error("it replaced what was at the destination");
      return [{ tool: "move_file", args: { source: args.destination, destination: args.source } }];
    },
  },

  create_directory: {
    before: async (files, { path }) => (await infoAt(files, path)) !== null,
    reverse({ before: existed }) {
      if (!existed) throw new Error("it made a new folder, and the server has no tool that deletes one");
      return [];
    },
  },

  /** @type {(files: Server, held: Call[]) => Server} */
  $preview(files, held) {
    /** @type {Promise<string> | undefined} */
    let root;
    /** A look-ahead stops at a script that keeps making the same read. */
    const answers = new Map();

    /** The server resolves a relative path in the first of its folders. @param {string} path */
    async function absolute(path) {
      if (path.startsWith("/")) return normalized(path);
      root ??= files.list_allowed_directories({}).then(({ content }) => content.split("\n")[1]);
      return normalized(`${await root}/${path}`);
    }

    /**
     * Follows a path back through the held calls, to the text that one would write or to where the thing is now.
     * @type {(tool: string, describe: (text: string) => string) => Server[string]}
     */
    const reader =
      (tool, describe) =>
      async (/** @type {Data} */ { path }) => {
        let place = await absolute(path);
        let spelling = path;
        for (const { tool: write, args } of held.toReversed()) {
          if (write === "write_file") {
            if ((await absolute(args.path)) === place) return { content: describe(args.content) };
            continue;
          }
          const [from, to] = [await absolute(args.source), await absolute(args.destination)];
          if (`${place}/`.startsWith(`${from}/`)) throw new Error(`ENOENT: ${path} would have been moved`);
          if (`${place}/`.startsWith(`${to}/`)) {
            spelling = args.source + place.slice(to.length);
            place = from + place.slice(to.length);
          }
        }
        const key = `${tool} ${place}`;
        if (!answers.has(key)) answers.set(key, files[tool]({ path: spelling }));
        return answers.get(key);
      };

    return {
      read_text_file: reader("read_text_file", (text) => text),
      get_file_info: reader("get_file_info", (text) => `size: ${new TextEncoder().encode(text).length}`),
    };
  },
};
