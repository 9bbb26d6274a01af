// Tool calls that are waiting for their answers.
/** @import { Answer, Guest } from "./guest.d.ts" */

const { Error, Promise } = globalThis;

/** @param {Guest} guest */
export default function ({ host, use }) {
  /** @type {Record<number, { resolve(value: unknown): void, reject(error: unknown): void, stack: string }>} */
  const waiting = Object.create(null);
  const errors = use("errors");
  const { parse } = use("parse");
  const { encodeArguments } = use("encode");

  /** See Answer.placeholder and Answer.watched. @param {string} json */
  function parseOrStandIn(json) {
    if (json[0] === "‹") return use("placeholder").resultOf(json.slice(1));
    return json[0] === "›" ? use("watch").resultOf(json.slice(1)) : parse(json);
  }

  /** @param {number} id */
  function take(id) {
    const call = waiting[id];
    delete waiting[id];
    return call;
  }

  return {
    /** @type {(server: string, tool: string, raw: boolean, input: unknown) => Promise<unknown>} */
    call(server, tool, raw, input) {
      // Each further frame on the stack would make this slower.
      const stack = `${new Error().stack}`;
      return new Promise((resolve, reject) => {
        waiting[host.call(server, tool, raw, encodeArguments(input ?? {}), stack)] = { resolve, reject, stack };
      });
    },

    /** @type {(id: number, read: (otherwise: (json: string) => unknown) => unknown) => void} */
    fulfil(id, read) {
      const { resolve, reject } = take(id);
      try {
        resolve(read(parseOrStandIn));
      } catch (error) {
        reject(error);
      }
    },

    /** @type {(id: number, answer: Answer & { ok: false }) => void} */
    refuse(id, answer) {
      const { reject, stack } = take(id);
      try {
        reject(errors.fromAnswer(answer, id, stack));
      } catch (error) {
        reject(error);
      }
    },
  };
}
