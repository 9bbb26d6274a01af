// The small web globals: base64, `crypto` and `performance`.
/** @import { Dynamic, Guest } from "./guest.d.ts" */

/** @param {string} message */
const invalidCharacter = (message) => Object.assign(new Error(message), { name: "InvalidCharacterError" });

/** @param {Guest} guest */
export default function ({ host }) {
  /** @param {unknown} input */
  function btoa(input) {
    const base64 = host.toBase64(String(input));
    if (base64 === false)
      throw invalidCharacter("btoa takes only Latin-1; use new TextEncoder().encode(text).toBase64()");
    return base64;
  }

  /** @param {unknown} input */
  function atob(input) {
    const text = host.fromBase64(String(input));
    if (text === false) throw invalidCharacter("The string is not valid base64");
    return text;
  }

  /** @param {Dynamic} array a typed array */
  function getRandomValues(array) {
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    for (let i = 0; i < bytes.length; i++) bytes[i] = host.randomByte();
    return array;
  }

  function randomUUID() {
    const bytes = getRandomValues(new Uint8Array(16));
    bytes[6] = 0x40 | (bytes[6] & 0x0f);
    bytes[8] = 0x80 | (bytes[8] & 0x3f);
    const hex = bytes.toHex();
    return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20)}`;
  }

  return {
    atob,
    btoa,
    crypto: { getRandomValues, randomUUID },
    performance: { timeOrigin: host.startMillis, now: () => host.now() - host.startMillis },
  };
}
