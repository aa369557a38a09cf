// A variable that only stands for a curved expression is put back, so that a model written that way is no slower.

import { exactProduct, exactQuotient, exactSum } from "../../expression/exact.ts";
import { RATIO } from "../../expression/functions/ratio.ts";
import { Call, nodeAt } from "../../expression/graph.ts";
import { expressionValue } from "../../model/evaluate.ts";
import {
  type Affine,
  boundsOf,
  type Constraint,
  type Expression,
  forEachTerm,
  type Objective,
  type Problem,
  ratioAsTerm,
} from "../../model/problem.ts";
import { forEachExpression } from "../../model/summary.ts";
import type { Tally } from "../base/tally.ts";
import { leastOver } from "../base/vector.ts";
import { compile } from "../relaxation/compile.ts";
import type { Program } from "../relaxation/program.ts";
import type { Mapping, Reformulation } from "./reformulation.ts";

/** A variable of the objective that one equation defines, or that rows such as `t ≥ a/b` alone hold against it. */
interface Helper {
  readonly column: number;
  readonly cost: number;
  /** 1 if the objective wants it small, and −1 if large. */
  readonly sign: number;
  /** For each of its rows, the expression that `sign` times the variable equals, or is at least. */
  readonly floors: { source: number; value: Objective }[];
  readonly isDefined: boolean;
}

/** Each helper variable keeps its place, and is fixed at zero. The plan says only that there are some. */
export const substitution: Reformulation<true> = {
  name: "substitution",
  stage: "start",
  detect: (program) => (program.innerCurves.length && helpersOf(program).length ? true : undefined),
  apply: (program, _, tally) => withoutHelpers(program, tally),
};

function withoutHelpers(program: Program, tally: Tally): { program: Program; mapping: Mapping } {
  const helpers = helpersOf(program);
  const isHelper = new Set(helpers.map(({ column }) => column));
  const toOriginal = (point: Float64Array): Float64Array => {
    const values = point.slice(0, program.variableCount);
    for (const { column, sign, floors } of helpers)
      values[column] =
        sign * Math.max(...floors.map(({ value }) => expressionValue(value, { index: program.index, values })));
    return values;
  };
  const fromOriginal = (values: readonly number[]): number[] => values.map((value, j) => (isHelper.has(j) ? 0 : value));
  return { program: compile(restate(program, helpers), tally), mapping: { toOriginal, fromOriginal } };
}

function helpersOf(program: Program): Helper[] {
  const { problem, index, sense } = program;
  if ((problem.objective.combine ?? "sum") !== "sum") return [];
  const rows = problem.constraints ?? [];
  const isRatio = (column: number): boolean => {
    const node = nodeAt(program.graph, column);
    return node instanceof Call && node.operator === RATIO;
  };
  const outer = new Set<Expression>([problem.objective, ...rows]);
  const isNested = new Uint8Array(index.size);
  forEachExpression({ ...problem, quantities: undefined }, (expression) => {
    for (const affine of [...(outer.has(expression) ? [] : [expression]), ...(expression.abs ?? [])])
      forEachTerm(affine, index, (j) => (isNested[j] = 1));
    for (const entry of expression.quadratic ?? [])
      for (const side of [0, 1] as const) isNested[index.get(entry[side]) as number] = 1;
  });
  const uses = new Map<number, { source: number; coefficient: number }[]>();
  forEachTerm(
    problem.objective,
    index,
    (j) => isNested[j] || program.steps[j] || problem.variables[j].values || uses.set(j, []),
  );
  for (const [source, row] of rows.entries())
    forEachTerm(row, index, (j, coefficient) => uses.get(j)?.push({ source, coefficient }));

  const helpers: Helper[] = [];
  const taken = new Set<number>();
  forEachTerm(problem.objective, index, (column, cost) => {
    const own = uses.get(column) ?? [];
    const sign = sense * Math.sign(cost);
    const isDefined =
      own.length === 1 && rows[own[0].source].lower != null && rows[own[0].source].lower === rows[own[0].source].upper;
    const floors = own.flatMap(({ source, coefficient }) => {
      const row = rows[source];
      const [holding, other] = sign * coefficient > 0 ? [row.lower, row.upper] : [row.upper, row.lower];
      if (row.when || taken.has(source) || holding == null || (other != null && !isDefined)) return [];
      const rest = {
        ...row,
        ...affineSum(program, [[row, 1]], new Set([column])),
        constant: exactSum(row.constant ?? 0, -holding),
      };
      return [{ source, value: scaledBy(program, rest, exactQuotient(-sign, coefficient)) }];
    });
    if (floors.length < own.length || !floors.some(({ source }) => program.graph.rows[source]?.index.some(isRatio)))
      return;
    for (const { source } of floors) taken.add(source);
    helpers.push({ column, cost, sign, floors, isDefined });
  });
  return helpers;
}

