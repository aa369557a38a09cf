import type { Affine, Constraint, Problem, Ratio } from "../../model/problem.ts";
import { forEachTerm } from "../../model/problem.ts";
import type { Context } from "../method.ts";
import { compile } from "../program/compile.ts";
import { complete } from "../program/point.ts";
import { ROUNDING } from "../tolerances.ts";
import type { Domain } from "./region.ts";

/** The ratio whose denominator is divided out, and that denominator's range. */
export interface Pivot {
  ratio: number;
  least: number;
  most: number;
}

/** Bounds become rows, and one ratio fewer matters little among many, so only small problems are worth it. */
const LARGEST = { variables: 200, ratios: 4 };

/** The ratio whose denominator spans the widest factor, if the root's problem is fit to be projected. */
export function choosePivot({ program }: Context, domain: Domain): Pivot | undefined {
  const { ratios, linear, whole, absolutes, ratioRows, combine, variableCount } = program;
  const isPlain = combine === "sum" && !linear.index.length && !whole.length && !absolutes.size && !ratioRows.length;
  const isSmall = variableCount <= LARGEST.variables && ratios.length >= 2 && ratios.length <= LARGEST.ratios;
  if (!isPlain || !isSmall || domain.polygons.includes(undefined)) return undefined;
  const span = ({ least, most }: Pivot): number => Math.max(most / least, least / most);
  return ratios
    .map(({ denominator }, ratio) => ({
      ratio,
      least: domain.box.lower[denominator],
      most: domain.box.upper[denominator],
    }))
    .reduce((a, b) => (span(b) > span(a) ? b : a));
}

/**
 * The same problem in Charnes and Cooper's variables t = size/D and y = t·x for one denominator D (Jiao and Shang, §8).
 * That ratio becomes linear and the others stay ratios. Where the objective is the same all along a ray, as a sum of
 * averages is, the ray becomes a single point, which the search no longer has to cover piece by piece.
 * `ratios` are those that the program was compiled from.
 */
export function project(original: Context, pivot: Pivot, ratios: Ratio[]): Context {
  const { program, tally } = original;
  const { problem, index, declared, variableCount: t } = program;
  const { denominator } = program.ratios[pivot.ratio];
  const size = Math.sign(pivot.most) * program.scale[denominator];
  const homogeneous = (affine: Affine, limit = 0, factor = 1): { coefficients: number[] } => {
    const coefficients = new Array<number>(t + 1).fill(0);
    forEachTerm(affine, index, (column, value) => {
      coefficients[column] = factor * value;
    });
    coefficients[t] = factor * ((affine.constant ?? 0) - limit);
    return { coefficients };
  };
  const rowsOf = ({ lower, upper, ...affine }: Constraint): Constraint[] => {
    if (lower != null && lower === upper) return [{ ...homogeneous(affine, lower), lower: 0, upper: 0 }];
    return [
      ...(lower == null ? [] : [{ ...homogeneous(affine, lower), lower: 0 }]),
      ...(upper == null ? [] : [{ ...homogeneous(affine, upper), upper: 0 }]),
    ];
  };
  const bounds = problem.variables.map(({ name, lower, upper }) => ({
    coefficients: { [name]: 1 },
    lower: lower || null,
    upper: upper || null,
  }));
  const { numerator, weight = 1, denominator: divisor } = ratios[pivot.ratio];
  const [leastT, mostT] = [size / pivot.least, size / pivot.most].sort((a, b) => a - b);
  const projected: Problem = {
    sense: problem.sense,
    variables: [
      ...problem.variables.map((_, j) => ({
        name: `y${j}`,
        lower: declared.lower[j] >= 0 ? 0 : null,
        upper: declared.upper[j] <= 0 ? 0 : null,
      })),
      { name: "t", lower: leastT * (1 - ROUNDING), upper: mostT * (1 + ROUNDING) },
    ],
    objective: {
      ...homogeneous(numerator, 0, weight / size),
      constant: problem.objective.constant,
      ratios: ratios.toSpliced(pivot.ratio, 1).map((ratio) => ({
        ...ratio,
        numerator: homogeneous(ratio.numerator),
        denominator: homogeneous(ratio.denominator),
      })),
    },
    constraints: [
      { ...homogeneous(divisor), lower: size, upper: size },
      ...[...(problem.constraints ?? []), ...bounds].flatMap(rowsOf),
    ],
  };
  return {
    ...original,
    program: compile(projected, tally),
    view: {
      original,
      toOriginal: (point) => point.subarray(0, t).map((value) => value / point[t]),
      fromOriginal(variables) {
        const factor = size / complete(program, variables)[denominator];
        return [...variables.map((value) => factor * value), factor];
      },
    },
  };
}
