// JSON on its way out. Java writes plain data. Any other value is first copied to a plain tree, which settles all that
// JSON has no form for.
/** @import { Dynamic, Guest, Limit } from "./guest.d.ts" */

const { ArrayBuffer, Error, Iterator, Map, Promise, RegExp, Set, String, TypeError, Uint8Array } = globalThis;
const { rawJSON, isRawJSON } = JSON;
const { isArray, from: arrayFrom, prototype: arrayPrototype } = Array;
const { getPrototypeOf, setPrototypeOf, keys, prototype: objectPrototype } = Object;
const { isView } = ArrayBuffer;
const { isError } = Error;
const { apply } = Reflect;
const { slice } = arrayPrototype;
const { toWellFormed } = String.prototype;
const PLACEHOLDER_TEXT = Symbol.for("codemode.placeholder");

/** @typedef {{ value: object, depth: number, parent: Ancestor | undefined }} Ancestor */
/** @typedef {{ promise: Promise<unknown>, holder: Dynamic, key: PropertyKey, ancestor: Ancestor | undefined }} Gap */

/** The array or object that stands for a built-in which JSON would turn into `{}`. @param {Dynamic} value */
function simplify(value) {
  if (value instanceof Map) {
    const entries = arrayFrom(value);
    const object = setPrototypeOf({}, null);
    for (let i = 0; i < entries.length; i++) {
      const key = entries[i][0];
      if ((typeof key === "object" && key !== null) || String(key) in object) return entries;
      object[String(key)] = entries[i][1];
    }
    return object;
  }
  if (value instanceof Set || value instanceof Iterator) return arrayFrom(value);
  if (value instanceof ArrayBuffer) return arrayFrom(new Uint8Array(value));
  if (isView(value)) return "length" in value ? arrayFrom(/** @type {Dynamic} */ (value)) : {};
  if (isError(value)) return { ...{ name: value.name, message: value.message, cause: value.cause }, ...value };
  if (value instanceof RegExp || value instanceof String) return String(value);
  return value instanceof Number || value instanceof Boolean ? value.valueOf() : value;
}

/** A `toJSON` that a script has put on every object or array is not that value's own wish. @param {Dynamic} value */
function applyToJson(value) {
  const { toJSON } = value;
  const isShared = toJSON === /** @type {Dynamic} */ (isArray(value) ? arrayPrototype : objectPrototype).toJSON;
  return typeof toJSON === "function" && !isShared ? value.toJSON() : value;
}

/** @param {string[]} parts */
function joined(parts) {
  let json = parts[0];
  for (let i = 1; i < parts.length; i++) json += parts[i];
  return json;
}

