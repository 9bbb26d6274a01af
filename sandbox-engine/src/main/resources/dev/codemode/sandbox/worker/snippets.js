// `snippets`. A snippet runs in its caller's context, so its calls count against the same limits and pass the same gate.
/** @import { Dynamic, Guest } from "./guest.d.ts" */

/** @param {Guest} guest */
export default function ({ host, use }) {
  const errors = use("errors");
  const { parse, unwrap } = use("parse");
  const { encodeArguments, encodeResult, joined } = use("encode");

  /** Values cross as JSON, as they do for a tool. @type {(spelling: string, input: unknown, depth: number) => Promise<unknown>} */
  async function invoke(spelling, input, depth) {
    const line = errors.currentLine();
    if (depth > host.limit("MAX_SNIPPET_DEPTH")) {
      throw errors.fromLimit("MAX_SNIPPET_DEPTH", "Snippets call each other too deeply");
    }
    /** @type {{ name: string, source: string, args: unknown }} */
    const { name, source, args } = unwrap(host.snippet(spelling, encodeArguments(input ?? {})));
    try {
      const factory = host.compileSnippet(name, source);
      if (typeof factory === "string") throw new SyntaxError(factory);
      const value = await factory(library(depth + 1), args, args)(() => {});
      const json = joined(await encodeResult(typeof value === "function" ? await value(args) : value));
      host.snippetReturned(name, json);
      return parse(json);
    } catch (/** @type {Dynamic} */ error) {
      const isError = Error.isError(error);
      host.snippetThrew(
        name,
        String(/** @type {Dynamic} */ (error)?.code),
        isError ? error.message : use("console").show(error),
      );
      errors.blame(error, line, name, host.lineInSnippet(name, errors.stackOf(error)));
      throw error;
    }
  }

  /** A name may go on after a dot, as that of a snippet under a namespace does. @type {(name: string, depth: number) => Dynamic} */
  const callable = (name, depth) =>
    new Proxy((/** @type {unknown} */ input) => invoke(name, input, depth), {
      get: (target, key) =>
        typeof key === "symbol" || key in target || key === "then" || key === "toJSON"
          ? Reflect.get(target, key)
          : callable(`${name}.${key}`, depth),
    });

  /** @type {(depth: number) => Dynamic} */
  const library = (depth) =>
    use("servers").namespace(
      {},
      () => unwrap(host.snippetNames()),
      (name) => callable(name, depth),
    );

  return { snippets: library(1) };
}
