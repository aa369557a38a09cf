import * as exact from "../../../../expression/exact.ts";
import { CONSTANT_ROUNDING } from "../../../../expression/rounding.ts";
import {
  compare,
  faithful,
  floor,
  fractionOf,
  isInteger,
  isKnown,
  minus,
  negative,
  plus,
  rounded,
  type Scalar,
  survivesRounding,
  times,
} from "../../../../expression/tree/scalar.ts";
import type { Tree } from "../../../../expression/tree/tree.ts";
import { type Constraint, isWhole, type Variable } from "../../../../model/problem.ts";
import type { Spellings } from "../../../spellings.ts";
import type { Limit } from "./ranges.ts";

export type LimitSide = "lower" | "upper";
export type Limits = [side: LimitSide, value: Scalar][];

/** From this size on, rounding a limit can cost more than a small quantity beside it may be off by. */
const LARGE_LIMIT = 1e6;

/** However large a rounded constant is, it stands for a whole number only if it is this near to one. */
const FARTHEST_FROM_WHOLE = 1e-6;

/** A value this far past a limit, beside the row's largest number, is not taken for a rounding of that limit. */
const CLEARANCE = 100 * CONSTANT_ROUNDING;

const leadingDigits = (value: Scalar): number => Number(rounded(value).toPrecision(15));

/** Whether a tree takes whole values only, but for its constant. */
export function takesWholeValues(tree: Tree, variables: Variable[]): boolean {
  return (
    tree.values.every(isInteger) &&
    tree.positions.every((position) => isWhole(variables[position])) &&
    tree.parts.every((part) => {
      if (!isInteger(part.weight)) return false;
      if (part.function === "quadratic") return isWhole(variables[part.first]) && isWhole(variables[part.second]);
      const isWholePower = part.function === "power" && Number.isInteger(part.exponent) && Number(part.exponent) >= 0;
      const keepsWhole = isWholePower || ["abs", "min", "max", "product"].includes(part.function);
      return (
        keepsWhole && part.arguments.every((inner) => isInteger(inner.constant) && takesWholeValues(inner, variables))
      );
    })
  );
}

/** The listed value that a bound stands for, where rounding alone tells them apart; or else the bound itself. */
function listedAt(bound: number, values: number[]): number {
  const isSame = (value: number): boolean =>
    Math.abs(value - bound) <= CONSTANT_ROUNDING * Math.abs(bound) &&
    !(exact.isExact(value) && exact.isExact(bound) && exact.compare(fractionOf(value), fractionOf(bound)));
  return values.includes(bound) ? bound : (values.find(isSame) ?? bound);
}

/** Lets in a listed value that lies on a bound of its variable. */
export function admitListed(variable: Variable): void {
  const { values, lower, upper } = variable;
  if (values && lower != null) variable.lower = Math.min(lower, listedAt(lower, values));
  if (values && upper != null) variable.upper = Math.max(upper, listedAt(upper, values));
}

/** The nearest bound inside a strict one, for a variable with listed values. Where none is inside, it leaves none. */
export function listedInside(side: LimitSide, limit: Scalar, values: number[]): Scalar {
  const inward = side === "lower" ? 1 : -1;
  const bound = listedAt(faithful(limit), values);
  const [nearest] = values.filter((value) => compare(value, bound) === inward).sort((a, b) => inward * (a - b));
  return nearest ?? plus(limit, inward * Math.max(1, Math.abs(rounded(limit))));
}

/** The whole number that a rounded constant such as `log(1000)/log(10)` stands for, or else the constant itself. */
function snapped(value: Scalar): Scalar {
  const whole = Math.round(rounded(value));
  const isNear = Math.abs(rounded(value) - whole) <= Math.min(CONSTANT_ROUNDING * Math.abs(whole), FARTHEST_FROM_WHOLE);
  return isNear && !isKnown(value) ? whole : value;
}

/** A whole or listed variable's bound, as a double that lets in just the values that `limit` does. */
export function steppedBound(side: LimitSide, limit: Scalar, variable: Variable): number {
  if (!isWhole(variable)) return faithful(limit);
  const inward = side === "lower" ? -1 : 1;
  const last = rounded(floor(times(inward, snapped(limit))));
  return Math.floor(inward * rounded(limit)) === last ? rounded(limit) : inward * last + 0;
}

