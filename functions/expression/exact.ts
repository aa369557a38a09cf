// What a Problem's numbers mean, and arithmetic on that meaning. A number of up to 15 significant digits is that
// decimal. A longer one within a few roundings of a small fraction is the fraction. Any other is the rounded result of
// arithmetic, and is taken as its shortest decimal.

/** `n / d`, with `d > 0`, and not always in lowest terms. */
export interface Exact {
  readonly n: bigint;
  readonly d: bigint;
}

/** A fraction is small if numerator times denominator is at most this. One long number in 1,000 hits one by chance. */
const SMALL_FRACTION = 1e11;
const FEW_ROUNDINGS = 4 * Number.EPSILON;

/** Integers below this have at most 15 digits. */
export const SHORT = 1e15;
/** Those that a double holds exactly. */
export const POWERS_OF_TEN = Array.from({ length: 23 }, (_, places) => Number(`1e${places}`));

/** The fewest decimal places in which a number has at most 15 digits, or −1. Quick, and blind past 22 places. */
export function decimalPlaces(value: number): number {
  for (let places = 0; places < POWERS_OF_TEN.length; places++) {
    const digits = Math.round(value * POWERS_OF_TEN[places]);
    if (!(Math.abs(digits) < SHORT)) break;
    if (digits / POWERS_OF_TEN[places] === value) return places;
  }
  return -1;
}

function isDecimal(value: number): boolean {
  if (Number.isSafeInteger(value) || decimalPlaces(value) >= 0) return true;
  const isBeyondPlaces = Math.abs(value) >= SHORT || Math.abs(value) < 1e-7;
  return isBeyondPlaces && Number.isFinite(value) && Number(value.toPrecision(15)) === value;
}

/** The small fraction that a number is within a few roundings of, by its continued fraction. */
function smallFraction(value: number): Exact | undefined {
  const size = Math.abs(value);
  let [lastN, lastD, n, d] = [1, 0, Math.floor(size), 1];
  for (let rest = size - n; n * d <= SMALL_FRACTION; ) {
    if (Math.abs(n / d - size) <= FEW_ROUNDINGS * size) return { n: BigInt(Math.sign(value) * n), d: BigInt(d) };
    const integer = Math.floor(1 / rest);
    rest = 1 / rest - integer;
    [lastN, lastD, n, d] = [n, d, integer * n + lastN, integer * d + lastD];
  }
  return undefined;
}

/** Whether a number is a short decimal or a small fraction, and not the rounded result of arithmetic. */
export function isExact(value: number): boolean {
  return isDecimal(value) || smallFraction(value) !== undefined;
}

/** The value of a decimal such as `-12.5e3`, however long. */
export function fromDecimal(text: string): Exact {
  const [mantissa, exponent = "0"] = text.toLowerCase().split("e");
  const [integer, fraction = ""] = mantissa.split(".");
  const [n, shift] = [BigInt(integer + fraction), Number(exponent) - fraction.length];
  return shift >= 0 ? { n: n * 10n ** BigInt(shift), d: 1n } : { n, d: 10n ** BigInt(-shift) };
}

/** What a finite number means. */
export function meaningOf(value: number): Exact {
  if (Number.isSafeInteger(value)) return { n: BigInt(value), d: 1n };
  const places = decimalPlaces(value);
  if (places >= 0) return { n: BigInt(Math.round(value * POWERS_OF_TEN[places])), d: 10n ** BigInt(places) };
  return (isDecimal(value) ? undefined : smallFraction(value)) ?? fromDecimal(String(value));
}

export const magnitude = (integer: bigint): bigint => (integer < 0n ? -integer : integer);

export const isSmall = ({ n, d }: Exact): boolean => magnitude(n) * d <= SMALL_FRACTION;

export function gcd(first: bigint, second: bigint): bigint {
  let [a, b] = [magnitude(first), magnitude(second)];
  while (b) [a, b] = [b, a % b];
  return a;
}

export function lowestTerms({ n, d }: Exact): Exact {
  const common = gcd(n, d);
  return { n: n / common, d: d / common };
}

/** Over the least common denominator, so that a long sum of decimals stays short. */
export function plus(a: Exact, b: Exact): Exact {
  if (a.d === b.d) return { n: a.n + b.n, d: a.d };
  const common = gcd(a.d, b.d);
  return { n: a.n * (b.d / common) + b.n * (a.d / common), d: (a.d / common) * b.d };
}

export const negated = ({ n, d }: Exact): Exact => ({ n: -n, d });
export const minus = (a: Exact, b: Exact): Exact => plus(a, negated(b));
export const times = (a: Exact, b: Exact): Exact => ({ n: a.n * b.n, d: a.d * b.d });

