// Notes what a script reads from its results, to say which read led to its error. See Answer.watched.
/** @import { Dynamic, Guest } from "./guest.d.ts" */

/** How many reads that found nothing are kept, each of a different key. */
const MAX_EMPTY_READS = 8;

const SAMPLED_MEMBERS = 50;
const MAX_DEPTH = 10;
const MAX_SAMPLED_VALUES = 5000;

/** The language and the sandbox look for these on any object. */
const PROBED_KEYS = ["then", "toJSON"];

const ITERATOR = "Symbol.iterator";

/**
 * A value, and where it is: in `source` under `key` of `parent`, or the whole of `source` if it has no parent.
 * @typedef {{ source: string, value: Dynamic, parent?: Place, key?: string }} Place
 */

/** @param {Guest} guest */
export default function ({ use }) {
  /** @type {WeakMap<object, object>} */
  const proxies = new WeakMap();
  /** @type {WeakSet<object>} */
  const watched = new WeakSet();
  /** The reads that gave undefined or null, by key, the latest last. @type {Map<string, Place>} */
  const emptyReads = new Map();
  /** The latest result from each source, the latest last. @type {Map<string, Place>} */
  const results = new Map();
  /** @type {Place | undefined} */
  let lastRead;

  /** @type {(places: Map<string, Place>, key: string, place: Place) => void} */
  function putLast(places, key, place) {
    places.delete(key);
    places.set(key, place);
    if (places.size > MAX_EMPTY_READS) places.delete([...places.keys()][0]);
  }

  /** @param {Place} place */
  function watch(place) {
    const { source, value } = place;
    if (typeof value !== "object" || value === null || watched.has(value)) return value;
    // What a script has put into a result, such as a Map, may not work behind a proxy.
    if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype) return value;
    const known = proxies.get(value);
    if (known !== undefined) return known;
    const proxy = new Proxy(value, {
      get(target, key) {
        const member = target[key];
        const name = key === Symbol.iterator ? ITERATOR : key;
        if (typeof name === "symbol" || PROBED_KEYS.includes(name)) return member;
        if (member !== undefined && !Object.hasOwn(target, key)) return member;
        lastRead = { source, value: member, parent: place, key: name };
        if (member === undefined || member === null) putLast(emptyReads, name, lastRead);
        // A proxy must give a frozen object's very members.
        return Object.isExtensible(target) ? watch(lastRead) : member;
      },
    });
    proxies.set(value, proxy);
    watched.add(proxy);
    return proxy;
  }

  /** @type {(source: string, value: unknown) => unknown} */
  function begin(source, value) {
    lastRead = { source, value };
    putLast(results, source, lastRead);
    return watch(lastRead);
  }

  const { parse } = JSON;
  JSON.parse = (text, reviver) => {
    const value = parse(text, reviver);
    return typeof text === "string" ? begin("JSON.parse", value) : value;
  };

  /** Enough of a value to tell its type from. Text is dropped, unless it is JSON. @param {unknown} whole */
  function sample(whole) {
    let room = MAX_SAMPLED_VALUES;
    /** @type {(value: Dynamic, depth: number) => unknown} */
    function part(value, depth) {
      room--;
      if (typeof value === "string") return depth < 2 && /^\s*[[{]/.test(value) ? sampleOfJson(value, depth) : "";
      if (typeof value === "number" || typeof value === "bigint") return 0;
      if (typeof value !== "object" || value === null) return value;
      const keys = depth === MAX_DEPTH ? [] : Object.keys(value);
      const step = Array.isArray(value) || keys.length > 4 * SAMPLED_MEMBERS ? keys.length / SAMPLED_MEMBERS : 1;
      const isMany = Array.isArray(value) || step > 1;
      const entries = [];
      for (let i = 0; i < keys.length && (room > 0 || i === 0 || !isMany); i += Math.ceil(step)) {
        entries.push([keys[i], room > -MAX_SAMPLED_VALUES ? part(value[keys[i]], depth + 1) : undefined]);
      }
      return Array.isArray(value) ? entries.map((entry) => entry[1]) : Object.fromEntries(entries);
    }
    /** @type {(text: string, depth: number) => string} */
    function sampleOfJson(text, depth) {
      try {
        return JSON.stringify(part(parse(text), depth + 2));
      } catch {
        return "";
      }
    }
    return part(whole, 0);
  }

  /** @type {(place: Place) => string[]} */
  const pathOf = ({ parent, key = "" }) => (parent === undefined ? [] : [...pathOf(parent), key]);

  /** Has the path that was read, what was found there, and a sample of what it was read from. @param {Place} read */
  const describe = (read) => ({
    source: read.source,
    path: pathOf(read),
    found: read.value === undefined ? "undefined" : read.value === null ? "null" : "value",
    holder: sample((read.parent ?? read).value),
  });

  use("errors").takeDataFrom(() => {
    // Sampling may read through a proxy, so these are taken first.
    const [last, empty, whole] = [lastRead, [...emptyReads.values()], [...results.values()]];
    return JSON.stringify({
      last: last && describe(last),
      empty: empty.reverse().map(describe),
      results: whole.reverse().map(describe),
    });
  });

  return {
    /** @param {string} text the source, and on the next line the JSON */
    resultOf(text) {
      const end = text.indexOf("\n");
      return begin(text.slice(0, end), use("parse").parse(text.slice(end + 1)));
    },
  };
}
