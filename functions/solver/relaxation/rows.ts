// A problem's rows as linear rows over columns, or as constraint handlers.

import { exactProduct, exactSum, isExact } from "../../expression/exact.ts";
import { columnForm, constantForm, type Form, sumOf } from "../../expression/form.ts";
import { RATIO } from "../../expression/functions/ratio.ts";
import { Call, type Indicator, nodeAt } from "../../expression/graph.ts";
import type { Interval } from "../../expression/interval.ts";
import { CONSTANT_ROUNDING, ROUNDING } from "../../expression/rounding.ts";
import { precisionOf } from "../../model/evaluation/fractions.ts";
import { indicatorOf } from "../../model/graph/index.ts";
import {
  type Affine,
  type Constraint,
  coefficientValues,
  isDiscrete,
  type Problem,
  rowName,
} from "../../model/problem.ts";
import type { Columns } from "./columns.ts";
import { Condition } from "./constraints/condition.ts";
import { RatioLimit } from "./constraints/ratio-limit.ts";

/** A row whose vector is made once all columns are given out. A plain row is never copied into a form. */
export interface Draft {
  readonly source: number;
  readonly affine: Affine;
  readonly form: Form;
  readonly limits: Interval;
}

export interface DraftedRows {
  readonly linear: Draft[];
  readonly ratioLimits: RatioLimit[];
  /** Call these once all columns are given out. */
  readonly conditions: (() => Condition)[];
}

/** The ratio that a row's form is, but for a constant. Such a row is linear once the sign of its denominator is known. */
function limitedRatio({ graph }: Columns, form: Form | undefined): Call | undefined {
  const node = form?.index.length === 1 && form.value[0] === 1 ? nodeAt(graph, form.index[0]) : undefined;
  return node instanceof Call && node.operator === RATIO ? node : undefined;
}

export function claimRatioRows(columns: Columns, { constraints = [] }: Problem): void {
  constraints.forEach(({ when }, source) => {
    const ratio = limitedRatio(columns, columns.graph.rows[source]);
    if (ratio && Boolean(ratio.indicator) === Boolean(when)) columns.claimed.add(ratio.result);
  });
}

export function draftRows(columns: Columns, problem: Problem): DraftedRows {
  const drafted: DraftedRows = { linear: [], ratioLimits: [], conditions: [] };
  const hasSteps = problem.variables.some(isDiscrete);
  for (const [source, row] of problem.constraints?.entries() ?? []) {
    const isRounded = hasSteps && precisionOf(problem, columns.index, row) === "rounded";
    draftRow(columns, isRounded ? widened(row) : row, source, drafted);
  }
  return drafted;
}

/** A whole value on a limit must not be lost to the rounding of the row's constants, which the judge allows for. */
function widened(row: Constraint): Constraint {
  const { lower, upper } = row;
  const larger = (most: number, value: number): number => (isExact(value) ? most : Math.max(most, Math.abs(value)));
  const size = coefficientValues(row).reduce(larger, Math.abs(row.constant ?? 0));
  const room = (limit: number): number => (CONSTANT_ROUNDING / 2) * Math.max(Math.abs(limit), size);
  return {
    ...row,
    lower: lower == null ? null : lower - room(lower),
    upper: upper == null ? null : upper + room(upper),
  };
}

function draftRow(columns: Columns, row: Constraint, source: number, drafted: DraftedRows): void {
  const own = columns.graph.rows[source];
  const { constant = 0 } = own ?? row;
  const indicator = indicatorOf(row, columns.index);
  const [above, below] = limitedRatio(columns, own)?.args.map((j) => columns.of(j)) ?? [];
  if (above !== undefined) {
    const handler = new RatioLimit(source, rowName(row, source), above, below, limitsOf(row, constant));
    handler.indicator = indicator;
    drafted.ratioLimits.push(handler);
    return;
  }
  if (row.lower == null && row.upper == null) return;
  const form = own ? withIndicatorOn(columns.formOf(own), indicator) : constantForm(constant);
  const [lower, upper] = limitsOf(row, form.constant);
  if (indicator)
    drafted.conditions.push(
      () => new Condition(source, { terms: columns.vectorOf({}, form), lower, upper }, indicator),
    );
  else drafted.linear.push({ source, affine: own ? {} : row, form, limits: [lower, upper] });
}

function withIndicatorOn(form: Form, indicator: Indicator | undefined): Form {
  const coefficient = indicator ? form.value[form.index.indexOf(indicator.column)] : undefined;
  if (!indicator || !coefficient) return form;
  return sumOf([
    form,
    columnForm(indicator.column, -coefficient),
    constantForm(exactProduct(coefficient, indicator.value)),
  ]);
}

/** The limits less the constant. Where either is a rounded number, they allow for the rounding of the larger. */
function limitsOf({ lower, upper }: Constraint, constant: number): Interval {
  const moved = (limit: number, outward: number): number => {
    const isRounded = constant !== 0 && Number.isFinite(limit) && !(isExact(limit) && isExact(constant));
    return exactSum(limit, -constant) + (isRounded ? outward * ROUNDING * Math.abs(constant) : 0);
  };
  return [moved(lower ?? -Infinity, -1), moved(upper ?? Infinity, 1)];
}