/** `b` must not be zero. */
export function over(a: Exact, b: Exact): Exact {
  return b.n < 0n ? { n: -a.n * b.d, d: -a.d * b.n } : { n: a.n * b.d, d: a.d * b.n };
}

/** The sign of `a − b`. */
export function compare(a: Exact, b: Exact): number {
  const difference = a.n * b.d - b.n * a.d;
  return difference > 0n ? 1 : difference < 0n ? -1 : 0;
}

export const floor = ({ n, d }: Exact): bigint => (n >= 0n ? n / d : -((d - 1n - n) / d));

/** The nearest double. */
export function nearest({ n, d }: Exact): number {
  const size = magnitude(n);
  if (size <= Number.MAX_SAFE_INTEGER && d <= Number.MAX_SAFE_INTEGER) return Number(n) / Number(d);
  // A quotient of over 64 bits, whose last bit says whether anything was left over, is rounded as the fraction is.
  const shift = 72 + 4 * (d.toString(16).length - size.toString(16).length);
  const [top, bottom] = shift > 0 ? [size << BigInt(shift), d] : [size, d << BigInt(-shift)];
  const quotient = Number((top / bottom) | (top % bottom ? 1n : 0n));
  return (n < 0n ? -quotient : quotient) * 2 ** -(shift >> 1) * 2 ** -(shift - (shift >> 1));
}

/** The doubles within `FEW_ROUNDINGS` of a small fraction reach at most this many to either side of it. */
const FARTHEST_NEIGHBOUR = 10;

/**
 * A double at or next to `value` that claims nothing false: it means `truth`, or else is plainly a rounded number. The
 * nearest will not always do. That of 1/51 has 15 digits by chance, and so means 0.0196078431372549.
 */
export function faithfulDouble(value: number, truth?: Exact): number {
  const spacing = 2 ** Math.floor(Math.log2(Math.abs(value))) * Number.EPSILON;
  for (let turn = 0; turn <= 2 * FARTHEST_NEIGHBOUR; turn++) {
    const double = value + spacing * (turn % 2 ? -(turn + 1) / 2 : turn / 2);
    if (!Number.isFinite(double)) break;
    const meaning = isDecimal(double) ? meaningOf(double) : smallFraction(double);
    if (!meaning || (truth && compare(meaning, truth) === 0)) return double;
  }
  return value;
}

/** The sum of what two numbers mean, rounded once: `0.1 + 0.2` is 0.3, and `250000.4 - 250000.1` too. */
export function exactSum(a: number, b: number): number {
  const sum = a + b;
  if (a === 0 || b === 0 || !Number.isFinite(sum) || (Number.isSafeInteger(a) && Number.isSafeInteger(b))) return sum;
  const [first, second] = [decimalPlaces(a), decimalPlaces(b)];
  if (first >= 0 && second >= 0) {
    const unit = POWERS_OF_TEN[Math.max(first, second)];
    if ((Math.abs(a) + Math.abs(b)) * unit < SHORT) return (Math.round(a * unit) + Math.round(b * unit)) / unit;
  }
  if (isExact(a) && isExact(b)) return nearest(plus(meaningOf(a), meaningOf(b)));
  return Math.abs(sum) <= FEW_ROUNDINGS * Math.abs(b) ? 0 : sum;
}

/** The product of what two numbers mean, rounded once. */
export function exactProduct(a: number, b: number): number {
  const product = a * b;
  if (product === 0 || !Number.isFinite(product) || Math.abs(a) === 1 || Math.abs(b) === 1) return product;
  const [first, second] = [decimalPlaces(a), decimalPlaces(b)];
  if (first >= 0 && second >= 0 && first + second < POWERS_OF_TEN.length) {
    const digits = Math.round(a * POWERS_OF_TEN[first]) * Math.round(b * POWERS_OF_TEN[second]);
    if (Number.isSafeInteger(digits)) return digits / POWERS_OF_TEN[first + second];
  }
  return isExact(a) && isExact(b) ? nearest(times(meaningOf(a), meaningOf(b))) : product;
}

/** The quotient of what two numbers mean, rounded once. */
export function exactQuotient(a: number, b: number): number {
  const quotient = a / b;
  if (quotient === 0 || !Number.isFinite(quotient) || (Number.isSafeInteger(a) && Number.isSafeInteger(b)))
    return quotient;
  return isExact(a) && isExact(b) ? nearest(over(meaningOf(a), meaningOf(b))) : quotient;
}
