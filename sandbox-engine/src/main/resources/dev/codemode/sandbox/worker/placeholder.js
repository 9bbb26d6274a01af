// What a script is given for a call that is only foreseen, and not sent.
/** @import { Guest } from "./guest.d.ts" */

const { Array, Error, Number, Proxy, String, Symbol } = globalThis;
const TEXT = Symbol.for("codemode.placeholder");

/** A call that is foreseen is taken to succeed. Without `then`, awaiting a placeholder gives the placeholder. */
const ABSENT = ["then", "error", "errors", "isError"];

/** @param {string} name */
const isMethod = (name) =>
  [String, Array, Number].some((type) => typeof Reflect.get(type.prototype, name) === "function");

/** @type {(path: string, key: string) => string} */
function member(path, key) {
  if (/^[\w$]+$/.test(key) && !/^\d/.test(key)) return path === "" ? key : `${path}.${key}`;
  return `${path}[${/^\d+$/.test(key) ? key : JSON.stringify(key)}]`;
}

/** @param {Guest} guest */
export default function ({ use }) {
  /**
   * @param {string} source
   * @param {string} path from the result to this value
   * @param {boolean} callable
   * @returns {unknown}
   */
  function placeholder(source, path, callable) {
    const text = `‹${path === "" ? "result" : path} of ${source}›`;

    /** Ends the run first, since a script that caught the error would go on along a path that it never takes. @param {string} how */
    function needsValue(how) {
      const error = new Error(`the script ${how} ${text}, which is not known yet`);
      use("errors").fail(error);
      return error;
    }

    return new Proxy(callable ? () => {} : {}, {
      get(_target, key) {
        if (key === TEXT) return text;
        if (key === "toJSON" || key === "toString" || key === "valueOf") return () => text;
        if (key === Symbol.toPrimitive) {
          return (/** @type {string} */ hint) => {
            if (hint === "number") throw needsValue("computes with");
            return text;
          };
        }
        if (key === Symbol.iterator || key === Symbol.asyncIterator) throw needsValue("goes through");
        if (typeof key === "symbol" || ABSENT.includes(key)) return undefined;
        // Plain `result` names the whole, so a member of that name is spelt another way.
        return placeholder(source, path === "" && key === "result" ? '["result"]' : member(path, key), isMethod(key));
      },
      apply(_target, _self, values) {
        if (values.some((value) => typeof value === "function")) throw needsValue("calls");
        return placeholder(source, `${path}()`, false);
      },
      ownKeys() {
        throw needsValue("lists the keys of");
      },
    });
  }

  return { resultOf: (/** @type {string} */ source) => placeholder(source, "", false) };
}
