// Asks a recipe what a write that has not been sent would change. Gives null if it cannot tell.

/** @import { Recipe } from "./recipes.d.ts" */

/** @param {{ recipes: string, server: string, tool: string, args: unknown }} write */
export default async function ({ recipes, server, tool, args }) {
  /** @type {Recipe | undefined} */
  const recipe = new Function(recipes)()[tool];
  if (!recipe?.before) return null;
  const before = (await recipe.before(tools[server], args)) ?? null;
  if (recipe.change) {
    const change = await recipe.change({ args, before });
    return change ? { before: change.before ?? null, after: change.after ?? null } : null;
  }
  // A write that the same tool reverses has its old values in that call's arguments.
  const calls = await recipe.reverse({ args, before, result: null });
  return calls.length === 1 && calls[0].tool === tool ? { before: calls[0].args, after: args } : null;
}
