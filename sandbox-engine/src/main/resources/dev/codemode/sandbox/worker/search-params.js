// `URLSearchParams`.
/** @import { Dynamic } from "./guest.d.ts" */

/** @param {string} text */
const encode = (text) =>
  encodeURIComponent(text.toWellFormed())
    .replace(/[!'()~]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll("%20", "+");

/** Unlike decodeURIComponent, this lets a stray percent sign stand. @param {string} text */
const decode = (text) =>
  text
    .replaceAll("+", " ")
    .replace(/(?:%[\da-f]{2})+/gi, (escapes) =>
      new TextDecoder().decode(Uint8Array.fromHex(escapes.replaceAll("%", ""))),
    );

/** @param {string} query @returns {[string, string][]} */
const parse = (query) =>
  (query.startsWith("?") ? query.slice(1) : query)
    .split("&")
    .filter((pair) => pair !== "")
    .map((pair) => {
      const [name, ...value] = pair.split("=");
      return [decode(name), decode(value.join("="))];
    });

export default function () {
  /** How a URL ties its query to its parameters. @type {(params: URLSearchParams, query: string, onChange: (query: string) => void) => void} */
  let attach = () => {};

  class URLSearchParams {
    /** @type {[string, string][]} */
    #pairs;
    /** @type {((query: string) => void) | undefined} */
    #onChange;

    static {
      attach = (params, query, onChange) => {
        params.#pairs = parse(query);
        params.#onChange = onChange;
      };
    }

    /** @param {Dynamic} [init] */
    constructor(init = "") {
      if (typeof init !== "object" || init === null) {
        this.#pairs = parse(String(init ?? ""));
      } else {
        const pairs = Symbol.iterator in init ? [...init] : Object.entries(init);
        this.#pairs = pairs.map(([name, value]) => [String(name), String(value)]);
      }
    }

    /** @param {[string, string][]} pairs */
    #update(pairs) {
      this.#pairs = pairs;
      this.#onChange?.(this.toString());
    }

    /** @type {(name: unknown, value?: unknown) => (pair: [string, string]) => boolean} */
    #matcher(name, value) {
      return (pair) => pair[0] === String(name) && (value === undefined || pair[1] === String(value));
    }

    get size() {
      return this.#pairs.length;
    }

    /** @param {unknown} name @param {unknown} value */
    append(name, value) {
      this.#pairs.push([String(name), String(value)]);
      this.#update(this.#pairs);
    }

    /** @param {unknown} name @param {unknown} value */
    set(name, value) {
      const first = this.#pairs.findIndex(this.#matcher(name));
      const others = this.#pairs.filter((pair) => !this.#matcher(name)(pair));
      this.#update(others.toSpliced(first < 0 ? others.length : first, 0, [String(name), String(value)]));
    }

    /** @param {unknown} name @param {unknown} [value] */
    delete(name, value) {
      this.#update(this.#pairs.filter((pair) => !this.#matcher(name, value)(pair)));
    }

    /** @param {unknown} name */
    get(name) {
      return this.getAll(name)[0] ?? null;
    }

    /** @param {unknown} name */
    getAll(name) {
      return this.#pairs.filter(this.#matcher(name)).map((pair) => pair[1]);
    }

    /** @param {unknown} name @param {unknown} [value] */
    has(name, value) {
      return this.#pairs.some(this.#matcher(name, value));
    }

    sort() {
      this.#update(this.#pairs.toSorted(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0)));
    }

    /** @param {(value: string, name: string, params: URLSearchParams) => void} callback @param {unknown} [self] */
    forEach(callback, self) {
      for (const [name, value] of this.#pairs) callback.call(self, value, name, this);
    }

    entries() {
      return this.#pairs.map(([name, value]) => [name, value]).values();
    }

    keys() {
      return this.#pairs.map((pair) => pair[0]).values();
    }

    values() {
      return this.#pairs.map((pair) => pair[1]).values();
    }

    [Symbol.iterator]() {
      return this.entries();
    }

    toString() {
      return this.#pairs.map(([name, value]) => `${encode(name)}=${encode(value)}`).join("&");
    }

    toJSON() {
      return this.toString();
    }
  }

  return { URLSearchParams, attach };
}
