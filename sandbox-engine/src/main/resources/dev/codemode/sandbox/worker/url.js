// `URL`, as in the WHATWG standard, except that IP addresses are kept as written.
/** @import { Guest } from "./guest.d.ts" */

/**
 * `host` is null when there are no slashes after the scheme; `query` and `fragment` include their marks.
 * @typedef {{ scheme: string, username: string, password: string, host: string | null, port: string,
 *   path: string, query: string, fragment: string }} Parts
 */

/** The schemes that the standard calls special. @type {Record<string, string | undefined>} */
const DEFAULT_PORTS = Object.setPrototypeOf(
  { http: "80", https: "443", ws: "80", wss: "443", ftp: "21", file: "" },
  null,
);

const SHAPE = /^(?:([a-z][a-z\d+.-]*):)?([^?#]*)(\?[^#]*)?(#.*)?$/is;
const AUTHORITY = /^(?:([^:]*)(?::(.*))?@)?(\[[\da-f:.]+\]|[^:@[\]]*)(?::(\d*))?$/is;
const UNSAFE = {
  opaque: /[^ -~]/gu,
  fragment: /[^!-~]|["<>`]/gu,
  query: /[^!-~]|["#<>']/gu,
  path: /[^!-~]|["#<>?`{}^]/gu,
  user: /[^!-~]|["#<>?`{}/:;=@[\\\]^|]/gu,
};

/** @type {(text: unknown, unsafe: RegExp) => string} */
const percentEncode = (text, unsafe) =>
  String(text)
    .toWellFormed()
    .replace(unsafe, (mark) => (mark === "'" ? "%27" : encodeURIComponent(mark)));

/** Resolves `.` and `..` in a path that starts with a slash. @param {string} path */
function normalizePath(path) {
  const segments = path.split("/").slice(1);
  const kept = [];
  for (const [index, segment] of segments.entries()) {
    const dots = segment.toLowerCase().replaceAll("%2e", ".");
    if (dots === "..") kept.pop();
    if (dots !== "." && dots !== "..") kept.push(percentEncode(segment, UNSAFE.path));
    else if (index === segments.length - 1) kept.push("");
  }
  return `/${kept.join("/")}`;
}

/** @param {Parts} parts */
function serialize({ scheme, username, password, host, port, path, query, fragment }) {
  const user = username || password ? `${username}${password && `:${password}`}@` : "";
  const authority = host === null ? "" : `//${user}${host}${port && `:${port}`}`;
  return `${scheme}:${authority}${path}${query}${fragment}`;
}

/** @param {Guest} guest */
export default function ({ host: sandbox, use }) {
  const { URLSearchParams, attach } = use("search-params");

  /** @type {(scheme: string, text: string) => Pick<Parts, "username" | "password" | "host" | "port"> | undefined} */
  function parseAuthority(scheme, text) {
    const match = AUTHORITY.exec(text);
    if (match === null) return undefined;
    const [, username = "", password = "", name, digits = ""] = match;
    const isSpecial = scheme in DEFAULT_PORTS;
    const host = isSpecial ? sandbox.asciiHostName(name).toLowerCase() : name;
    const port = digits && String(Number(digits));
    if (/[ #/<>?\\^|]/.test(host) || Number(port) > 65535 || (host === "" && isSpecial && scheme !== "file")) {
      return undefined;
    }
    return {
      username: percentEncode(username, UNSAFE.user),
      password: percentEncode(password, UNSAFE.user),
      host,
      port: port === DEFAULT_PORTS[scheme] ? "" : port,
    };
  }

  /** @type {(input: unknown, base?: Parts) => Parts | undefined} */
  function parse(input, base) {
    const text = String(input)
      .trim()
      .replace(/[\t\n\r]/g, "");
    const [, ownScheme, body, ownQuery, ownFragment = ""] = /** @type {RegExpExecArray} */ (SHAPE.exec(text));
    const scheme = ownScheme?.toLowerCase() ?? base?.scheme;
    if (scheme === undefined) return undefined;
    const isSpecial = scheme in DEFAULT_PORTS;
    const rest = isSpecial ? body.replaceAll("\\", "/") : body;
    const query = percentEncode(ownQuery ?? "", UNSAFE.query);
    const fragment = percentEncode(ownFragment, UNSAFE.fragment);
    const isRelative = ownScheme === undefined || (isSpecial && scheme === base?.scheme);

    if (base !== undefined && isRelative && !rest.startsWith("//")) {
      if (rest === "") return { ...base, query: ownQuery === undefined ? base.query : query, fragment };
      if (base.host === null && !base.path.startsWith("/")) return undefined;
      const folder = rest.startsWith("/") ? "" : base.path.slice(0, base.path.lastIndexOf("/") + 1) || "/";
      return { ...base, path: normalizePath(folder + rest), query, fragment };
    }
    if (rest.startsWith("//") || (isSpecial && scheme !== "file")) {
      const afterSlashes = isSpecial && scheme !== "file" ? rest.replace(/^\/+/, "") : rest.slice(2);
      const [authorityText] = afterSlashes.split("/", 1);
      const authority = parseAuthority(scheme, authorityText);
      const path = afterSlashes.slice(authorityText.length);
      return authority && { scheme, ...authority, path: path || isSpecial ? normalizePath(path) : "", query, fragment };
    }
    const isHierarchical = isSpecial || rest.startsWith("/");
    const path = isHierarchical ? normalizePath(rest.replace(/^\/?/, "/")) : percentEncode(rest, UNSAFE.opaque);
    return { scheme, username: "", password: "", host: isSpecial ? "" : null, port: "", path, query, fragment };
  }

  /** @type {(input: unknown, base: unknown) => Parts | undefined} */
  function resolve(input, base) {
    if (base === undefined) return parse(input);
    const baseParts = parse(base);
    return baseParts && parse(input, baseParts);
  }

  /** @type {(mark: string, value: unknown, unsafe: RegExp) => string} */
  function marked(mark, value, unsafe) {
    const text = String(value);
    return text === "" ? "" : mark + percentEncode(text.startsWith(mark) ? text.slice(1) : text, unsafe);
  }

  class URL {
    /** @type {Parts} */
    #parts;
    #params = new URLSearchParams();

    /** @param {unknown} input @param {unknown} [base] */
    constructor(input, base) {
      const parts = resolve(input, base);
      if (parts === undefined) throw new TypeError(`Invalid URL: ${input}`);
      this.#parts = parts;
      this.#change({});
    }

    /** @param {unknown} input @param {unknown} [base] */
    static canParse(input, base) {
      return resolve(input, base) !== undefined;
    }

    /** @param {unknown} input @param {unknown} [base] */
    static parse(input, base) {
      return URL.canParse(input, base) ? new URL(input, base) : null;
    }

    /** A change that would make the URL invalid is ignored. @param {Partial<Parts>} changes */
    #change(changes) {
      this.#parts = parse(serialize({ ...this.#parts, ...changes })) ?? this.#parts;
      attach(this.#params, this.#parts.query, (query) => {
        this.#parts.query = query && `?${query}`;
      });
    }

    get href() {
      return serialize(this.#parts);
    }
    set href(value) {
      this.#change(new URL(value).#parts);
    }
    get origin() {
      return DEFAULT_PORTS[this.#parts.scheme] ? `${this.protocol}//${this.host}` : "null";
    }
    get protocol() {
      return `${this.#parts.scheme}:`;
    }
    set protocol(value) {
      this.#change({ scheme: String(value).split(":", 1)[0] });
    }
    get username() {
      return this.#parts.username;
    }
    set username(value) {
      this.#change({ username: percentEncode(value, UNSAFE.user) });
    }
    get password() {
      return this.#parts.password;
    }
    set password(value) {
      this.#change({ password: percentEncode(value, UNSAFE.user) });
    }
    get host() {
      return this.hostname + (this.port && `:${this.port}`);
    }
    set host(value) {
      const authority = parseAuthority(this.#parts.scheme, String(value).split(/[/?#]/, 1)[0]);
      if (authority) this.#change({ host: authority.host, port: authority.port || this.port });
    }
    get hostname() {
      return this.#parts.host ?? "";
    }
    set hostname(value) {
      if (!/:\d*$/.test(value)) this.host = value;
    }
    get port() {
      return this.#parts.port;
    }
    set port(value) {
      if (/^\d*$/.test(value)) this.#change({ port: String(value) });
    }
    get pathname() {
      return this.#parts.path;
    }
    set pathname(value) {
      this.#change({ path: marked("/", value, UNSAFE.path) });
    }
    get search() {
      return this.#parts.query === "?" ? "" : this.#parts.query;
    }
    set search(value) {
      this.#change({ query: marked("?", value, UNSAFE.query) });
    }
    get searchParams() {
      return this.#params;
    }
    get hash() {
      return this.#parts.fragment === "#" ? "" : this.#parts.fragment;
    }
    set hash(value) {
      this.#change({ fragment: marked("#", value, UNSAFE.fragment) });
    }

    toString() {
      return this.href;
    }
    toJSON() {
      return this.href;
    }
  }

  return { URL };
}
