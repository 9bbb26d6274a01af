// Asks a recipe which calls reverse a write. No tool can be reached from here.

/** @import { Data, Recipe, Write } from "./recipes.d.ts" */

/** `unread` says why there is no state from before the write, if there is none. @param {{ recipes: string, tool: string, write: Write, unread?: string }} request */
export default async function ({ recipes, tool, write, unread }) {
  const all = new Function(recipes)();
  if (!Object.hasOwn(all, tool)) return { reason: "no_recipe", message: "there is no recipe for this tool" };

  /** @type {Recipe} */
  const recipe = all[tool];
  if (typeof recipe?.reverse !== "function") throw new TypeError(`the recipe for ${tool} has no reverse function`);
  if (recipe.before && unread !== undefined) return { reason: "irreversible", message: unread };

  let calls;
  try {
    calls = await recipe.reverse(write);
  } catch (/** @type {Data} */ error) {
    // A recipe declines with a plain Error. A TypeError or the like is a mistake in it.
    if (error?.name !== "Error") throw error;
    return { reason: "irreversible", message: error.message };
  }
  if (!Array.isArray(calls) || !calls.every((call) => typeof call?.tool === "string")) {
    throw new TypeError(`the reverse function for ${tool} must return an array of { tool, args }`);
  }
  return { calls: calls.map(({ tool, args = {} }) => ({ tool, args })), checks: Boolean(recipe.unchanged) };
}
