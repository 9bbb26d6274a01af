// Servers and tools as objects. Any name can be called: the gateway resolves it, and explains one that is wrong.
/** @import { Dynamic, Guest } from "./guest.d.ts" */

const DEFAULT_SEARCH_LIMIT = 10;

/** What the language or an encoder looks for on any object. These are tools only on a server that has them. */
const isProbe = (/** @type {string} */ name) => name === "then" || name === "toJSON" || name in Object.prototype;

/** @param {Guest} guest */
export default function ({ host, use }) {
  const { call } = use("calls");
  const { parse, unwrap } = use("parse");
  /** @type {WeakMap<object, string>} */
  const paths = new WeakMap();
  const listServers = () => parse(host.serverNamesJson());

  /** @type {(server: string, name: string) => Dynamic} */
  function tool(server, name) {
    const invoke = (/** @type {unknown} */ input) => call(server, name, false, input);
    const proxy = new Proxy(invoke, {
      get(target, key) {
        if (key === "raw") return (/** @type {unknown} */ input) => call(server, name, true, input);
        if (typeof key === "symbol" || key in target || isProbe(key)) return Reflect.get(target, key);
        return server === "" ? tool(name, key) : tool(server, `${name}.${key}`);
      },
    });
    paths.set(proxy, server === "" ? name : `${server}.${name}`);
    return proxy;
  }

  /** @type {(target: object, list: () => string[], member: (name: string) => unknown) => Dynamic} */
  function namespace(target, list, member) {
    /** @type {string[] | undefined} */
    let listed;
    const keys = () => (listed ??= list());
    const includes = (/** @type {string | symbol} */ key) => typeof key === "string" && keys().includes(key);
    return new Proxy(target, {
      get: (_, key) =>
        typeof key === "symbol" || (isProbe(key) && !includes(key)) ? Reflect.get({}, key) : member(key),
      has: (_, key) => includes(key),
      ownKeys: keys,
      getOwnPropertyDescriptor: (_, key) =>
        includes(key) ? { value: member(String(key)), enumerable: true, configurable: true } : undefined,
    });
  }

  /** @type {(name: string, target?: object) => Dynamic} */
  function server(name, target = {}) {
    /** @type {Dynamic} */
    const known = { __proto__: null };
    const proxy = namespace(
      target,
      () => unwrap(host.toolNames(name)),
      (key) => (known[key] ??= tool(name, key)),
    );
    paths.set(proxy, name);
    return proxy;
  }

  /** Under `tools`, a name may be a server's and a tool's at once, as `fetch` often is. @param {string} key */
  function serverOrTool(key) {
    const name = host.serverUnderTools(key);
    return name === "" ? tool("", key) : server(name, (/** @type {unknown} */ input) => call("", key, false, input));
  }

  /** Whether it means the global `csv`, and not a server of that name. @param {unknown} subject */
  function isAboutCsv(subject) {
    if (typeof subject === "string") return /^csv(\.|$)/.test(subject) && host.serverUnderTools("csv") === "";
    const { csv } = use("csv");
    return subject === csv || subject === csv.parse || subject === csv.stringify;
  }

  return {
    namespace,
    server,
    tool,
    tools: namespace({}, listServers, serverOrTool),
    listServers,

    /** @type {(query: unknown, limit?: number) => unknown} */
    searchTools: (query, limit = DEFAULT_SEARCH_LIMIT) =>
      unwrap(host.search(String(query ?? ""), Math.max(0, Math.min(Math.trunc(limit), 2 ** 31 - 1)))),

    /** Takes a path, or the server or tool itself. @param {Dynamic} [subject] */
    help: (subject) =>
      isAboutCsv(subject) ? use("csv").usage : unwrap(host.help(paths.get(subject) ?? String(subject ?? ""))),
  };
}
