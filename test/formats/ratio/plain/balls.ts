// Fractions with a radius. It is 0 until a root, a logarithm or a rounded number comes in. `null` is no value, as at a pole.

const ROUNDING = 8 * Number.EPSILON;

/** Thrown where a radius hides whether there is a value at all, or which way a comparison goes. */
export class Unsure extends Error {}

const size = (whole) => (whole < 0n ? -whole : whole);

function ball(n, d, radius = 0) {
  let [a, b] = [size(n), size(d)];
  while (b) [a, b] = [b, a % b];
  const common = d < 0n ? -a : a;
  const [top, bottom] = [n / common, d / common];
  const shift = BigInt(Math.max(0, bottom.toString(2).length - 200));
  const near = Number(top >> shift) / Number(bottom >> shift);
  if (!Number.isFinite(near + radius) || (top && Math.abs(near) < 1e-40)) throw new Unsure();
  return { n: top, d: bottom, near, radius: radius && radius + ROUNDING * Math.abs(near) };
}

export function decimal(text, radius = 0) {
  const [, whole, fraction = "", exponent = "0"] = /^(-?\d*)\.?(\d+)?(?:e(.+))?$/.exec(String(text));
  const shift = Number(exponent) - fraction.length;
  return ball(BigInt(whole + fraction) * 10n ** BigInt(Math.max(0, shift)), 10n ** BigInt(Math.max(0, -shift)), radius);
}

/** A number of a Problem, which may have been rounded once. */
export const rounded = (value) => decimal(value, ROUNDING * Math.abs(value));

export const [ZERO, ONE] = [decimal(0), decimal(1)];

const defined =
  (operation) =>
  (...values) =>
    values.includes(null) ? null : operation(...values);

export function sign({ n, near, radius }) {
  if (radius && Math.abs(near) <= 4 * radius) throw new Unsure();
  return n > 0n ? 1 : n < 0n ? -1 : 0;
}

export const negated = defined((a) => ({ ...a, n: -a.n, near: -a.near }));
export const plus = defined((a, b) => ball(a.n * b.d + b.n * a.d, a.d * b.d, a.radius + b.radius));
export const minus = (a, b) => plus(a, negated(b));
export const total = (values) => values.reduce((a, b) => plus(a, b), ZERO);
export const times = defined((a, b) =>
  ball(a.n * b.n, a.d * b.d, a.radius * Math.abs(b.near) + b.radius * Math.abs(a.near) + a.radius * b.radius),
);
export const over = defined((a, b) => (sign(b) ? times(a, ball(b.d, b.n, (2 * b.radius) / b.near ** 2)) : null));

/** A function that is monotone across the ball. */
function through(curve, a) {
  const value = curve(a.near);
  if (!Number.isFinite(value) || (value === 0 && curve === Math.exp)) throw new Unsure();
  const reach = a.radius + ROUNDING * Math.abs(a.near);
  const spread = Math.abs(curve(a.near + reach) - curve(a.near - reach));
  return decimal(value, spread + ROUNDING * Math.abs(value));
}

export const power = defined((base, exponent) => {
  if (exponent.d === 1n) {
    const raised = Array.from({ length: Number(size(exponent.n)) }).reduce((product) => times(product, base), ONE);
    return exponent.n < 0n ? over(ONE, raised) : raised;
  }
  if (sign(base) <= 0) return sign(base) === 0 && exponent.n > 0n ? ZERO : null;
  return through((x) => x ** exponent.near, base);
});

const logarithm = (curve) => defined((a) => (sign(a) > 0 ? through(curve, a) : null));

const extreme = (way) =>
  defined((...values) => {
    const best = values.reduce((a, b) => (way * Math.sign(Number(b.n * a.d - a.n * b.d)) > 0 ? b : a));
    return { ...best, radius: Math.max(...values.map(({ radius }) => radius)) };
  });

const floor = defined(({ n, d, radius }) => {
  if (radius) throw new Unsure();
  return ball(n / d - (n % d < 0n ? 1n : 0n), 1n);
});

export const FUNCTIONS = {
  abs: defined((a) => (a.n < 0n ? negated(a) : a)),
  sqrt: (a) => power(a, decimal(0.5)),
  exp: defined((a) => through(Math.exp, a)),
  log: logarithm(Math.log),
  ln: logarithm(Math.log),
  log2: logarithm(Math.log2),
  log10: logarithm(Math.log10),
  min: extreme(-1),
  max: extreme(1),
  floor,
  ceil: (a) => negated(floor(negated(a))),
  mod: (a, b) => minus(a, times(b, floor(over(a, b)))),
};

export function overlap(a, b) {
  if (a === null || b === null) return a === b;
  const { near, radius } = minus(a, b);
  return Math.abs(near) <= 2 * radius;
}
