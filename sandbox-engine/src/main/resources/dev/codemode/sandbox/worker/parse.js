// JSON on its way in. An integer that a double cannot hold becomes a BigInt.
/** @import { Answer, Dynamic, Guest } from "./guest.d.ts" */

const { BigInt } = globalThis;
const { parse: parseNatively, rawJSON } = JSON;
const { isSafeInteger } = Number;
const { apply, defineProperty } = Reflect;
const { toString: digitsOf } = BigInt.prototype;

/** @param {string} source */
function isInteger(source) {
  for (let i = source[0] === "-" ? 1 : 0; i < source.length; i++) {
    if (source[i] < "0" || source[i] > "9") return false;
  }
  return true;
}

/** @type {(key: string, value: unknown, context?: Dynamic) => unknown} */
function keepDigits(_key, value, context) {
  const isRounded = typeof value === "number" && !isSafeInteger(value) && isInteger(context?.source ?? ".");
  return isRounded ? BigInt(context.source) : value;
}

/** @param {Guest} guest */
export default function ({ host, use }) {
  /** @type {(json: string, hasLongInteger?: boolean) => Dynamic} */
  const parse = (json, hasLongInteger = host.hasLongInteger(json)) =>
    hasLongInteger ? parseNatively(json, keepDigits) : parseNatively(json);

  JSON.parse = (/** @type {Dynamic} */ text, reviver) => {
    // Results arrive parsed, and models parse them again by habit.
    if (typeof text === "object" && text !== null && !(text instanceof String || text instanceof Promise)) return text;
    if (typeof reviver !== "function") return parse(`${text}`);
    return parseNatively(text, function (key, value, /** @type {Dynamic} */ context = undefined) {
      return apply(reviver, this, [key, keepDigits(key, value, context), context]);
    });
  };

  defineProperty(BigInt.prototype, "toJSON", {
    configurable: true,
    writable: true,
    value() {
      return rawJSON(apply(digitsOf, this, []));
    },
  });

  return {
    parse,

    /** The value in the answer to a question; throws if there is none. @param {Answer} answer @returns {Dynamic} */
    unwrap(answer) {
      if (!answer.ok) throw use("errors").fromAnswer(answer, answer.id, use("errors").currentStack());
      if (answer.json[0] === "›") return use("watch").resultOf(answer.json.slice(1));
      return parse(answer.json, answer.hasLongInteger);
    },
  };
}
