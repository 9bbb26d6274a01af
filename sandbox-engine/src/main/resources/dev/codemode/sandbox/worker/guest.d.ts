// The types that the guest modules share. Each module's default export is a function that sets it up for one run.

/** What Bridge.java offers. None of a script's own objects is passed to it. */
export interface Host {
  readonly historySize: number;
  readonly startMillis: number;
  serverAtGlobal(identifier: string): string;
  serverUnderTools(key: string): string;
  startsWithServer(name: string): boolean;
  serverNamesJson(): string;
  load(module: string): (guest: Guest) => unknown;
  now(): number;
  random(): number;
  randomByte(): number;
  limit(limit: Limit): number;
  describeLimit(limit: Limit, what: string): string;
  hasLongInteger(json: string): boolean;
  asciiHostName(name: string): string;
  /** Both give false for a text that they cannot take. */
  toBase64(latin1: string): string | false;
  fromBase64(base64: string): string | false;
  natives(): Natives;
  /** A string says what is wrong. */
  parseCsv(text: string, options: object): unknown[] | string;
  stringifyCsv(rowsJson: string, options: object): [string] | string;

  call(server: string, tool: string, raw: boolean, argumentsJson: string, stack: string): number;
  setTimer(delayMillis: number): number;
  clearTimer(id: number): void;
  log(text: string): void;
  lineOf(stack: unknown): number;

  result(index: number): Answer;
  keptResults(): Answer;
  toolNames(server: string): Answer;
  isTool(name: string): Answer;
  help(path: string): Answer;
  search(query: string, limit: number): Answer;

  snippet(spelling: string, argumentsJson: string): Answer;
  snippetNames(): Answer;
  compileSnippet(name: string, source: string): string | SnippetFactory;
  lineInSnippet(name: string, stack: unknown): number;
  snippetReturned(name: string, json: string): void;
  snippetThrew(name: string, code: string, message: string): void;
  cameFromSnippet(name: string, line: number): void;

  returnPart(json: string): void;
  returned(json: string): void;
  threw(name: string, message: string, line: number, dataJson: string): void;
  rejected(call: number, message: string, line: number): void;
  exceeded(limit: Limit, what: string, line: number): void;
  misusedPromise(how: string, line: number): void;
  warn(text: string): void;
}

/** What Natives.java offers. None of it runs any code of the script's. */
interface Natives {
  /** What stands for the value's JSON in a tree. If it is not plain data, how many characters were wasted; -1 if it is too long. */
  writePlain(value: object, maxDepth: number, maxChars: number): { chars: number } | number;
  /** The JSON in parts, unless it is too long. */
  writeTree(tree: unknown, maxChars: number): string[] | undefined;
  /** A deep copy, unless the value is not plain data. */
  copyPlain(value: unknown): unknown;
}

type SnippetFactory = (snippets: unknown, args: unknown, arg: unknown) => (throwingAt: () => void) => Promise<unknown>;

export type Limit = "ARGUMENT_CHARS" | "RESULT_CHARS" | "MAX_NESTING" | "MAX_SNIPPET_DEPTH";

export type Answer =
  | { ok: true; json: string; hasLongInteger: boolean }
  | { ok: false; id: number; code: string; message: string; dataJson: string };

export interface Guest {
  readonly natives: Natives;
  readonly host: Host;
  /** Sets a module up on its first use. */
  use<Name extends keyof Modules>(name: Name): ReturnType<Modules[Name]>;
}

/** A script's own value, about which nothing is known. */
// biome-ignore lint/suspicious/noExplicitAny: the one name for it
export type Dynamic = any;

interface Modules {
  calls: typeof import("./calls.js").default;
  clone: typeof import("./clone.js").default;
  console: typeof import("./console.js").default;
  csv: typeof import("./csv.js").default;
  determinism: typeof import("./determinism.js").default;
  encode: typeof import("./encode.js").default;
  errors: typeof import("./errors.js").default;
  flow: typeof import("./flow.js").default;
  globals: typeof import("./globals.js").default;
  parse: typeof import("./parse.js").default;
  placeholder: typeof import("./placeholder.js").default;
  promises: typeof import("./promises.js").default;
  results: typeof import("./results.js").default;
  "search-params": typeof import("./search-params.js").default;
  servers: typeof import("./servers.js").default;
  snippets: typeof import("./snippets.js").default;
  tasks: typeof import("./tasks.js").default;
  timers: typeof import("./timers.js").default;
  url: typeof import("./url.js").default;
  watch: typeof import("./watch.js").default;
  web: typeof import("./web.js").default;
}

declare global {
  var Graal: {
    setUnhandledPromiseRejectionHandler(handler: (reason: unknown, promise: Promise<unknown>) => void): void;
  };
  class TextEncoder {
    encode(text: string): Uint8Array;
  }
  class TextDecoder {
    decode(bytes: Uint8Array): string;
  }
  interface JSON {
    rawJSON(text: string): object;
    isRawJSON(value: unknown): boolean;
  }
}
