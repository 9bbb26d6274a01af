// The errors that the sandbox raises, and the reporting of whatever a script throws.
/** @import { Answer, Dynamic, Guest, Limit } from "./guest.d.ts" */

const { Error, String } = globalThis;
const { isError } = Error;

/** @param {Guest} guest */
export default function ({ host, use }) {
  let lastThrowLine = 0;
  /** The last thing that a snippet threw. @type {{ error: unknown, line: number, snippet: string, lineInSnippet: number } | undefined} */
  let blamed;
  /** The data of an error, as JSON. @type {() => string} */
  let errorData = () => "";

  /** @type {(error: unknown) => number} */
  const lineOf = (error) =>
    (blamed !== undefined && blamed.error === error && blamed.line) || host.lineOf(ToolError.stackOf(error));
  const currentStack = () => String(new Error().stack);

  /** Its private fields say what it stands for, so a script can neither forge nor change that. */
  class ToolError extends Error {
    #call = 0;
    #callStack = "";
    /** @type {{ limit: Limit, what: string } | undefined} */
    #breach;
    /** @type {string} */
    code = "";
    /** @type {unknown} */
    data;

    /** @type {(answer: Answer & { ok: false }, call: number, callStack: string) => ToolError} */
    static fromAnswer(answer, call, callStack) {
      const error = new ToolError(answer.message);
      error.code = answer.code;
      error.data = answer.dataJson === "" ? undefined : use("parse").parse(answer.dataJson);
      error.#call = call;
      error.#callStack = callStack;
      return error;
    }

    /** @type {(limit: Limit, what: string) => ToolError} */
    static fromLimit(limit, what) {
      const error = new ToolError(host.describeLimit(limit, what));
      error.code = "LIMIT_EXCEEDED";
      error.#breach = { limit, what };
      error.#callStack = currentStack();
      return error;
    }

    /** For one of these, that of the place in the script that led to it. @type {(error: Dynamic) => unknown} */
    static stackOf(error) {
      return isError(error) ? (#callStack in error && error.#callStack) || error.stack : "";
    }

    /** @type {(error: Dynamic) => void} */
    static report(error) {
      const line = lineOf(error) || lastThrowLine;
      if (blamed !== undefined && blamed.error === error) host.cameFromSnippet(blamed.snippet, blamed.lineInSnippet);
      if (!isError(error)) {
        const isObject = typeof error === "object" && error !== null;
        const text = use("console").show(error);
        host.threw("", `Uncaught ${text}`, line, isObject ? use("encode").encodeLoosely(error) : "");
      } else if (#breach in error && error.#breach) {
        host.exceeded(error.#breach.limit, error.#breach.what, line);
      } else if (#call in error && error.#call) {
        host.rejected(error.#call, String(error.message), line);
      } else {
        host.threw(String(error.name), describe(error), line, errorData());
      }
    }
  }
  ToolError.prototype.name = "ToolError";
  // `error.constructor` would otherwise hand a script the static methods.
  ToolError.prototype.constructor = Error;

  /** The message, followed by those of the errors that led to it. @param {Error} error */
  function describe(error) {
    const cause = error instanceof AggregateError ? error.errors[0] : error.cause;
    const message = String(error.message) || "(no message)";
    return isError(cause) ? `${message} (caused by: ${cause.message})` : message;
  }

  return {
    fromAnswer: ToolError.fromAnswer,
    fromLimit: ToolError.fromLimit,
    stackOf: ToolError.stackOf,
    lineOf,
    currentStack,

    /** Keeps the innermost snippet that an error came through, and the line that called the outermost. @type {(error: unknown, line: number, snippet: string, lineInSnippet: number) => void} */
    blame(error, line, snippet, lineInSnippet) {
      blamed =
        blamed !== undefined && blamed.error === error ? { ...blamed, line } : { error, line, snippet, lineInSnippet };
    },

    /** @param {typeof errorData} source */
    takeDataFrom(source) {
      errorData = source;
    },

    /** The line of the script that is running now. */
    currentLine: () => host.lineOf(currentStack()),

    /** Compiled into each `throw`, since only an Error knows its own line. @param {number} line */
    throwingAt(line) {
      lastThrowLine = line;
    },

    /** Ends the run with what the script threw. @param {unknown} error */
    fail(error) {
      try {
        ToolError.report(error);
      } catch {
        host.threw("", "The script threw a value that cannot be read", lastThrowLine, "");
      }
    },
  };
}
