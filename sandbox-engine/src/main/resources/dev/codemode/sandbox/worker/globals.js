// The global scope: removes what the engine adds, and supplies the rest on first use.
/** @import { Dynamic, Guest } from "./guest.d.ts" */

const { defineProperty, deleteProperty, get, has } = Reflect;
const ENGINE_GLOBALS = ["Graal", "arguments", "console", "load", "loadWithNewGlobal", "print", "printErr"];

/** The module that supplies each global, under the same name. @type {Dynamic} */
const SUPPLIERS = {
  __proto__: null,
  $results: "results",
  console: "console",
  snippets: "snippets",
  tools: "servers",
  listServers: "servers",
  searchTools: "servers",
  help: "servers",
  setTimeout: "timers",
  setInterval: "timers",
  setImmediate: "timers",
  clearTimeout: "timers",
  clearInterval: "timers",
  clearImmediate: "timers",
  queueMicrotask: "timers",
  csv: "csv",
  retry: "flow",
  mapLimit: "flow",
  runTasks: "tasks",
  structuredClone: "clone",
  URL: "url",
  URLSearchParams: "search-params",
  atob: "web",
  btoa: "web",
  crypto: "web",
  performance: "web",
};

/** @param {Guest} guest */
export default function ({ host, use }) {
  const scope = globalThis;
  for (const name of ENGINE_GLOBALS) deleteProperty(scope, name);

  /** @type {(name: string, value: unknown) => boolean} */
  const define = (name, value) => defineProperty(scope, name, { value, writable: true, configurable: true });

  /** Defines the global if there is one to supply. @param {string | symbol} name */
  function supply(name) {
    if (typeof name !== "string") return false;
    const server = host.serverAtGlobal(name);
    if (server !== "") return define(name, use("servers").server(server));
    if (name in SUPPLIERS) return define(name, use(SUPPLIERS[name])[name]);
    return (
      host.startsWithServer(name) &&
      use("parse").unwrap(host.isTool(name)) &&
      define(name, use("servers").tool("", name))
    );
  }

  // Only a name that the scope lacks gets as far as its prototype.
  const supplier = new Proxy(
    {},
    {
      has: (target, name) => supply(name) || has(target, name),
      get: (target, name, receiver) => (supply(name) ? get(scope, name) : get(target, name, receiver)),
    },
  );
  Object.setPrototypeOf(scope, supplier);

  return {
    /** @param {unknown} argument */
    begin(argument) {
      // These are the engine's, but not ECMAScript's, so they give way to a server.
      for (const name of ["TextEncoder", "TextDecoder"])
        if (host.serverAtGlobal(name) !== "") deleteProperty(scope, name);
      define("arg", argument);
      define("args", argument);
    },
  };
}
