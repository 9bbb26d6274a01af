// Sets a context up, and is what Java drives it through.
/** @import { Dynamic, Guest, Host } from "./guest.d.ts" */

/** @param {Host} host */
export default function (host) {
  /** @type {Dynamic} */
  const modules = { __proto__: null };
  /** @type {Guest} */
  const guest = { host, natives: host.natives(), use: (name) => (modules[name] ??= host.load(name)(guest)) };

  // These take what they need from the built-ins now, before a script can rewrite them. The rest load on first use.
  const errors = guest.use("errors");
  const { parse } = guest.use("parse");
  const { encodeResult } = guest.use("encode");
  const calls = guest.use("calls");
  const promises = guest.use("promises");
  const globals = guest.use("globals");
  guest.use("determinism");
  guest.use("servers");

  return {
    /**
     * @param {(throwingAt: (line: number) => void) => Promise<unknown>} body
     * @param {string} argumentJson
     */
    async start(body, argumentJson) {
      try {
        const argument = argumentJson === "" ? undefined : parse(argumentJson);
        globals.begin(argument);
        const value = await body(errors.throwingAt);
        const parts = await encodeResult(typeof value === "function" ? await value(argument) : value);
        for (let i = 0; i < parts.length - 1; i++) host.returnPart(parts[i]);
        host.returned(parts[parts.length - 1]);
      } catch (error) {
        errors.fail(error);
      }
    },

    fulfil: calls.fulfil,
    refuse: calls.refuse,

    /** @param {number} id */
    fire(id) {
      try {
        guest.use("timers").fire(id);
      } catch (error) {
        errors.fail(error);
      }
    },

    finish: promises.reportUnhandled,
  };
}
