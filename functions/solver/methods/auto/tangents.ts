// Proves a convex ratio's optimum without branching. N/D ≥ λ wherever N − λD ≥ 0 (Dinkelbach), and that function is
// convex, so an LP of its tangents bounds it (Kelley). The LP has the variables and two columns more, whatever the size
// of the data under N and D.

import { rangeOfForm } from "../../../expression/curvature.ts";
import { formValue, pointOf, tangentOf } from "../../../expression/derivatives.ts";
import { type Form, scaled } from "../../../expression/form.ts";
import { clamp } from "../../../expression/interval.ts";
import { powerOfTwo, ROUNDING } from "../../../expression/rounding.ts";
import type { Steps } from "../../base/steps.ts";
import { dot, entriesFrom, vectorOf } from "../../base/vector.ts";
import { charge } from "../../base/work.ts";
import { LocalSolver } from "../../heuristics/local/lagrangian.ts";
import { boxOf } from "../../heuristics/local/starts.ts";
import { Lp } from "../../lp/lp.ts";
import type { Row } from "../../lp/types.ts";
import type { ConvexRatio } from "../../relaxation/convex-ratio.ts";
import { raiseBound } from "../../search/bounds.ts";
import { inViewOf, offer } from "../../search/incumbent.ts";
import type { Context } from "../../search/method.ts";
import { allowedGap, cutoffOf, type Node } from "../../search/search.ts";

/**
 * It ends after so many LPs in a row that do not halve what is missing, or once it has doubled the work so far.
 * If the first few have not closed the gap, the incumbent is made more exact: a tangent errs by the square root of what
 * its value does.
 */
const LPS = { idle: 20, beforeDescent: 5, leastWork: 0.15 };

/** Tangents are taken on the way from the incumbent to the LP's point, as near to the first as still cuts that off. */
const WAY = { nearest: 1e-7, growth: 4 };

/** λ lies this share of the gap above the cutoff, so that rounding leaves the bound there. */
const MARGIN = 0.05;

export function* boundByTangents(context: Context, ratio: ConvexRatio, node: Node): Steps {
  const { program, search, tally } = context;
  const { graph, variableCount: n, entries, scale } = program;
  const { constant, numerator, denominator, curvature, ranges } = ratio;
  const levelNow = (): number => cutoffOf(search) + MARGIN * allowedGap(search) - constant;
  const between = (toward: Float64Array | undefined, share: number): Float64Array => {
    const from = inViewOf(context, search.incumbent?.variables as number[]);
    const variables = from.map((value, j) => value + share * ((toward?.[j] ?? value) - value));
    charge(tally, entries.definitions / 2 + 100 * graph.nodes.length + 20 * n);
    return pointOf(
      graph,
      variables.map((value, j) => clamp(value, ranges.lower[j], ranges.upper[j])),
    );
  };
  const sign = levelNow() > 0 ? -1 : 1;
  if (!(sign > 0 ? curvature.isConvex : curvature.isConcave)) return;
  // Both are convex, and have the columns n and n + 1.
  const forms = [numerator, scaled(denominator, sign)];
  const cutsAt = (point: Float64Array): Row[] => forms.map((form, k) => cutOf(form, n + k, point));
  const cutOf = (form: Form, column: number, point: Float64Array): Row => {
    const { slopes, constant: offset, error } = tangentOf(graph, point, form, ranges);
    const terms = entriesFrom({ index: [...slopes.keys(), column], value: [...slopes, -1] }, 0);
    return { terms, lower: -Infinity, upper: error - offset };
  };
  const isSound = ({ terms, upper }: Row): boolean =>
    Number.isFinite(upper + Array.from(terms.value).reduce((a, b) => a + b));

  const first = between(undefined, 0);
  const reaches = forms.map((form) => 2 * Math.max(...rangeOfForm(ranges, form).map(Math.abs)));
  let cuts = cutsAt(first);
  if (!cuts.every(isSound) || !reaches.every(Number.isFinite)) return;
  const lp = new Lp(context, {
    lower: Float64Array.from([...ranges.lower.subarray(0, n), ...reaches.map((reach) => -reach)]),
    upper: Float64Array.from([...ranges.upper.subarray(0, n), ...reaches]),
    scale: Float64Array.from([
      ...scale.subarray(0, n),
      ...forms.map((form, k) => powerOfTwo(Math.abs(formValue(form, first)) || reaches[k])),
    ]),
    rows: program.rows.map(({ terms, lower, upper }) => ({ terms: entriesFrom(terms, 0), lower, upper })),
    lazyColumns: 0,
  });
  const leastDenominator = rangeOfForm(ranges, denominator)[0] - ROUNDING * graph.nodes.length * reaches[1];
  const end = tally.work + Math.max(LPS.leastWork, tally.work);
  let [share, missing, idle] = [WAY.nearest, Infinity, 0];
  for (let count = 0; tally.work < end && idle < LPS.idle && cuts.every(isSound); count++) {
    const level = levelNow();
    if (sign * level > 0) break;
    for (const cut of cuts) lp.addRow(cut);
    const cost = vectorOf([n, 1], [n + 1, Math.abs(level)]);
    const answer = yield* lp.minimize(cost, (allowedGap(search) * lp.scale[n + 1]) / 16);
    const shortfall = answer.bound >= 0 ? 0 : leastDenominator > 0 ? -answer.bound / leastDenominator : Infinity;
    const rounding = 4 * ROUNDING * (Math.abs(constant) + Math.abs(level) + shortfall);
    raiseBound(context, node, { by: "duals", bound: constant + level - shortfall - rounding });
    if (answer.status !== "solved" || answer.value >= 0) break;
    [missing, idle] = -answer.value < missing / 2 ? [-answer.value, 0] : [missing, idle + 1];
    if (count === LPS.beforeDescent) {
      yield* new LocalSolver(context).descend(
        between(undefined, 0).slice(0, n),
        boxOf(program),
        "exact",
        end - tally.work,
      );
      [share, idle] = [WAY.nearest, 0];
    }
    const far = answer.point.slice().fill(0, n);
    for (share = Math.max(WAY.nearest, share / WAY.growth ** 2); ; share = Math.min(1, share * WAY.growth)) {
      const point = between(far, share);
      cuts = cutsAt(point);
      const [above, below] = cuts.map(({ terms, upper }) => dot(terms, far) - upper);
      if (formValue(forms[0], point) + Math.abs(level) * formValue(forms[1], point) < 0)
        offer(context, point, "vertex");
      if (share === 1 || above + Math.abs(level) * below >= 0) break;
    }
  }
  lp.dispose();
}
