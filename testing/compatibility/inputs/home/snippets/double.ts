// @name: double
// @description: Double a number
// @input: {"type": "object",
//   "properties": {"n": {"type": "number", "default": 21}}}
// @tags: arithmetic
const n: number = args.n
return n * 2
