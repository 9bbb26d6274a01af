// What `codemode undo` runs. Each write is checked just before it is reversed.

/** @import { Call, Data, Recipe, Server, Write } from "./recipes.d.ts" */
/** @typedef {{ reason: string, message: string }} Left */
/** @typedef {{ server: string, tool: string, write: Write & { sent: number }, calls: Call[] }} Reversal */
/** @typedef {{ shown: object, left?: Left, reversal?: Reversal }} Step */

/** @param {{ undoes: string, recipes: Record<string, string>, steps: Step[], asBefore: number }} plan */
export default async function ({ undoes, recipes, steps, asBefore }) {
  const servers = new Map(Object.entries(recipes).map(([name, source]) => [name, open(name, source)]));
  const undone = [];
  const left = [];
  for (const step of steps) {
    const outcome = step.reversal ? await undo(step.reversal).catch(failed) : step.left;
    if (outcome === "undone") undone.push(step.shown);
    else if (outcome === "as before") asBefore++;
    else left.push({ ...step.shown, ...outcome });
  }
  return { undoes, undone, left, asBefore };

  /** @type {(reversal: Reversal) => Promise<"undone" | "as before" | Left>} */
  async function undo({ server: name, tool, write, calls }) {
    const server = /** @type {ReturnType<typeof open>} */ (servers.get(name));
    /** @type {Recipe} */
    const recipe = server.recipes[tool];
    if (recipe.unchanged && !(await recipe.unchanged(server.reader(), write))) {
      const now = recipe.before && JSON.stringify((await recipe.before(server.reader(), write.args)) ?? null);
      if (now === JSON.stringify(write.before)) return "as before";
      const message = write.sent === 0 ? "it has changed since" : "it was undone in part, and has changed since";
      return { reason: "changed", message };
    }
    for (const call of calls) await server.send(call);
    return "undone";
  }
}

/** @type {(error: Data) => Left} */
function failed(error) {
  return { reason: error?.code === "OUTCOME_UNKNOWN" ? "unknown" : "failed", message: String(error?.message ?? error) };
}

/**
 * @param {string} name
 * @param {string} source
 */
function open(name, source) {
  const recipes = new Function(source)();
  /** @type {Data} */
  const server = tools[name];
  /** @type {Call[]} */
  const held = [];
  /** @type {Server | undefined} */
  let preview;

  return {
    recipes,

    /** After a call that was held back, the server itself no longer shows what the next check would find. */
    reader() {
      if (held.length > 0) preview ??= recipes.$preview?.(server, held);
      return preview ?? server;
    },

    /** @param {Call} call */
    async send(call) {
      const result = await server[call.tool].raw(call.args);
      if (!Array.isArray(result?.content)) {
        held.push(call);
      } else if (result.isError) {
        throw new Error(result.content.map((/** @type {Data} */ block) => block.text ?? "").join("\n"));
      }
    },
  };
}
