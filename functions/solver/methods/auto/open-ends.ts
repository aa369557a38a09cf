// Terms whose arguments have no bound, or can reach a pole. LPs close what ends they can, and branching splits the rest
// into a bounded child and one that lies further out.

import { reachesZero, signOf } from "../../../expression/interval.ts";
import type { Steps } from "../../base/steps.ts";
import { FARTHEST } from "../../base/tolerances.ts";
import { type Branching, isSwitchedOn } from "../../relaxation/handler.ts";
import { splitAtZero, splitBetween, splitRange } from "../../relaxation/split.ts";
import type { Relaxation } from "../../search/nodes/relaxation.ts";
import type { Violation } from "../../search/nodes/violations.ts";
import { boundQuotient } from "./charnes-cooper.ts";

/** Each split moves an open end on by this factor. */
const GROWTH = 100;

/** Finds out, for every pole that the bounds leave within reach, whether it really is. */
export function* tightenPoles(relaxation: Relaxation): Steps {
  const { domain, node, context, lp } = relaxation;
  const { terms, poles, steps } = context.program;
  const loose = domain.looseTerms.flatMap((i) => terms[i].pole?.column ?? []);
  const atRoot = poles.filter(({ column, indicator }) => isSwitchedOn(indicator, lp) && !signOf(lp, column));
  const ofHandlers = context.program.handlers.flatMap(({ pole, indicator }) =>
    pole && isSwitchedOn(indicator, lp) ? [pole] : [],
  );
  const columns = node.depth
    ? loose.filter((column) => !steps[column])
    : [...loose, ...[...atRoot, ...ofHandlers].map(({ column }) => column)];
  for (const column of new Set(columns)) {
    // The side that the column leans away from is the likelier to fix its sign.
    const first = lp.upper[column] < -lp.lower[column] ? -1 : 1;
    for (const sign of [first, -first])
      if (!relaxation.isEmpty && reachesZero(lp, column)) yield* relaxation.tightenByLp(column, sign);
  }
}

/**
 * Bounds the arguments of the loose terms by OBBT. The rows may do it, or else the cutoff may, once each result has a
 * bound.
 */
export function* tightenOpenEnds(relaxation: Relaxation): Steps {
  const { context, domain, lp } = relaxation;
  const { terms } = context.program;
  const loose = (): number[] => (relaxation.isEmpty ? [] : domain.looseTerms);
  const tightenArguments = function* (): Steps {
    for (const column of new Set(loose().flatMap((i) => terms[i].args.toReversed()))) {
      if (!relaxation.isEmpty && lp.lower[column] === -Infinity) yield* relaxation.tightenByLp(column, 1);
      if (!relaxation.isEmpty && lp.upper[column] === Infinity) yield* relaxation.tightenByLp(column, -1);
    }
  };
  yield* tightenArguments();
  for (const i of loose()) if (!relaxation.isEmpty) yield* boundQuotient(relaxation, terms[i]);
  if (relaxation.cutoff === Infinity || !loose().length) return;
  for (const i of loose()) if (!relaxation.isEmpty) yield* relaxation.tightenByLp(terms[i].result, -1);
  yield* tightenArguments();
  yield* tightenPoles(relaxation);
}

/** One open end of a column's range, and by what factor the search has followed it beyond its natural size. */
export interface End {
  column: number;
  /** The way in which the column moves toward it. */
  way: number;
  isPole: boolean;
  reach: number;
}

export function openEndsOf(relaxation: Relaxation, terms: readonly number[]): End[] {
  const { context, lp } = relaxation;
  const { program } = context;
  return terms.flatMap((i) => {
    const { args, pole } = program.terms[i];
    const ends = args.toReversed().flatMap((column) =>
      [1, -1].flatMap((way): End[] => {
        const [near, far] = way > 0 ? [lp.lower[column], lp.upper[column]] : [-lp.upper[column], -lp.lower[column]];
        return far < Infinity ? [] : [{ column, way, isPole: false, reach: Math.max(0, near) / program.scale[column] }];
      }),
    );
    return pole && reachesZero(lp, pole.column) ? [endAtPole(relaxation, pole.column), ...ends] : ends;
  });
}

export function endAtPole({ context: { program }, lp }: Relaxation, column: number): End {
  const reach = signOf(lp, column) ? program.scale[column] / (lp.upper[column] - lp.lower[column]) : -1;
  return { column, way: -signOf(lp, column), isPole: true, reach };
}

export function splitOpenEnd(relaxation: Relaxation, terms: readonly number[]): Branching | undefined {
  return splitEnd(relaxation, openEndsOf(relaxation, terms));
}

/**
 * Splits a bounded child off the end that has been followed least far. Undefined once all are as far as they can be.
 */
export function splitEnd({ lp, context }: Relaxation, all: readonly End[]): Branching | undefined {
  const { scale, steps } = context.program;
  const ends = all.filter(({ reach }) => reach < FARTHEST);
  if (!ends.length) return undefined;
  const { column, way, isPole, reach } = ends.reduce((a, b) => (b.reach < a.reach / 10 || b.reach < 0 ? b : a));
  const isTwoSided = isPole ? !signOf(lp, column) : lp.lower[column] === -Infinity && lp.upper[column] === Infinity;
  if (isTwoSided) return splitAtZero(column, isPole ? steps[column] : 0);
  if (isPole) return splitBetween(column, (-way * scale[column]) / (reach ? reach * GROWTH : 1));
  return splitBetween(column, way * (reach < 1 ? 10 : GROWTH * reach) * scale[column]);
}

/**
 * Where two terms are 0/0 or ∞/∞ at once, no range of their arguments says how their values go together, but a range
 * of one's result does. Splits the widest.
 */
export function splitLooseResult(
  { context, domain, lp }: Relaxation,
  violations: readonly Violation[],
  least: number,
): Branching | undefined {
  const widths = violations.map(({ term, weight }) => {
    const { result } = context.program.terms[term];
    return { result, width: weight * (lp.upper[result] - lp.lower[result]) };
  });
  const [widest] = widths.filter(({ width }) => width > least && width < Infinity).sort((a, b) => b.width - a.width);
  return widest && splitRange(domain.local, widest.result);
}
