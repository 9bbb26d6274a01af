// Recipes for @modelcontextprotocol/server-memory.

/** @import { Call, Data, Recipes, Server } from "./recipes.d.ts" */
/** @typedef {{ name: string, entityType: string, observations: string[] }} Entity */
/** @typedef {{ from: string, to: string, relationType: string }} Relation */
/** @typedef {{ entities: Entity[], relations: Relation[] }} Graph */
/** @typedef {{ entityName: string, observations: string[] }} Observations */

/** @type {(relation: Relation) => string} */
const keyOf = ({ from, to, relationType }) => JSON.stringify([from, to, relationType]);

/** @type {(relations: Relation[], wanted: Relation[]) => Relation[]} */
function among(relations, wanted) {
  const keys = new Set(wanted.map(keyOf));
  return relations.filter((relation) => keys.has(keyOf(relation)));
}

/** @type {(entities: Entity[]) => string[]} */
const namesOf = (entities) => entities.map(({ name }) => name);

/** Order does not count, since an observation that is put back goes to the end. @type {(entities: Entity[]) => string} */
const contentOf = (entities) =>
  entities
    .map(({ name, entityType, observations }) => JSON.stringify([name, entityType, [...new Set(observations)].sort()]))
    .sort()
    .join();

/** @type {(graph: Graph, names: string[]) => Graph} */
const around = ({ entities, relations }, names) => ({
  entities: entities.filter(({ name }) => names.includes(name)),
  relations: relations.filter(({ from, to }) => names.includes(from) || names.includes(to)),
});

/**
 * The entities with these names, and all relations that name one. A relation may name an entity that does not exist,
 * and only the whole graph is sure to show such a one.
 * @type {(memory: Server, names: string[]) => Promise<Graph>}
 */
async function graphAround(memory, names) {
  const opened = await memory.open_nodes({ names });
  const found = namesOf(opened.entities);
  return names.every((name) => found.includes(name)) ? opened : around(await memory.read_graph({}), names);
}

/** Those of the relations that exist, and those of their ends that do. @type {(memory: Server, relations: Relation[]) => Promise<{ ends: string[], relations: Relation[] }>} */
async function existing(memory, relations) {
  const graph = await graphAround(memory, [...new Set(relations.flatMap(({ from, to }) => [from, to]))]);
  return { ends: namesOf(graph.entities), relations: among(graph.relations, relations) };
}

/** Those of the observations that exist, for each entity that does. @type {(memory: Server, wanted: Observations[]) => Promise<Observations[]>} */
async function observed(memory, wanted) {
  /** @type {Graph} */
  const { entities } = await memory.open_nodes({ names: wanted.map(({ entityName }) => entityName) });
  return entities.map(({ name, observations }) => ({
    entityName: name,
    observations: observations.filter((text) =>
      wanted.some((some) => some.entityName === name && some.observations.includes(text)),
    ),
  }));
}

/** @type {(list: Data[], field: string) => Observations[]} */
const observationsIn = (list, field) =>
  list.map((item) => ({ entityName: item.entityName, observations: item[field] })).filter(isAny);

/** @type {(some: Observations) => boolean} */
const isAny = ({ observations }) => observations.length > 0;

/** No call, if it would have nothing to work on. @type {(tool: string, field: string, items: unknown[]) => Call[]} */
const callOn = (tool, field, items) => (items.length === 0 ? [] : [{ tool, args: { [field]: items } }]);

