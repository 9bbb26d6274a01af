// `$results`: an array whose entries are fetched when read. Each run gets copies, so nothing can change the history.
/** @import { Dynamic, Guest } from "./guest.d.ts" */

/** @param {Guest} guest */
export default function ({ host, use }) {
  const { unwrap } = use("parse");
  const size = host.historySize;
  /** @type {Map<number, unknown>} */
  const fetched = new Map();
  /** @type {Set<number> | undefined} */
  let keptIndexes;

  /** @returns {Set<number>} */
  const kept = () => (keptIndexes ??= new Set(unwrap(host.keptResults())));

  /** @param {number} index */
  function read(index) {
    if (!fetched.has(index)) fetched.set(index, unwrap(host.result(index)));
    return fetched.get(index);
  }

  /** The index that a property key stands for, or -1. @param {string | symbol} key */
  function indexOf(key) {
    const index = typeof key === "string" ? Number(key) : -1;
    return Number.isInteger(index) && index >= 0 && index < size && String(index) === key ? index : -1;
  }

  const values = () => kept().values().map(read);
  /** @type {(indexes: number[], test: Dynamic) => number} */
  const search = (indexes, test) => indexes.find((index) => test(read(index), index, $results)) ?? -1;
  /** @type {(index: number) => unknown} */
  const readIfFound = (index) => (index < 0 ? undefined : read(index));

  /** The array methods that do not skip holes by themselves, and so would stumble on an evicted entry. @type {Dynamic} */
  const skipping = {
    __proto__: null,
    [Symbol.iterator]: values,
    values,
    keys: () => kept().values(),
    entries: () =>
      kept()
        .values()
        .map((index) => [index, read(index)]),
    findIndex: (/** @type {Dynamic} */ test) => search([...kept()], test),
    findLastIndex: (/** @type {Dynamic} */ test) => search([...kept()].reverse(), test),
    find: (/** @type {Dynamic} */ test) => readIfFound(skipping.findIndex(test)),
    findLast: (/** @type {Dynamic} */ test) => readIfFound(skipping.findLastIndex(test)),
  };
  for (const method of ["includes", "join", "toReversed", "toSorted"]) {
    skipping[method] = (/** @type {unknown[]} */ ...parts) => /** @type {Dynamic} */ ([...values()])[method](...parts);
  }

  const refuse = () => {
    throw new TypeError("$results is read-only; return a value to add to it");
  };

  /** @type {unknown[]} */
  const $results = new Proxy(new Array(size), {
    get: (target, key) => (indexOf(key) >= 0 ? read(indexOf(key)) : (skipping[key] ?? Reflect.get(target, key))),
    has: (target, key) => (indexOf(key) >= 0 ? kept().has(indexOf(key)) : key in target),
    ownKeys: () => [...kept().values().map(String), "length"],
    getOwnPropertyDescriptor: (target, key) =>
      indexOf(key) >= 0 && kept().has(indexOf(key))
        ? { get: () => read(indexOf(key)), enumerable: true, configurable: true }
        : Reflect.getOwnPropertyDescriptor(target, key),
    set: refuse,
    defineProperty: refuse,
    deleteProperty: refuse,
  });

  return { $results };
}
