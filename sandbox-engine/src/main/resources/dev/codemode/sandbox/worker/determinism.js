// Takes the time and random numbers from the host, so that a replay sees the same ones.
/** @import { Dynamic, Guest } from "./guest.d.ts" */

const { floor } = Math;
const { apply, construct, defineProperty, getOwnPropertyDescriptor } = Reflect;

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

  // Without a date, these two would read the real clock.
  /** @type {Dynamic} */
  const formats = Intl.DateTimeFormat.prototype;
  /** @type {Dynamic} */
  const boundFormat = getOwnPropertyDescriptor(formats, "format")?.get;
  const { formatToParts } = formats;
  const orNow = (/** @type {unknown} */ date) => (date === undefined ? now() : date);
  defineProperty(formats, "format", {
    get() {
      const format = apply(boundFormat, this, []);
      return (/** @type {unknown} */ date) => format(orNow(date));
    },
  });
  formats.formatToParts = function (/** @type {unknown} */ date) {
    return apply(formatToParts, this, [orNow(date)]);
  };
  return {};
}
