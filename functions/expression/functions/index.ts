/** What a function of a Term is: how many arguments it takes, and its value, which is not finite where it has none. */
interface Valued {
  least: number;
  most: number;
  value(values: number[], exponent: number): number;
}

/** A smooth function has a slope by each argument. */
interface Smooth extends Valued {
  slope(values: number[], argument: number, exponent: number): number;
}

/** One with a kink is `signs[0]` times the largest of its arguments, each taken with each of the signs. */
interface Kinked extends Valued {
  signs: number[];
}

type Unary = (argument: number, exponent: number) => number;

const unary = (value: Unary): Valued => ({
  least: 1,
  most: 1,
  value: ([argument], exponent) => value(argument, exponent),
});

const curve = (value: Unary, slope: Unary): Smooth => ({
  ...unary(value),
  slope: ([argument], _, exponent) => slope(argument, exponent),
});

const folded = (least: number, join: (a: number, b: number) => number): Valued => ({
  least,
  most: Infinity,
  value: (values) => values.reduce((a, b) => join(a, b)),
});

export const FUNCTIONS = {
  ratio: { ...folded(2, (a, b) => a / b), most: 2, slope: ([a, b], k) => (k === 0 ? 1 / b : -a / b / b) },
  product: {
    ...folded(2, (a, b) => a * b),
    slope: (values, k) => values.reduce((rest, value, at) => (at === k ? rest : rest * value), 1),
  },
  power: curve(
    (base, exponent) => base ** exponent,
    (base, exponent) => exponent && exponent * base ** (exponent - 1),
  ),
  sqrt: curve(Math.sqrt, (value) => 0.5 / Math.sqrt(value + 0)),
  log: curve(Math.log, (value) => 1 / value),
  exp: curve(Math.exp, Math.exp),
  abs: { ...unary(Math.abs), signs: [1, -1] },
  min: { ...folded(1, Math.min), signs: [-1] },
  max: { ...folded(1, Math.max), signs: [1] },
} satisfies Record<string, Smooth | Kinked>;

export type FunctionName = keyof typeof FUNCTIONS;

export const FUNCTION_NAMES = Object.keys(FUNCTIONS) as [FunctionName, ...FunctionName[]];
