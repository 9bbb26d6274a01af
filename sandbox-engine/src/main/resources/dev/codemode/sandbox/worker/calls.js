// Tool calls that are waiting for their answers.
/** @import { Answer, Guest } from "./guest.d.ts" */

const { Promise } = globalThis;

/** @param {Guest} guest */
export default function ({ host, use }) {
  /** @type {Record<number, { resolve(value: unknown): void, reject(error: unknown): void, stack: string }>} */
  const waiting = Object.create(null);
  const errors = use("errors");

  return {
    /** @type {(server: string, tool: string, raw: boolean, input: unknown) => Promise<unknown>} */
    call: (server, tool, raw, input) =>
      new Promise((resolve, reject) => {
        const stack = errors.currentStack();
        const id = host.call(server, tool, raw, use("encode").encodeArguments(input ?? {}), host.lineOf(stack));
        waiting[id] = { resolve, reject, stack };
      }),

    /** @type {(id: number, answer: Answer) => void} */
    settle(id, answer) {
      const { resolve, reject, stack } = waiting[id];
      delete waiting[id];
      try {
        if (answer.ok) resolve(use("parse").parse(answer.json, answer.hasLongInteger));
        else reject(errors.fromAnswer(answer, id, stack));
      } catch (error) {
        reject(error);
      }
    },
  };
}
