// Timers. The gateway keeps the time, and says when each one fires.
/** @import { Dynamic, Guest } from "./guest.d.ts" */

const MAX_DELAY_MILLIS = 2 ** 31 - 1;

/** @typedef {{ handle: number, id: number, run: () => void, repeatMillis: number }} Timer */

/** @param {Guest} guest */
export default function ({ host, use }) {
  // An interval gets a new id from the host each time round, and keeps its first as the script's handle.
  /** @type {Map<number, Timer>} */
  const byId = new Map();
  /** @type {Map<unknown, Timer>} */
  const byHandle = new Map();

  /** @type {(callback: Dynamic, delay: unknown, parts: unknown[], repeats: boolean) => number} */
  function start(callback, delay, parts, repeats) {
    if (typeof callback !== "function") throw new TypeError("A timer takes a function first, then the delay");
    const millis = Math.min(Math.max(Math.ceil(Number(delay)) || 1, 1), MAX_DELAY_MILLIS);
    const id = host.setTimer(millis);
    const timer = { handle: id, id, run: () => callback(...parts), repeatMillis: repeats ? millis : 0 };
    byId.set(id, timer);
    byHandle.set(id, timer);
    return id;
  }

  /** @param {unknown} handle */
  function clear(handle) {
    const timer = byHandle.get(handle);
    if (timer === undefined) return;
    byHandle.delete(handle);
    byId.delete(timer.id);
    host.clearTimer(timer.id);
  }

  return {
    /** @type {(callback: unknown, delay?: unknown, ...parts: unknown[]) => number} */
    setTimeout: (callback, delay, ...parts) => start(callback, delay, parts, false),
    /** @type {(callback: unknown, delay?: unknown, ...parts: unknown[]) => number} */
    setInterval: (callback, delay, ...parts) => start(callback, delay, parts, true),
    /** @type {(callback: unknown, ...parts: unknown[]) => number} */
    setImmediate: (callback, ...parts) => start(callback, 0, parts, false),
    clearTimeout: clear,
    clearInterval: clear,
    clearImmediate: clear,

    /** @param {() => void} callback */
    queueMicrotask(callback) {
      Promise.resolve()
        .then(() => void callback())
        .catch(use("errors").fail);
    },

    /** @param {number} id */
    fire(id) {
      const timer = byId.get(id);
      if (timer === undefined) return;
      byId.delete(id);
      if (timer.repeatMillis > 0) {
        timer.id = host.setTimer(timer.repeatMillis);
        byId.set(timer.id, timer);
      } else {
        byHandle.delete(timer.handle);
      }
      timer.run();
    },
  };
}