/** @param {Guest} guest */
export default function ({ host, natives, use }) {
  const { writePlain, writeTree } = natives;
  const maxDepth = host.limit("MAX_NESTING");
  const maxArgumentChars = host.limit("ARGUMENT_CHARS");
  const maxResultChars = host.limit("RESULT_CHARS");

  /**
   * @param {Limit} limit the limit on the JSON's length
   * @param {string} subject what the value is, for errors
   * @param {() => unknown} onCycle
   * @param {(gap: Gap) => unknown} onPromise
   */
  function encoder(limit, subject, onCycle, onPromise) {
    const maxChars = limit === "ARGUMENT_CHARS" ? maxArgumentChars : maxResultChars;
    const tooLarge = () => use("errors").fromLimit(limit, `${subject} is too large`);
    // An underestimate, kept while copying, which stops a small value that refers to one part many times over.
    let chars = 0;
    // Each try at writing a part as plain data may go through most of it before it fails.
    let wastedChars = 0;

    /** @type {(holder: Dynamic, key: PropertyKey, value: Dynamic, ancestor: Ancestor | undefined) => void} */
    function put(holder, key, value, ancestor) {
      chars += typeof value === "string" ? value.length + 1 : 1;
      if (chars > maxChars) throw tooLarge();
      if (typeof value === "object" && value !== null) {
        holder[key] =
          value instanceof Promise ? onPromise({ promise: value, holder, key, ancestor }) : copy(value, ancestor);
      } else {
        // A function has no JSON, unless it is a placeholder for a member that is named like a method.
        holder[key] =
          typeof value === "bigint"
            ? rawJSON(`${value}`)
            : typeof value === "function"
              ? value[PLACEHOLDER_TEXT]
              : value;
      }
    }

    /** A file has millions of bytes, none of which needs a look. @param {Uint8Array} bytes */
    function copyBytes(bytes) {
      chars += bytes.length;
      if (chars > maxChars) throw tooLarge();
      return setPrototypeOf(apply(slice, bytes, []), null);
    }

    /** @type {(original: Dynamic, parent: Ancestor | undefined) => unknown} */
    function copy(original, parent) {
      for (let ancestor = parent; ancestor !== undefined; ancestor = ancestor.parent) {
        if (ancestor.value === original) return onCycle();
      }
      if (wastedChars < maxChars) {
        const written = writePlain(original, maxDepth - (parent?.depth ?? 0), maxChars - chars + 1);
        if (typeof written !== "number") {
          chars += written.chars - 1;
          return written;
        }
        if (written < 0) throw tooLarge();
        wastedChars += written;
      }
      let value = applyToJson(original);
      if (isView(value) && value instanceof Uint8Array) return copyBytes(value);
      if (typeof value === "object" && value !== null && !isArray(value) && getPrototypeOf(value) !== objectPrototype) {
        if (isRawJSON(value)) return value;
        value = simplify(value);
      }
      if (typeof value !== "object" || value === null) return typeof value === "bigint" ? rawJSON(`${value}`) : value;

      const self = { value: original, depth: parent === undefined ? 1 : parent.depth + 1, parent };
      if (self.depth > maxDepth) throw use("errors").fromLimit("MAX_NESTING", `${subject} is nested too deeply`);
      /** @type {Dynamic} */
      const result = isArray(value) ? [] : {};
      if (isArray(value)) {
        for (let i = 0; i < value.length; i++) put(result, i, i in value ? value[i] : null, self);
      } else {
        const names = keys(value);
        for (let i = 0; i < names.length; i++) {
          if (names[i] === "__proto__") setPrototypeOf(result, null);
          // The gateway's parser takes half of a surrogate pair in a value, but not in a key.
          put(result, apply(toWellFormed, names[i], []), value[names[i]], self);
        }
      }
      return result;
    }

    return {
      put,
      /** Gives the JSON in parts. @param {unknown} tree */
      write(tree) {
        const parts = writeTree(tree, maxChars);
        if (parts === undefined) throw tooLarge();
        return parts;
      },
    };
  }

  /** @type {(value: unknown, using: ReturnType<typeof encoder>) => string} */
  function encode(value, using) {
    const root = { value: null };
    using.put(root, "value", value, undefined);
    return joined(using.write(root.value));
  }

  const markCycle = () => "[Circular]";

  return {
    joined,

    /** Waits for the promises that were left inside the value, and gives its JSON in parts. @param {unknown} value */
    async encodeResult(value) {
      /** @type {Gap[]} */
      const gaps = [];
      const { put, write } = encoder("RESULT_CHARS", "The result", markCycle, (gap) => {
        gaps[gaps.length] = gap;
        return null;
      });
      const root = { value: null };
      put(root, "value", value, undefined);
      for (let i = 0; i < gaps.length; i++) put(gaps[i].holder, gaps[i].key, await gaps[i].promise, gaps[i].ancestor);
      return write(root.value);
    },

    /** Refuses what would reach a tool as something other than the script meant. @param {unknown} value */
    encodeArguments(value) {
      const onCycle = () => {
        throw new TypeError("The arguments contain themselves");
      };
      const onPromise = () => {
        throw new TypeError("The arguments contain a promise: put await before the call that made it");
      };
      return encode(value, encoder("ARGUMENT_CHARS", "The argument of this call", onCycle, onPromise));
    },

    /** For logs and errors. @param {unknown} value */
    encodeLoosely: (value) =>
      encode(
        value,
        encoder("RESULT_CHARS", "The logged value", markCycle, () => "[Promise]"),
      ),
  };
}
