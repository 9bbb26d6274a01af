// `runTasks`, which a plan is compiled to. The gateway has checked that the graph has no cycle and no unknown id.
/** @import { Dynamic, Guest } from "./guest.d.ts" */

/**
 * @typedef {object} Task
 * @property {string} id
 * @property {string[]} [needs]
 * @property {string[]} [handles] The tasks whose failure it is for
 * @property {boolean} [join] Whether one of its needs having run is enough
 * @property {Dynamic} [retry]
 * @property {(deps: Dynamic) => unknown} [when]
 * @property {(deps: Dynamic, refs: Dynamic) => unknown} run
 * @typedef {"done" | "failed" | "skipped"} State
 */

/** @param {Guest} guest */
export default function ({ use }) {
  /** @type {(tasks: Task[], argument?: unknown) => Promise<unknown>} */
  async function runTasks(tasks, argument) {
    const byId = new Map(tasks.map((task) => [task.id, task]));
    const handled = new Set(tasks.flatMap((task) => task.handles ?? []));
    /** @type {Map<string, Promise<State>>} */
    const states = new Map();
    /** @type {Map<string, unknown>} */
    const values = new Map();
    /** @type {unknown[]} */
    const failures = [];
    const before = (/** @type {Task} */ task) => [...(task.needs ?? []), ...(task.handles ?? [])];
    const taskOf = (/** @type {string} */ id) => /** @type {Task} */ (byId.get(id));

    /** @param {string} id */
    function stateOf(id) {
      const state = states.get(id) ?? Promise.resolve(taskOf(id)).then(settle);
      states.set(id, state);
      return state;
    }

    /** @type {(task: Task) => Promise<State>} */
    async function settle(task) {
      const needs = await Promise.all((task.needs ?? []).map(stateOf));
      const handles = await Promise.all((task.handles ?? []).map(stateOf));
      const ready = task.join && needs.length > 0 ? needs.includes("done") : needs.every((state) => state === "done");
      if (failures.length > 0 || !ready || (handles.length > 0 && !handles.includes("failed"))) return "skipped";
      try {
        const deps = depsOf(task);
        if (task.when && !(await task.when(deps))) return "skipped";
        const work = async () => {
          const value = await task.run(deps, references(task));
          return typeof value === "function" ? value(deps) : value;
        };
        values.set(task.id, (await (task.retry ? use("flow").retry(work, task.retry) : work())) ?? null);
        return "done";
      } catch (/** @type {Dynamic} */ thrown) {
        const error = Error.isError(thrown) ? thrown : new Error(use("console").show(thrown));
        const { code = "SCRIPT_ERROR", message, data } = /** @type {Dynamic} */ (error);
        values.set(task.id, { error: { code, message, data } });
        if (!handled.has(task.id)) failures.push(Object.assign(error, { message: `Task ${task.id}: ${message}` }));
        return "failed";
      }
    }

    /** Only what is sure to have ended can be read, and each task gets a copy, so timing changes nothing. @param {Task} task */
    function depsOf(task) {
      const earlier = new Set(before(task));
      for (const id of earlier) for (const further of before(taskOf(id))) earlier.add(further);
      /** @type {Dynamic} */
      const deps = Object.fromEntries([...earlier].filter((id) => values.has(id)).map((id) => [id, values.get(id)]));
      const copied = new Set();
      return new Proxy(deps, {
        get(_, id) {
          if (typeof id !== "string" || id === "then" || id === "toJSON" || (id in {} && !earlier.has(id)))
            return deps[id];
          if (!earlier.has(id)) throw new Error(`deps.${id} is not there: dependsOn must name that task`);
          if (values.has(id) && !copied.has(id)) deps[id] = use("clone").structuredClone(deps[id]);
          copied.add(id);
          return deps[id];
        },
      });
    }

    /** @param {Task} task */
    function references(task) {
      /** @type {(id: string, ...path: (string | number)[]) => unknown} */
      function at(id, ...path) {
        // A task that may go on without another must expect to find nothing there.
        if (id !== "$arg" && !values.has(id)) return null;
        /** @type {Dynamic} */
        let value = id === "$arg" ? argument : values.get(id);
        for (const [depth, key] of path.entries()) {
          if (value?.[key] === undefined) {
            if (task.handles?.includes(id)) return null;
            const keys = value && typeof value === "object" ? Object.keys(value).slice(0, 20).join(", ") : "";
            const owner = id === "$arg" ? "the argument" : `the result of ${id}`;
            throw new Error(`${owner} has no ${path.slice(0, depth + 1).join(".")}${keys && `, only ${keys}`}`);
          }
          value = value[key];
        }
        return value;
      }
      /** @type {(...parts: unknown[]) => string} */
      const text = (...parts) => parts.map((part) => (typeof part === "string" ? part : JSON.stringify(part))).join("");
      return { at, text };
    }

    await Promise.all(tasks.map((task) => stateOf(task.id)));
    if (failures.length > 0) throw failures[0];
    return Object.fromEntries(tasks.filter(({ id }) => values.has(id)).map(({ id }) => [id, values.get(id)]));
  }

  return { runTasks };
}
