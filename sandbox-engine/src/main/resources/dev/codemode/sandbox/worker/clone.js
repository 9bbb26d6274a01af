// `structuredClone`.
/** @import { Dynamic, Guest } from "./guest.d.ts" */

const ERROR_TYPES = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];

/** A copy of the value without its members. @type {(value: Dynamic, copies: Map<unknown, unknown>) => Dynamic} */
function shell(value, copies) {
  if (Array.isArray(value)) return new Array(value.length);
  if (value instanceof Date) return new Date(value.getTime());
  if (value instanceof RegExp) return new RegExp(value.source, value.flags);
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  if (value instanceof ArrayBuffer) return value.slice(0);
  if (value instanceof Number || value instanceof String || value instanceof Boolean) return Object(value.valueOf());
  if (Error.isError(value)) return new (ERROR_TYPES.find((type) => value instanceof type) ?? Error)(value.message);
  if (ArrayBuffer.isView(value)) {
    const view = /** @type {Dynamic} */ (value);
    return new view.constructor(clone(view.buffer, copies), view.byteOffset, view.length ?? view.byteLength);
  }
  return {};
}

/** @type {(value: Dynamic, copies: Map<unknown, unknown>) => Dynamic} */
function clone(value, copies) {
  const isOpaque = value instanceof Promise || value instanceof WeakMap || value instanceof WeakSet;
  if (typeof value === "function" || typeof value === "symbol" || isOpaque) {
    const kind = value instanceof Promise ? "promise" : typeof value;
    throw Object.assign(new Error(`This ${kind} cannot be cloned`), { name: "DataCloneError" });
  }
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value);

  const copy = shell(value, copies);
  copies.set(value, copy);
  if (value instanceof Map) {
    for (const [key, member] of value) copy.set(clone(key, copies), clone(member, copies));
  } else if (value instanceof Set) {
    for (const member of value) copy.add(clone(member, copies));
  } else if (!ArrayBuffer.isView(value) && !(value instanceof String)) {
    for (const key of Object.keys(value)) {
      const member = clone(value[key], copies);
      // Defined, not assigned, because the key may be "__proto__".
      Object.defineProperty(copy, key, { value: member, writable: true, enumerable: true, configurable: true });
    }
  }
  return copy;
}

/** @param {Guest} guest */
export default function ({ natives }) {
  return { structuredClone: (/** @type {unknown} */ value) => natives.copyPlain(value) ?? clone(value, new Map()) };
}