function restate(program: Program, helpers: Helper[]): Problem {
  const { problem } = program;
  const columns = new Set(helpers.map(({ column }) => column));
  const constraints = [...(problem.constraints ?? [])];
  const parts = helpers.map((helper): Objective => {
    const { column, cost, sign, floors, isDefined } = helper;
    const [lower, upper] = boundsOf(problem.variables[column]);
    const [least, most] = sign > 0 ? [lower, upper] : [-upper, -lower];
    for (const { source, value } of floors) {
      const limits = { lower: isDefined && least > -Infinity ? least : null, upper: most < Infinity ? most : null };
      constraints[source] = {
        name: constraints[source].name,
        ...((limits.lower ?? limits.upper ?? undefined) === undefined ? {} : { ...value, ...limits }),
      };
    }
    const values = floors.map(({ value }) => value);
    if (!isDefined && least > leastOf(program, helper)) values.push({ constant: least });
    const largest: Objective = { terms: [{ function: "max", arguments: values.map(asExpression) }] };
    return scaledBy(program, values.length > 1 ? largest : values[0], sign * cost);
  });
  const all = [problem.objective, ...parts];
  const objective: Objective = {
    ...affineSum(
      program,
      all.map((part) => [part, 1]),
      columns,
    ),
    abs: all.flatMap(({ abs = [] }) => abs),
    quadratic: all.flatMap(({ quadratic = [] }) => quadratic),
    terms: all.flatMap(({ terms = [] }) => terms),
    ratios: all.flatMap(({ ratios = [] }) => ratios),
  };
  const variables = problem.variables.map((variable, j) =>
    columns.has(j) ? { name: variable.name, lower: 0, upper: 0 } : variable,
  );
  return { sense: problem.sense, variables, objective, constraints };
}

/** The lower bound on `sign` times the variable that its own rows imply. */
function leastOf(program: Program, { column, sign, floors }: Helper): number {
  const sources = new Set(floors.map(({ source }) => source));
  const leasts = program.rows
    .filter(({ source }) => sources.has(source))
    .map(({ terms, lower, upper }) => {
      const coefficient = terms.value[Array.from(terms.index).indexOf(column)];
      const way = Math.sign(sign * coefficient);
      return ((way > 0 ? lower : -upper) + leastOver(program, terms, -way, column)) / Math.abs(coefficient);
    });
  return Math.max(...leasts);
}

function asExpression({ ratios = [], terms = [], ...rest }: Objective): Expression {
  return { ...rest, terms: [...terms, ...ratios.map(ratioAsTerm)] };
}

function affineSum({ problem, index }: Program, parts: [Affine, number][], without?: Set<number>): Affine {
  const coefficients: Record<string, number> = Object.create(null);
  let constant = 0;
  for (const [affine, factor] of parts) {
    forEachTerm(affine, index, (j, value) => {
      const { name } = problem.variables[j];
      if (!without?.has(j)) coefficients[name] = exactSum(coefficients[name] ?? 0, exactProduct(factor, value));
    });
    constant = exactSum(constant, exactProduct(factor, affine.constant ?? 0));
  }
  return { coefficients, constant };
}

function scaledBy(program: Program, expression: Objective | Constraint, factor: number): Objective {
  const weighted = <Part extends { weight?: number }>(parts: Part[] = []): Part[] =>
    parts.map((part) => ({ ...part, weight: exactProduct(factor, part.weight ?? 1) }));
  return {
    ...affineSum(program, [[expression, factor]]),
    abs: weighted(expression.abs),
    quadratic: expression.quadratic?.map(([first, second, value]) => [first, second, exactProduct(factor, value)]),
    terms: weighted(expression.terms),
    ratios: weighted(expression.ratios),
  };
}
