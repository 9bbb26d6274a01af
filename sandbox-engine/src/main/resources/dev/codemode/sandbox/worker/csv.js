// `csv`. This checks what a script gives it, and Java does the work.
/** @import { Dynamic, Guest } from "./guest.d.ts" */

const USAGE = `declare const csv: {
  /** Gives an object for each row, keyed by the header, or arrays with header: false. Finds the delimiter itself. Cells are strings; ="007" is read as 007. */
  parse(text: string, options?: {
    numbers?: boolean | string[] // the columns to read as numbers, or true for all that have only numbers; an empty cell is null
    decimal?: "." | ","
    delimiter?: string
    header?: boolean
    columns?: string[] // names for a text without a header
    skip?: number // lines above the header
  }): any[]
  /** Takes objects or arrays. spreadsheet: true is for a file that a person will open in Excel: it adds a BOM, and writes texts like 007, 1/2 or =A1 as ="007" so that they stay texts. */
  stringify(rows: object[], options?: { columns?: string[]; delimiter?: string; header?: boolean; spreadsheet?: boolean }): string
}
`;

/** @type {(value: unknown) => boolean} */
const isNames = (value) => Array.isArray(value) && value.every((name) => /^(string|number)$/.test(typeof name));

/** What each option has to be, and the check for that. @type {Record<string, [string, (value: Dynamic) => boolean]>} */
const OPTIONS = {
  delimiter: ["one character", (value) => typeof value === "string" && /^[^"\r\n#]$/.test(value)],
  header: ["true or false", (value) => typeof value === "boolean"],
  columns: [
    "an array of different names",
    (value) => isNames(value) && new Set(value.map(String)).size === value.length,
  ],
  skip: ["a number of lines", (value) => Number.isInteger(value) && value >= 0 && value < 2 ** 31],
  numbers: ["true, or an array of columns", (value) => typeof value === "boolean" || isNames(value)],
  decimal: ['"." or ","', (value) => value === "." || value === ","],
  spreadsheet: ["true or false", (value) => typeof value === "boolean"],
};

/** @type {(method: string, given: Dynamic, known: string[]) => Dynamic} */
function checked(method, given, known) {
  if (typeof (given ?? {}) !== "object") throw new TypeError(`csv.${method} takes its options as an object`);
  const options = { ...given };
  // Other libraries say this for a first line that has the names.
  if (options.columns === true) options.columns = undefined;
  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name)) {
      const all = known.map((option) => `${option} (${OPTIONS[option][0]})`).join(", ");
      throw new TypeError(`csv.${method} has no option ${name}. It has ${all}`);
    }
    if (value !== undefined && !OPTIONS[name][1](value)) {
      throw new TypeError(`csv.${method}: ${name} must be ${OPTIONS[name][0]}`);
    }
  }
  return options;
}

/** @param {unknown} value */
function describe(value) {
  if (typeof value !== "object" || value === null) return value === null ? "null" : typeof value;
  if (value instanceof Promise) return "a promise: put await before the call that made it";
  return Array.isArray(value) ? "an array" : `an object with the keys ${Object.keys(value).slice(0, 10).join(", ")}`;
}

/** @param {Guest} guest */
export default function ({ host, use }) {
  /** @type {(text: unknown, given?: unknown) => unknown[]} */
  function parse(text, given) {
    if (typeof text !== "string") throw new TypeError(`csv.parse takes a string, not ${describe(text)}`);
    const known = ["delimiter", "header", "columns", "skip", "numbers", "decimal"];
    const { delimiter, header, columns, skip, numbers, decimal } = checked("parse", given, known);
    const rows = host.parseCsv(text, {
      delimiter,
      header: header ?? columns === undefined,
      columns: columns?.map(String),
      skip,
      numbers: Array.isArray(numbers) ? numbers.map(String) : undefined,
      findsNumbers: numbers === true,
      decimal,
    });
    if (typeof rows === "string") throw new Error(`csv.parse: ${rows}`);
    return rows;
  }

  /** @type {(rows: unknown, given?: unknown) => string} */
  function stringify(rows, given) {
    if (!Array.isArray(rows)) throw new TypeError(`csv.stringify takes an array of rows, not ${describe(rows)}`);
    const known = ["delimiter", "header", "columns", "spreadsheet"];
    const { delimiter, header = true, columns, spreadsheet } = checked("stringify", given, known);
    const json = use("encode").encodeArguments(rows);
    const text = host.stringifyCsv(json, { delimiter, header, columns: columns?.map(String), spreadsheet });
    if (typeof text === "string") throw new Error(`csv.stringify: ${text}`);
    return text[0];
  }

  return { csv: { parse, stringify }, usage: USAGE };
}
