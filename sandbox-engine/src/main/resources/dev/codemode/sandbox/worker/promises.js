// Notices promises that a script forgot to await.
/** @import { Dynamic, Guest } from "./guest.d.ts" */

const { Promise, Symbol } = globalThis;
const { defineProperty, get } = Reflect;
const { isError } = Error;

/** @param {Guest} guest */
export default function ({ host, use }) {
  /** @type {{ reason: Dynamic, handled: boolean }[]} */
  const rejections = [];
  let hasMisuse = false;

  Graal.setUnhandledPromiseRejectionHandler((reason, promise) => {
    const rejection = { reason, handled: false };
    rejections[rejections.length] = rejection;
    // The engine does not say when a handler comes later, but both `await` and `then` read this property.
    defineProperty(promise, "constructor", {
      configurable: true,
      get() {
        rejection.handled = true;
        return Promise;
      },
    });
  });

  /** @param {string | symbol} key */
  function misuse(key) {
    if (key === Symbol.iterator) return "iterates over";
    if (key === "toString" || key === "toJSON") return "makes text of";
    return typeof key === "symbol" || key in {} ? "" : `reads .${key} of`;
  }

  // A property that a promise lacks is looked for here. Reading it still gives undefined, as the language says.
  const lookout = new Proxy(
    {},
    {
      get(target, key, receiver) {
        const how = hasMisuse ? "" : misuse(key);
        if (how !== "") {
          hasMisuse = true;
          host.misusedPromise(how, use("errors").currentLine());
        }
        return get(target, key, receiver);
      },
    },
  );
  Object.setPrototypeOf(Promise.prototype, lookout);

  return {
    reportUnhandled() {
      for (let i = 0; i < rejections.length; i++) {
        const { reason, handled } = rejections[i];
        if (handled) continue;
        try {
          const line = use("errors").lineOf(reason);
          const text = isError(reason) ? reason.message : use("console").show(reason);
          host.warn(`A promise that nobody awaited failed${line ? ` (line ${line})` : ""}: ${text}`);
        } catch {
          host.warn("A promise that nobody awaited failed.");
        }
      }
    },
  };
}
