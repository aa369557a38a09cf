// A problem's rows as linear rows over columns, or as rules.
import { exactProduct, exactSum, isExact } from "../../expression/exact.ts";
import { columnForm, constantForm, type Form, sumOf } from "../../expression/form.ts";
import type { Interval } from "../../expression/interval.ts";
import { type Affine, type Constraint, type Problem, rowName } from "../../model/problem.ts";
import { isConstant } from "../../model/summary.ts";
import { ROUNDING } from "../base/tolerances.ts";
import type { Builder } from "./builder.ts";
import { Condition } from "./constraints/condition.ts";
import { RatioLimit } from "./constraints/ratio-limit.ts";
import { apart, sumWith } from "./expressions.ts";
import type { Indicator } from "./handler.ts";
import { sidesOf } from "./terms/ratio/ratio.ts";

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

/** Rows with a condition come last, so that they share the terms that hold everywhere. */
export function draftRows(builder: Builder, { constraints = [] }: Problem): DraftedRows {
  const drafted: DraftedRows = { linear: [], ratioLimits: [], conditions: [] };
  for (const isConditional of [false, true])
    constraints.forEach((row, source) => {
      if (Boolean(row.when) === isConditional) draftRow(builder, row, source, drafted);
    });
  return drafted;
}

function draftRow(builder: Builder, row: Constraint, source: number, drafted: DraftedRows): void {
  const isLimited = row.lower != null || row.upper != null;
  if (!row.when && isConstant({ ...row, coefficients: undefined })) {
    const constant = row.constant ?? 0;
    if (isLimited)
      drafted.linear.push({ source, affine: row, form: constantForm(constant), limits: limitsOf(row, constant) });
    return;
  }
  const indicator = row.when && { column: builder.index.get(row.when.variable) as number, value: row.when.value };
  builder.place = rowName(row, source);
  builder.indicator = indicator;
  const [quotients, rest] = apart(builder, row, () => "");
  if (quotients.length === 1 && !rest.index.length) {
    const [above, below] = sidesOf(builder, quotients[0].numerator, quotients[0].denominator);
    const handler = new RatioLimit(source, builder.place, above.column, below.column, limitsOf(row, rest.constant));
    handler.indicator = indicator;
    drafted.ratioLimits.push(handler);
    return;
  }
  const form = withIndicatorOn(sumWith(builder, quotients, rest), indicator);
  const [lower, upper] = limitsOf(row, form.constant);
  if (!isLimited) return;
  if (indicator)
    drafted.conditions.push(
      () => new Condition(source, { terms: builder.vectorOf({}, form), lower, upper }, indicator),
    );
  else drafted.linear.push({ source, affine: {}, form, limits: [lower, upper] });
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
