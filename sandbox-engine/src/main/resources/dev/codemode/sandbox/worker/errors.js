// The errors that the sandbox raises, and the reporting of whatever a script throws.
/** @import { Answer, Dynamic, Guest, Limit } from "./guest.d.ts" */

const { Error, String } = globalThis;
const { isError } = Error;

/** @param {Guest} guest */
export default function ({ host, use }) {
  let lastThrowLine = 0;

  /** Its private fields say what it stands for, so a script can neither forge nor change that. */
  class ToolError extends Error {
    #call = 0;
    #line = 0;
    /** @type {{ limit: Limit, what: string } | undefined} */
    #breach;
    /** @type {string} */
    code = "";
    /** @type {unknown} */
    data;

    /** @type {(answer: Answer & { ok: false }, call: number, line: number) => ToolError} */
    static fromAnswer(answer, call, line) {
      const error = new ToolError(answer.message);
      error.code = answer.code;
      error.data = answer.dataJson === "" ? undefined : use("parse").parse(answer.dataJson);
      error.#call = call;
      error.#line = line;
      return error;
    }

    /** @type {(limit: Limit, what: string) => ToolError} */
    static fromLimit(limit, what) {
      const error = new ToolError(host.describeLimit(limit, what));
      error.code = "LIMIT_EXCEEDED";
      error.#breach = { limit, what };
      return error;
    }

    /** @type {(error: Dynamic) => number} */
    static lineOf(error) {
      return isError(error) ? (#line in error && error.#line) || host.lineOf(error.stack) : 0;
    }

    /** @type {(error: Dynamic) => void} */
    static report(error) {
      const line = ToolError.lineOf(error) || lastThrowLine;
      if (!isError(error)) {
        const isObject = typeof error === "object" && error !== null;
        const text = use("console").show(error);
        host.threw("", `Uncaught ${text}`, line, isObject ? use("encode").encodeLoosely(error) : "");
      } else if (#breach in error && error.#breach) {
        host.exceeded(error.#breach.limit, error.#breach.what, line);
      } else if (#call in error && error.#call) {
        host.rejected(error.#call, String(error.message), line);
      } else {
        host.threw(String(error.name), describe(error), line, "");
      }
    }
  }
  ToolError.prototype.name = "ToolError";
  // `error.constructor` would otherwise hand a script the static methods.
  ToolError.prototype.constructor = Error;

  /** The message, followed by those of the errors that led to it. @param {Error} error */
  function describe(error) {
    const cause = error instanceof AggregateError ? error.errors[0] : error.cause;
    const message = String(error.message) || String(error.name);
    return isError(cause) ? `${message} (caused by: ${cause.message})` : message;
  }

  return {
    fromAnswer: ToolError.fromAnswer,
    fromLimit: ToolError.fromLimit,
    lineOf: ToolError.lineOf,

    /** The line of the script that is running now. */
    currentLine: () => host.lineOf(new Error().stack),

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