/** Changes the graph as the server would. @type {(graph: Graph, call: Call) => void} */
function apply(graph, { tool, args }) {
  const entity = (/** @type {string} */ wanted) => graph.entities.find(({ name }) => name === wanted);
  if (tool === "create_entities") {
    graph.entities.push(...structuredClone(args.entities));
  } else if (tool === "create_relations") {
    graph.relations.push(...args.relations);
  } else if (tool === "delete_entities") {
    graph.entities = graph.entities.filter(({ name }) => !args.entityNames.includes(name));
  } else if (tool === "delete_relations") {
    graph.relations = graph.relations.filter((relation) => among([relation], args.relations).length === 0);
  } else if (tool === "add_observations") {
    for (const { entityName, contents } of args.observations) entity(entityName)?.observations.push(...contents);
  } else {
    for (const { entityName, observations } of args.deletions) {
      const found = entity(entityName);
      if (found) found.observations = found.observations.filter((text) => !observations.includes(text));
    }
  }
}

/** @satisfies {Recipes} */
export default {
  create_entities: {
    before: async (memory, { entities }) => namesOf((await memory.open_nodes({ names: namesOf(entities) })).entities),
    // Deleting an entity takes its observations and relations with it, so it must have gained none.
    async unchanged(memory, { result }) {
      const now = await memory.open_nodes({ names: namesOf(result.entities) });
      return now.relations.length === 0 && contentOf(now.entities) === contentOf(result.entities);
    },
    reverse: ({ result }) => callOn("delete_entities", "entityNames", namesOf(result.entities)),
  },

  delete_entities: {
    before: (memory, { entityNames }) => graphAround(memory, entityNames),
    change: ({ before }) => ({ before, after: null }),
    async unchanged(memory, { before, sent }) {
      const { entities } = await memory.open_nodes({ names: namesOf(before.entities) });
      return entities.length === (sent === 0 ? 0 : before.entities.length);
    },
    reverse: ({ before }) => [
      ...callOn("create_entities", "entities", before.entities),
      ...callOn("create_relations", "relations", before.relations),
    ],
  },

  create_relations: {
    before: async (memory, { relations }) => (await existing(memory, relations)).relations,
    unchanged: async (memory, { result }) => (await existing(memory, result.relations)).relations.length > 0,
    reverse: ({ result }) => callOn("delete_relations", "relations", result.relations),
  },

  delete_relations: {
    before: (memory, { relations }) => existing(memory, relations),
    change: ({ before }) => ({ before: before.relations, after: null }),
    async unchanged(memory, { args, before }) {
      const now = await existing(memory, args.relations);
      return (
        before.ends.every((/** @type {string} */ name) => now.ends.includes(name)) &&
        among(before.relations, now.relations).length < before.relations.length
      );
    },
    reverse: ({ before }) => callOn("create_relations", "relations", before.relations),
  },

  add_observations: {
    before: (memory, { observations }) => observed(memory, observationsIn(observations, "contents")),
    unchanged: async (memory, { result }) =>
      (await observed(memory, observationsIn(result.results, "addedObservations"))).some(isAny),
    reverse: ({ result }) =>
      callOn("delete_observations", "deletions", observationsIn(result.results, "addedObservations")),
  },

  delete_observations: {
    before: (memory, { deletions }) => observed(memory, deletions),
    change: ({ before }) => ({ before, after: null }),
    async unchanged(memory, { before }) {
      const deleted = before.filter(isAny);
      return (await observed(memory, deleted)).length === deleted.length;
    },
    reverse: ({ before }) =>
      callOn(
        "add_observations",
        "observations",
        before
          .filter(isAny)
          .map((/** @type {Observations} */ { entityName, observations }) => ({ entityName, contents: observations })),
      ),
  },

  /** @type {(memory: Server, held: Call[]) => Server} */
  $preview(memory, held) {
    /** @type {Graph | undefined} */
    let graph;
    let applied = 0;

    async function foreseen() {
      graph ??= /** @type {Graph} */ (await memory.read_graph({}));
      while (applied < held.length) apply(graph, held[applied++]);
      return graph;
    }

    return {
      read_graph: foreseen,
      async open_nodes(/** @type {Data} */ { names }) {
        const whole = await foreseen();
        return around(whole, namesOf(around(whole, names).entities));
      },
    };
  },
};