/** The nearest limit inside a strict one, for `constant` plus something that takes whole values only. */
export function steppedInside(side: LimitSide, limit: Scalar, constant: Scalar): Scalar {
  const room = snapped(minus(limit, constant));
  return plus(side === "lower" ? plus(floor(room), 1) : negative(plus(floor(negative(room)), 1)), constant);
}

/**
 * The constant under which a row's numbers keep their meaning when they are rounded. `1e9 + 0.123456789` has too many
 * digits for one double, so its first 15 stay in the limit, and the rest go into the constant.
 */
function fittingConstant(constant: Scalar, limits: Scalar[]): Scalar {
  if (!limits.length || [constant, ...limits].every(survivesRounding)) return constant;
  const rooms = limits.map((limit) => minus(limit, constant));
  const rest = minus(leadingDigits(rooms[0]), rooms[0]);
  const fits = (other: Scalar): boolean => [other, ...rooms.map((room) => plus(room, other))].every(survivesRounding);
  const isLarge = rooms.every((room) => Math.abs(rounded(room)) >= LARGE_LIMIT);
  return [leadingDigits(constant), rest].find(fits) ?? (isLarge ? rest : constant);
}

/** Whether a number is known exactly, and no double means it. */
const isTooLong = (value: Scalar): boolean =>
  typeof value !== "number" && !exact.isSmall(value) && isKnown(value) && !exact.isExact(faithful(value));

function hasLongFactor({ values, parts }: Tree): boolean {
  const isLong = (inner: Tree): boolean => isTooLong(inner.constant) || hasLongFactor(inner);
  return (
    values.some(isTooLong) ||
    parts.some((part) => isTooLong(part.weight) || (part.function !== "quadratic" && part.arguments.some(isLong)))
  );
}

/** Whether a row will hold a rounded number in place of one that is known exactly. */
export function losesDigits(tree: Tree, limit: Scalar): boolean {
  if (hasLongFactor(tree)) return true;
  const fitting = fittingConstant(tree.constant, [limit]);
  return isTooLong(fitting) || (fitting === tree.constant && isTooLong(limit));
}

/** The number of which a linear tree of whole variables takes only multiples, unless that is under `least`. */
function stepOf({ positions, values, parts }: Tree, variables: Variable[], least: number): exact.Exact | undefined {
  if (parts.length || !positions.length || !positions.every((position) => isWhole(variables[position])))
    return undefined;
  let step: exact.Exact = { n: 0n, d: 1n };
  for (const value of values) {
    const { n, d } = fractionOf(value);
    step = exact.lowestTerms({ n: exact.gcd(step.n * d, n * step.d), d: step.d * d });
    if (!isKnown(value) || rounded(step) < least) return undefined;
  }
  return step;
}

/**
 * For a row that `losesDigits`, a closed limit that lets in the same whole values with room for that rounding. There is
 * none where the row's values lie too close together.
 */
export function clearLimit(
  tree: Tree,
  side: LimitSide,
  { value, strict }: Limit,
  variables: Variable[],
): Scalar | undefined {
  const sizes = [value, tree.constant, ...tree.values].map((each) => Math.abs(rounded(each)));
  const margin = CLEARANCE * sizes.reduce((a, b) => Math.max(a, b));
  const step = isKnown(value) && isKnown(tree.constant) ? stepOf(tree, variables, 2 * margin) : undefined;
  if (!step) return undefined;
  const outward = side === "lower" ? exact.negated(step) : step;
  const count = exact.over(exact.minus(fractionOf(value), fractionOf(tree.constant)), outward);
  const last = strict ? -exact.floor(exact.negated(count)) - 1n : exact.floor(count);
  const valueAt = (n: bigint): Scalar => plus(times({ n, d: 1n }, outward), tree.constant);
  if (strict) return valueAt(last);
  const next = valueAt(last + 1n);
  return Math.abs(rounded(minus(next, value))) < margin ? rounded(next) - Math.sign(rounded(outward)) * margin : value;
}

/** Gives a row its constant and its finite limits, each rounded once. */
export function setLimits(row: Constraint, constant: Scalar, limits: Limits, spellings: Spellings): void {
  const fitting = fittingConstant(
    constant,
    limits.map(([, value]) => value),
  );
  if (fitting !== 0) row.constant = rounded(fitting);
  else if (row.constant !== undefined) delete row.constant;
  const shift = fitting === constant ? 0 : minus(fitting, constant);
  spellings.note(row, "constant", fitting);
  for (const [side, value] of limits) {
    const limit = plus(value, shift);
    row[side] = rounded(limit) + 0;
    spellings.note(row, side, limit);
  }
}
