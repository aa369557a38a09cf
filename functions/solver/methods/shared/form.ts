import type { Interval } from "../../../expression/interval.ts";
import type { Steps } from "../../base/steps.ts";
import { addTo, entriesOf, type Vector, vectorFrom, vectorOf } from "../../base/vector.ts";
import type { Pole } from "../../relaxation/handler.ts";
import { formOf, type Program } from "../../relaxation/program.ts";
import type { RegionLp } from "../../relaxation/region-lp.ts";
import type { Context } from "../../search/method.ts";
import { absolutesOf, loosensRow } from "./absolutes.ts";
import { ConvexRegion } from "./convex-region.ts";
import { refusal } from "./scope.ts";
import { positiveBound, relaxSigns } from "./signs.ts";
import { NothingToSearch, provedRange, remembered } from "./survey.ts";

/** A ratio q = n/d with d > 0, where n and d are `side` times the columns of its numerator and denominator. */
export interface Quotient {
  readonly name: string;
  readonly numerator: number;
  readonly denominator: number;
  readonly quotient: number;
  readonly side: 1 | -1;
  /** The range of d over the region. */
  readonly denominatorRange: Interval;
}

/** What every published method starts from: minimize `constant + linear · x + Σ n/d` over `region`. */
export interface StandardForm {
  readonly context: Context;
  readonly region: ConvexRegion;
  readonly terms: readonly Quotient[];
  readonly linear: Vector;
  readonly constant: number;
}

/** Finds each denominator's sign and range. A ratio over a constant joins the linear term. */
export function* standardFormOf(context: Context, takesAbsolutes: boolean): Steps<StandardForm> {
  const { program } = context;
  const region = new ConvexRegion(context);
  if (takesAbsolutes) yield* relaxSigns(context, region);
  for (const { pole } of program.handlers) if (pole) yield* surveyDenominator(context, region, pole);

  const terms: Quotient[] = [];
  const linear = new Float64Array(program.scale.length);
  let { constant } = program;
  const sum = program.fractional;
  addTo(linear, 1, sum.linear);
  for (const ratio of sum.ratios) {
    const { name, numerator, denominator, result: quotient, pole } = ratio;
    const divisor = formOf(program, denominator);
    if (divisor.index.length || !divisor.constant)
      terms.push({ name, numerator, denominator, quotient, ...(yield* surveyDenominator(context, region, pole)) });
    else constant += addDefinition(program, linear, 1 / divisor.constant, numerator);
  }
  return { context, region, terms, linear: sparse(linear), constant };
}

/** The vector of `q · quotient + n · numerator + d · denominator`, for the term's positive denominator. */
export function combination(
  { quotient, numerator, denominator, side }: Quotient,
  q: number,
  n: number,
  d: number,
): Vector {
  return vectorOf([quotient, q], [numerator, side * n], [denominator, side * d]);
}

/** The objective with each ratio's column in its place. */
export function liftedCost(linear: Vector, terms: readonly Quotient[]): Vector {
  const quotients = terms.map(({ quotient }): [number, number] => [quotient, 1]);
  return vectorFrom([...entriesOf(linear), ...quotients]);
}

/** Adds `factor` times what a column stands for to `target`, and returns the constant that goes with it. */
export function addDefinition(program: Program, target: Float64Array, factor: number, column: number): number {
  const form = formOf(program, column);
  addTo(target, factor, form);
  return factor * form.constant;
}

export function sparse(values: Float64Array): Vector {
  return vectorFrom([...values.entries()].filter(([, value]) => value !== 0));
}

function* surveyDenominator(
  context: Context,
  region: RegionLp,
  { name, column: denominator }: Pole,
): Steps<Pick<Quotient, "side" | "denominatorRange">> {
  const subject = `the denominator of ${name}`;
  let [least, most] = yield* provedRange(context, `column ${denominator}`, region, vectorOf([denominator, 1]), subject);
  if (least <= 0 && most >= 0) {
    const above = yield* distanceFromZero(context, region, denominator, 1);
    const below = above ? 0 : yield* distanceFromZero(context, region, denominator, -1);
    if (above) least = above;
    else if (below) most = -below;
    else throw refusal(context, `needs denominators that stay clear of zero, and that of ${name} does not`);
  }
  if (least === Infinity || most === -Infinity) throw new NothingToSearch();
  [region.lower[denominator], region.upper[denominator]] = [least, most];
  region.follow();
  return least > 0 ? { side: 1, denominatorRange: [least, most] } : { side: -1, denominatorRange: [-most, -least] };
}

/** An LP's range may reach zero only because the signs in the denominator, or in the rows, are relaxed. */
function* distanceFromZero(context: Context, region: RegionLp, denominator: number, side: number): Steps<number> {
  const { program } = context;
  const own = new Set(formOf(program, denominator).index);
  const absolutes = absolutesOf(program).filter(
    (absolute) => loosensRow(program, absolute) || own.has(absolute.result),
  );
  if (!absolutes.length) return 0;
  const cost = vectorOf([denominator, side]);
  return yield* remembered(context, `side ${side} of ${denominator}`, () =>
    positiveBound(program, region, cost, absolutes),
  );
}
