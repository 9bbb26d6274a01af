// `console`. Objects are shown as compact JSON, which costs a model the fewest tokens.
/** @import { Dynamic, Guest } from "./guest.d.ts" */

/** @param {Guest} guest */
export default function ({ host, use }) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  /** @type {Map<string, number>} */
  const startTimes = new Map();

  /** @param {Dynamic} value @returns {string} */
  function show(value) {
    if (typeof value === "function") return `[Function ${value.name || "anonymous"}]`;
    if (typeof value !== "object" || value === null) return String(value);
    if (Error.isError(value)) return `${value.name}: ${value.message}`;
    if (value instanceof Promise) return "[Promise: not awaited]";
    if (value instanceof Iterator) return "[Iterator]";
    try {
      const json = use("encode").encodeLoosely(value);
      return json[0] === '"' ? JSON.parse(json) : json;
    } catch (error) {
      return `[Not shown: ${/** @type {Error} */ (error)?.message}]`;
    }
  }

  /** Fills in `%s` and its kin, then appends what is left. @param {unknown[]} parts */
  function format(parts) {
    let next = 1;
    let text = parts.length === 0 ? "" : show(parts[0]);
    if (typeof parts[0] === "string" && parts.length > 1 && text.includes("%")) {
      text = text.replace(/%[sdifoOj%]/g, (placeholder) => {
        if (placeholder === "%%") return "%";
        return next < parts.length ? show(parts[next++]) : placeholder;
      });
    }
    while (next < parts.length) text += ` ${show(parts[next++])}`;
    return text;
  }

  /** @type {(prefix: string) => (...parts: unknown[]) => void} */
  const writer =
    (prefix) =>
    (...parts) =>
      void host.log(prefix + format(parts));
  const log = writer("");
  const error = writer("[error] ");

  /** @param {string} label */
  const timeLog = (label = "default") => log(`${label}: ${Date.now() - (startTimes.get(label) ?? Date.now())} ms`);

  const console = {
    log,
    info: log,
    debug: log,
    trace: log,
    group: log,
    groupCollapsed: log,
    groupEnd() {},
    warn: writer("[warn] "),
    error,
    dir: (/** @type {unknown} */ value) => log(value),
    table: (/** @type {unknown} */ value) => log(value),
    /** @type {(condition: unknown, ...parts: unknown[]) => void} */
    assert: (condition, ...parts) => (condition ? undefined : error("Assertion failed", ...parts)),
    count(label = "default") {
      counts.set(label, (counts.get(label) ?? 0) + 1);
      log(`${label}: ${counts.get(label)}`);
    },
    time: (label = "default") => void startTimes.set(label, Date.now()),
    timeLog,
    timeEnd: timeLog,
  };

  return { console, show };
}
