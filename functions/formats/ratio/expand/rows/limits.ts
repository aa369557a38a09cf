import {
  compare,
  floor,
  isInteger,
  minus,
  negative,
  plus,
  rounded,
  type Scalar,
  survivesRounding,
} from "../../../../expression/tree/scalar.ts";
import type { Tree } from "../../../../expression/tree/tree.ts";
import { type Constraint, isWhole, type Variable } from "../../../../model/problem.ts";

export type LimitSide = "lower" | "upper";
export type Limits = [side: LimitSide, value: Scalar][];

/** From this size on, rounding a limit can cost more than a small quantity beside it may be off by. */
const LARGE_LIMIT = 1e6;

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

/** The nearest bound inside a strict one, for a variable with listed values. Where none is inside, it leaves none. */
export function listedInside(side: LimitSide, limit: Scalar, values: number[]): Scalar {
  const inward = side === "lower" ? 1 : -1;
  const [nearest] = values.filter((value) => compare(value, limit) === inward).sort((a, b) => inward * (a - b));
  return nearest ?? plus(limit, inward * Math.max(1, Math.abs(rounded(limit))));
}

/** The nearest limit inside a strict one, for `constant` plus something that takes whole values only. */
export function steppedInside(side: LimitSide, limit: Scalar, constant: Scalar): Scalar {
  const room = minus(limit, constant);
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

/** Gives a row its constant and its finite limits, each rounded once. */
export function setLimits(row: Constraint, constant: Scalar, limits: Limits): void {
  const fitting = fittingConstant(
    constant,
    limits.map(([, value]) => value),
  );
  if (fitting !== 0) row.constant = rounded(fitting);
  else if (row.constant !== undefined) delete row.constant;
  const shift = fitting === constant ? 0 : minus(fitting, constant);
  for (const [side, value] of limits) row[side] = rounded(plus(value, shift)) + 0;
}
