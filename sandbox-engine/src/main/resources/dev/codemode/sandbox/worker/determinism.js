// Takes the time and random numbers from the host, so that a replay sees the same ones.
/** @import { Guest } from "./guest.d.ts" */

const { floor } = Math;
const { construct } = Reflect;

/** @param {Guest} guest */
export default function ({ host }) {
  const NativeDate = Date;
  const now = () => floor(host.now());

  Math.random = () => host.random();
  NativeDate.now = now;
  globalThis.Date = new Proxy(NativeDate, {
    apply: () => new NativeDate(now()).toString(),
    construct: (target, parts, newTarget) => construct(target, parts.length === 0 ? [now()] : parts, newTarget),
  });
  NativeDate.prototype.constructor = Date;
  return {};
}
