// `retry` and `mapLimit`.
/** @import { Dynamic, Guest } from "./guest.d.ts" */

const MAX_DELAY_MILLIS = 30_000;

/** Another try would fail in the same way, or might do a write twice. */
const FINAL_CODES = ["DENIED", "INVALID_ARGUMENTS", "LIMIT_EXCEEDED", "OUTCOME_UNKNOWN", "UNKNOWN_TOOL"];

/** @typedef {{ retries?: number, attempts?: number, delayMs?: number, factor?: number }} RetryOptions */

/** @param {Guest} guest */
export default function ({ use }) {
  /** @type {(work: (attempt: number) => unknown, options?: number | RetryOptions) => Promise<unknown>} */
  async function retry(work, options = {}) {
    const given = typeof options === "number" ? { retries: options } : options;
    const { attempts = 4, retries = attempts - 1, delayMs = 250, factor = 2, ...unknown } = given;
    if (
      typeof work !== "function" ||
      Object.keys(unknown).length > 0 ||
      !(retries >= 0 && delayMs >= 0 && factor >= 1)
    ) {
      throw new TypeError("Write retry(() => server.tool(args), { retries: 3, delayMs: 250, factor: 2 })");
    }
    for (let attempt = 1; ; attempt++) {
      try {
        return await work(attempt);
      } catch (/** @type {Dynamic} */ error) {
        const asked = Number(error?.data?.retryAfterMs) || 0;
        const isFinal = FINAL_CODES.includes(error?.code) && !(error.code === "LIMIT_EXCEEDED" && asked > 0);
        if (attempt > retries || isFinal || asked > MAX_DELAY_MILLIS) throw error;
        const pause = Math.max(asked, Math.min(delayMs * factor ** (attempt - 1), MAX_DELAY_MILLIS));
        await new Promise((resolve) => use("timers").setTimeout(resolve, pause));
      }
    }
  }

  /** After a failure nothing more is started, and what is under way is seen through. @type {(items: Iterable<unknown>, limit: number, work: (item: unknown, index: number) => unknown) => Promise<unknown[]>} */
  async function mapLimit(items, limit, work) {
    if (typeof work !== "function" || !(limit >= 1)) {
      throw new TypeError("Write mapLimit(items, 5, item => server.tool(item)), with a limit of at least 1");
    }
    const all = [...items];
    /** @type {unknown[]} */
    const results = [];
    /** @type {unknown[]} */
    const errors = [];
    let next = 0;
    async function lane() {
      while (next < all.length && errors.length === 0) {
        const index = next++;
        try {
          results[index] = await work(all[index], index);
        } catch (error) {
          errors.push(error);
        }
      }
    }
    await Promise.all(Array.from({ length: Math.min(limit, all.length) }, lane));
    if (errors.length > 0) throw errors[0];
    return results;
  }

  return { retry, mapLimit };
}
