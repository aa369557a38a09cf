import { clamp, signOf } from "../../expression/interval.ts";
import { ROUNDING } from "../../expression/rounding.ts";
import type { Constraint, Problem } from "../../model/problem.ts";
import type { Tally } from "../base/tally.ts";
import { FARTHEST } from "../base/tolerances.ts";
import { dot, entriesOf, type Vector, vectorOf } from "../base/vector.ts";
import type { Row } from "../lp/types.ts";
import { compile } from "../relaxation/compile.ts";
import type { RatioLimit } from "../relaxation/constraints/ratio-limit.ts";
import type { Handler } from "../relaxation/handler.ts";
import { complete } from "../relaxation/point.ts";
import { formOf, type Program } from "../relaxation/program.ts";
import type { Mapping, Reformulation, Root } from "./reformulation.ts";

/** The ratio whose denominator is divided out, and that denominator's range. */
interface Pivot {
  ratio: number;
  least: number;
  most: number;
}

/** Bounds become rows, and one ratio fewer matters little among many, so only small problems are worth it. */
const LARGEST = { variables: 200, ratios: 4 };

/** The ratio to divide out, if the root's problem is fit to be projected. */
function choosePivot(program: Program, { box, hasOpenEnd }: Root): Pivot | undefined {
  const { fractional, integers, terms, variableCount } = program;
  if (fractional.combine !== "sum" || fractional.linear.index.length || integers.length) return undefined;
  const { ratios } = fractional;
  if (ratios.length < 2 || terms.length > ratios.length || program.listed.length) return undefined;
  const pivots = ratios.map(({ denominator }, ratio) => ({
    ratio,
    least: box.lower[denominator],
    most: box.upper[denominator],
  }));
  const span = ({ least, most }: Pivot): number => Math.abs(Math.max(most / least, least / most));
  const sizeOf = ({ ratio }: Pivot): number => formOf(program, ratios[ratio].denominator).index.length;
  const isSmall = variableCount <= LARGEST.variables && ratios.length <= LARGEST.ratios;
  if (!(isSmall || (hasOpenEnd && dependsOnDirection(program, ratios)))) return undefined;
  // A denominator with more of the variables in it bounds more of them.
  const signed = pivots.filter(({ ratio }) => signOf(box, ratios[ratio].denominator));
  return signed.sort((a, b) => sizeOf(b) - sizeOf(a) || span(b) - span(a) || 0)[0];
}

/** Whether these ratios are the same all along every ray from the origin, as averages are. */
function dependsOnDirection(program: Program, ratios: readonly Handler[]): boolean {
  return ratios.every(({ args }) => args.every((column) => !formOf(program, column).constant));
}

/**
 * The same problem in Charnes and Cooper's variables t = size/D and y = t·x for one denominator D (Jiao and Shang, §8).
 * That ratio becomes linear and the others stay ratios. Where the objective depends only on the direction, each ray
 * becomes a single point, which the search no longer has to cover by branching, out to infinity and in to its pole.
 */
function project(program: Program, pivot: Pivot, tally: Tally): { program: Program; mapping: Mapping } {
  const { problem, declared, variableCount: t, fractional, handlers } = program;
  const { ratios } = fractional;
  const { numerator, denominator } = ratios[pivot.ratio];
  const size = (pivot.most > 0 ? 1 : -1) * program.scale[denominator];
  const homogeneous = (terms: Vector, constant: number, factor = 1): { coefficients: number[] } => {
    const coefficients = new Array<number>(t + 1).fill(0);
    for (const [column, value] of entriesOf(terms)) if (column < t) coefficients[column] = factor * value;
    coefficients[t] = factor * constant;
    return { coefficients };
  };
  const defined = (column: number, factor = 1): { coefficients: number[] } => {
    const form = formOf(program, column);
    return homogeneous(form, form.constant, factor);
  };
  const rowsOf = ({ terms, lower, upper }: Row): Constraint[] => {
    if (lower === upper) return [{ ...homogeneous(terms, -lower), lower: 0, upper: 0 }];
    return [
      ...(lower > -Infinity ? [{ ...homogeneous(terms, -lower), lower: 0 }] : []),
      ...(upper < Infinity ? [{ ...homogeneous(terms, -upper), upper: 0 }] : []),
    ];
  };
  const bounds = problem.variables.map((_, j) => ({
    terms: vectorOf([j, 1]),
    lower: declared.lower[j] || -Infinity,
    upper: declared.upper[j] || Infinity,
  }));
  const limits = [...program.rows, ...bounds];
  const [leastT, mostT] = [size / pivot.least, size / pivot.most].map(Math.abs).sort((a, b) => a - b);
  const projected: Problem = {
    sense: "min",
    variables: [
      ...problem.variables.map((_, j) => ({
        name: `y${j}`,
        lower: declared.lower[j] >= 0 ? 0 : null,
        upper: declared.upper[j] <= 0 ? 0 : null,
      })),
      { name: "t", lower: leastT * (1 - ROUNDING), upper: mostT < Infinity ? mostT * (1 + ROUNDING) : null },
    ],
    objective: {
      ...defined(numerator, 1 / size),
      constant: program.constant,
      ratios: ratios
        .toSpliced(pivot.ratio, 1)
        .map(({ name, args }) => ({ name, numerator: defined(args[0]), denominator: defined(args[1]) })),
    },
    constraints: [
      { ...defined(denominator), lower: size, upper: size },
      ...limits.flatMap(rowsOf),
      ...(handlers as RatioLimit[]).map(({ args, limits: [lower, upper] }) => ({
        ratios: [{ numerator: defined(args[0]), denominator: defined(args[1]) }],
        lower: lower > -Infinity ? lower : null,
        upper: upper < Infinity ? upper : null,
      })),
    ],
  };
  const isFree = dependsOnDirection(program, [...ratios, ...handlers]);
  return {
    program: compile(projected, tally),
    mapping: {
      toOriginal(point) {
        const direction = new Float64Array(program.scale.length);
        direction.set(point.subarray(0, t));
        const length = isFree ? lengthWithin(limits, direction) : 1 / Math.max(point[t], leastT || 1 / FARTHEST);
        return direction.map((value) => value * length);
      },
      fromOriginal(variables) {
        const factor = size / complete(program, variables)[denominator];
        return [...variables.map((value) => factor * value), factor];
      },
    },
  };
}

/** The multiple of a direction nearest to 1 that the rows allow. */
function lengthWithin(rows: Row[], direction: Float64Array): number {
  let [least, most] = [0, Infinity];
  for (const { terms, lower, upper } of rows) {
    const slope = dot(terms, direction);
    if (!slope) continue;
    const [from, to] = (slope > 0 ? [lower, upper] : [upper, lower]).map((limit) => limit / slope);
    least = Math.max(least, from);
    if (to > 0) most = Math.min(most, to);
  }
  return clamp(1, least, most);
}

export const projection: Reformulation<Pivot> = {
  name: "projection",
  stage: "stall",
  isTentative: true,
  detect: choosePivot,
  apply: project,
};
