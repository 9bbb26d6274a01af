// Makes the reads that a recipe wants before a write. Gives null if it wants none.

/** @import { Recipe } from "./recipes.d.ts" */

/** @param {{ recipes: string, server: string, tool: string, args: unknown }} write */
export default async function ({ recipes, server, tool, args }) {
  /** @type {Recipe | undefined} */
  const recipe = new Function(recipes)()[tool];
  return recipe?.before ? { state: (await recipe.before(tools[server], args)) ?? null } : null;
}
